#pragma once

#include <cstddef>
#include <stdexcept>
#include <string>

namespace normpack {

// Where something was written. Parts that do not apply stay empty or 0.
struct Location {
  std::string file;
  std::size_t line = 0;
  std::string field;  // a config key such as "budgets.0.limit", or "column size"
};

// A mistake in the arguments, the config, the data or a plugin. The command exits 2.
class InputError : public std::runtime_error {
 public:
  explicit InputError(const std::string& message) : std::runtime_error(message) {}
  // Reads "file:line: field: message".
  InputError(const Location& where, const std::string& message);
};

// A well-formed component that cannot serve this problem. A slot's default passes over it.
class Unsuitable : public InputError {
 public:
  using InputError::InputError;
};

// A failure while solving. The command exits 3.
class RunError : public std::runtime_error {
 public:
  explicit RunError(const std::string& message) : std::runtime_error(message) {}
};

}  // namespace normpack
