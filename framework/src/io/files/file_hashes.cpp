#include "io/files/file_hashes.hpp"

#include <fmt/format.h>
#define ZLIB_CONST  // as in gzip.cpp, which may share its unit
#include <zlib.h>

#include <algorithm>
#include <utility>

#include "io/files/read_file.hpp"
#include "io/files/reading_scope.hpp"

namespace normpack::io {
namespace {

thread_local FileHashes* innermost_hashes = nullptr;

std::string crc32_of(std::string_view bytes) {
  uLong crc = 0;
  ReadingPace pace;
  for (std::size_t at = 0; at < bytes.size(); at += mebibyte) {
    const std::string_view block = bytes.substr(at, mebibyte);
    crc = crc32_z(crc, reinterpret_cast<const Bytef*>(block.data()), block.size());
    pace.step_bytes(block.size());
  }
  return fmt::format("{:08x}", crc);
}

}  // namespace

FileHashes::FileHashes() : outer_(std::exchange(innermost_hashes, this)) {}

FileHashes::~FileHashes() { innermost_hashes = outer_; }

void FileHashes::add(const std::string& path, std::string_view bytes, const Context& context) {
  if (innermost_hashes == nullptr || context.files_read == nullptr) return;
  const std::string folder = resolve("", context);
  std::string file = path.starts_with(folder) ? path.substr(folder.size()) : path;
  std::vector<FileHash>& hashes = innermost_hashes->hashes_;
  if (std::ranges::count(hashes, file, &FileHash::file) > 0) return;
  hashes.push_back({std::move(file), bytes.size(), crc32_of(bytes)});
}

}  // namespace normpack::io
