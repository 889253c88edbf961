#include "io/files/gzip.hpp"

#define ZLIB_CONST
#include <zlib.h>

#include <algorithm>
#include <memory>
#include <new>

#include "io/files/reading_scope.hpp"

namespace normpack::io {
namespace {

constexpr std::size_t most_deflation = 1032;  // that the format allows

// The last member's size modulo 2^32, unless the file is cut short.
std::size_t stated_gzip_size(std::string_view packed) {
  std::size_t size = 0;
  for (std::size_t back = 1; back <= 4 && back <= packed.size(); ++back) {
    size = (size << 8) | static_cast<unsigned char>(packed[packed.size() - back]);
  }
  return size;
}

// Returns the size of the content, and appends as much of it as `most_kept` allows.
std::size_t inflate_members(std::string_view packed, Content content, const std::string& file,
                            std::size_t most_kept, std::string& kept) {
  const Location where{file, 0, ""};
  z_stream stream{};
  constexpr int gzip_only = 16;
  if (inflateInit2(&stream, MAX_WBITS + gzip_only) != Z_OK) throw std::bad_alloc();
  const std::unique_ptr<z_stream, int (*)(z_stream*)> closer(&stream, inflateEnd);
  stream.next_in = reinterpret_cast<const Bytef*>(packed.data());
  stream.avail_in = static_cast<uInt>(packed.size());

  std::size_t size = 0;
  std::string block(std::min(InputScreen::block_size, packed.size() * 16), '\0');
  InputScreen screen(content, file);
  ReadingPace pace;
  while (true) {
    stream.next_out = reinterpret_cast<Bytef*>(block.data());
    stream.avail_out = static_cast<uInt>(block.size());
    const int outcome = inflate(&stream, Z_NO_FLUSH);
    if (outcome == Z_MEM_ERROR) throw std::bad_alloc();
    if (outcome != Z_OK && outcome != Z_STREAM_END) {
      throw InputError(where, outcome == Z_BUF_ERROR
                                  ? "this gzip file is cut short; copy or pack it again"
                                  : "this gzip file is damaged; copy or pack it again");
    }
    const std::string_view fresh(block.data(), block.size() - stream.avail_out);
    const std::size_t used = packed.size() - stream.avail_in;
    screen.pass(fresh);
    size += fresh.size();
    if (size > std::max(most_kept_unscreened, used * most_growth)) {
      throw InputError(where,
                       "this gzip file grows more than 200-fold, to over 128 MiB; unpack it first");
    }
    if (size <= most_kept) kept += fresh;
    pace.step(1 + (fresh.size() / 16));
    if (outcome == Z_OK) continue;
    if (packed.find_first_not_of('\0', used) == std::string_view::npos) return size;
    inflateReset(&stream);
  }
}

}  // namespace

std::string gunzip(std::string_view packed, Content content, const std::string& file) {
  const std::size_t stated = stated_gzip_size(packed);
  const bool is_possible = stated <= packed.size() * most_deflation;
  if (is_possible && stated >= largest_file) {
    throw InputError(
        {file, 0, ""},
        "this gzip file is cut short, or unpacks to more than the 2 GiB that a file may have");
  }
  std::string bytes;
  const std::size_t most_kept =
      is_possible && stated > most_kept_unscreened ? 0 : most_kept_unscreened;
  if (is_possible && stated <= most_kept) bytes.reserve(stated);
  const std::size_t size = inflate_members(packed, content, file, most_kept, bytes);
  if (size <= most_kept) return bytes;
  bytes.clear();
  bytes.reserve(size);
  inflate_members(packed, content, file, size, bytes);
  return bytes;
}

}  // namespace normpack::io
