#include "normpack/errors.hpp"

#include <string>

namespace normpack {
namespace {

std::string prefix(const Location& where) {
  std::string text = where.file;
  if (where.line > 0) text += ":" + std::to_string(where.line);
  if (!text.empty()) text += ": ";
  if (!where.field.empty()) text += where.field + ": ";
  return text;
}

}  // namespace

InputError::InputError(const Location& where, const std::string& message)
    : std::runtime_error(prefix(where) + message) {}

}  // namespace normpack
