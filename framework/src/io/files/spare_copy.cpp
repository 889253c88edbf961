#include "io/files/spare_copy.hpp"

#include <fmt/format.h>

#include <filesystem>

#include "normpack/errors.hpp"

namespace normpack::io {

std::string spare_copy_of(const std::string& path) {
  std::error_code error;
  std::string copy = path + ".old";
  for (int number = 2; std::filesystem::exists(copy, error); ++number) {
    copy = fmt::format("{}.old{}", path, number);
  }
  if (std::filesystem::copy_file(path, copy, error)) return copy;
  std::error_code ignored;
  // What a full disk has cut short would pass for a copy.
  if (error != std::errc::file_exists) std::filesystem::remove(copy, ignored);
  throw InputError(fmt::format("'{}' would be replaced, and cannot be kept in '{}': {}", path, copy,
                               error.message()));
}

}  // namespace normpack::io
