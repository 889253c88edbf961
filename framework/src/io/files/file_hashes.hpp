#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "normpack/registry.hpp"

namespace normpack::io {

// Tells that a file was edited; it is no defence against forgery.
struct FileHash {
  std::string file;         // as the config names it
  std::uint64_t bytes = 0;  // of a gzip file, those that it unpacks to
  std::string crc32;        // of those bytes, as in zip and gzip, in eight hex digits
};

// While one lives, it gets the hash of each file that a config reads on this thread. The layout of
// Context has no room for them, and a second reading could find other bytes, or an empty pipe.
class FileHashes {
 public:
  FileHashes();
  FileHashes(const FileHashes&) = delete;
  FileHashes& operator=(const FileHashes&) = delete;
  ~FileHashes();

  // `path` is resolved.
  static void add(const std::string& path, std::string_view bytes, const Context& context);

  // In the order of reading, each file once.
  [[nodiscard]] const std::vector<FileHash>& all() const { return hashes_; }

 private:
  std::vector<FileHash> hashes_;
  FileHashes* outer_;
};

}  // namespace normpack::io
