#pragma once

#include <functional>
#include <stdexcept>

#include "normpack/errors.hpp"

namespace normpack::test {

inline void insist(bool holds, const char* promise) {
  if (!holds) throw std::logic_error(promise);
}

inline void may_refuse(const std::function<void()>& read) {
  try {
    read();
  } catch (const InputError& error) {
    insist(*error.what() != '\0', "a refusal has a message");
  }
}

}  // namespace normpack::test
