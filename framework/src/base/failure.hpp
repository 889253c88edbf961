#pragma once

#include <exception>
#include <new>
#include <string>

namespace normpack::base {

// The exception that is being handled, in words.
[[nodiscard]] inline std::string current_failure() {
  try {
    throw;
  } catch (const std::bad_alloc&) {
    return "out of memory";
  } catch (const std::exception& error) {
    return error.what();
  } catch (...) {
    return "something was thrown that is not a std::exception";
  }
}

}  // namespace normpack::base
