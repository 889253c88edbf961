#include "archive.hpp"

#include <fmt/format.h>

#include <cstdint>
#include <cstdio>
#include <new>
#include <tuple>
#include <utility>

#include "normpack/errors.hpp"

namespace normpack::workbooks {
namespace {

using Source = std::unique_ptr<zip_source_t, void (*)(zip_source_t*)>;

Source source_of(std::string_view bytes) {
  Source source(zip_source_buffer_create(bytes.data(), bytes.size(), 0, nullptr), zip_source_free);
  if (!source) throw std::bad_alloc();
  return source;
}

// The archive takes a reference of its own to the source.
zip_t* opened(const Source& source, int flags) {
  zip_t* zip = zip_open_from_source(source.get(), flags, nullptr);
  if (zip != nullptr) zip_source_keep(source.get());
  return zip;
}

void require_packed(bool succeeded) {
  if (!succeeded) throw RunError("the workbook could not be packed");
}

void add_part(zip_t* zip, const Part& part) {
  constexpr std::uint16_t first_of_1980 = (1U << 5U) | 1U;
  constexpr std::uint32_t usual_level = 6;
  Source source = source_of(part.bytes);
  const zip_int64_t added = zip_file_add(zip, part.name.c_str(), source.get(), 0);
  require_packed(added >= 0);
  std::ignore = source.release();
  const auto index = static_cast<zip_uint64_t>(added);
  require_packed(zip_file_set_dostime(zip, index, 0, first_of_1980, 0) == 0);
  require_packed(zip_set_file_compression(zip, index,
                                          part.is_compressed ? ZIP_CM_DEFLATE : ZIP_CM_STORE,
                                          part.is_compressed ? usual_level : 0) == 0);
}

}  // namespace

void refuse_damaged(std::string_view detail) {
  throw InputError(fmt::format("this workbook is damaged: {}; save or copy it again", detail));
}

Archive::Archive(std::string_view bytes, CellSink& sink)
    : zip_(opened(source_of(bytes), ZIP_RDONLY), zip_discard), sink_(&sink) {
  if (!zip_) refuse_damaged("it is no whole zip archive");
}

bool Archive::has(const std::string& part) const {
  return zip_name_locate(zip_.get(), part.c_str(), ZIP_FL_NOCASE) >= 0;
}

void Archive::unpack(const std::string& part, Pass pass,
                     const std::function<void(std::string_view)>& take) const {
  const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file(
      zip_fopen(zip_.get(), part.c_str(), ZIP_FL_NOCASE), zip_fclose);
  if (!file) refuse_damaged(fmt::format("{}: {}", part, zip_strerror(zip_.get())));
  std::string block(std::size_t{1} << 16U, '\0');
  while (const zip_int64_t count = zip_fread(file.get(), block.data(), block.size())) {
    if (count < 0) refuse_damaged(fmt::format("{}: {}", part, zip_file_strerror(file.get())));
    if (pass == Pass::first) sink_->unpacked(static_cast<std::size_t>(count));
    take({block.data(), static_cast<std::size_t>(count)});
  }
}

std::string zipped(std::span<const Part> parts) {
  const Source target = source_of({});
  std::unique_ptr<zip_t, void (*)(zip_t*)> zip(opened(target, ZIP_TRUNCATE), zip_discard);
  require_packed(zip != nullptr);
  for (const Part& part : parts) add_part(zip.get(), part);
  require_packed(zip_close(zip.get()) == 0);
  std::ignore = zip.release();

  zip_stat_t status{};
  require_packed(zip_source_stat(target.get(), &status) == 0 && zip_source_open(target.get()) == 0);
  std::string bytes(status.size, '\0');
  const zip_int64_t count = zip_source_read(target.get(), bytes.data(), bytes.size());
  zip_source_close(target.get());
  require_packed(std::cmp_equal(count, bytes.size()));
  return bytes;
}

}  // namespace normpack::workbooks
