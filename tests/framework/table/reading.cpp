#include "framework/table/reading.hpp"

#include <doctest/doctest.h>
#include <zlib.h>

#include "host/registry/table_formats.hpp"
#include "io/table/sources.hpp"
#include "support/instances.hpp"
#include "support/messages.hpp"
#include "support/scratch_folder.hpp"

namespace normpack::test {

Table table_of(const std::string& bytes, const std::string& yaml) {
  const ScratchFolder folder;
  folder.write("t.csv", bytes);
  return io::load_table(parse_yaml(yaml), {.folder = folder.path()},
                        host::table_formats(registry()));
}

std::string refusal_of(const std::string& bytes, const std::string& yaml) {
  return input_error_of([&] {
    const Table table = table_of(bytes, yaml);
    static_cast<void>(table.amounts("size"));
    static_cast<void>(table.ids());
  });
}

void check_refused(const std::string& bytes, const std::string& message, const std::string& yaml) {
  INFO("file: ", bytes.substr(0, 200));
  check_contains(refusal_of(bytes, yaml), message);
}

std::string with(const std::string& options) { return "{file: t.csv, " + options + "}"; }

std::string utf16(const std::u16string& text, bool is_big_endian) {
  std::string bytes;
  for (const char16_t unit : text) {
    bytes += static_cast<char>(is_big_endian ? unit >> 8U : unit);
    bytes += static_cast<char>(is_big_endian ? unit : unit >> 8U);
  }
  return bytes;
}

std::string gzipped(const std::string& bytes) {
  const ScratchFolder folder;
  gzFile file = gzopen(folder.path("packed").c_str(), "wb");
  CHECK(gzfwrite(bytes.data(), 1, bytes.size(), file) == bytes.size());
  CHECK(gzclose(file) == Z_OK);
  return folder.read("packed");
}

std::string repeated(const std::string& text, std::size_t times) {
  std::string whole;
  whole.reserve(text.size() * times);
  for (std::size_t k = 0; k < times; ++k) whole += text;
  return whole;
}

}  // namespace normpack::test
