#include "normpack/plugin.hpp"

#include <memory>

#include "normpack/table_format.hpp"
#include "workbooks.hpp"

namespace normpack::workbooks {
namespace {

// A zip archive lists the names of its parts in plain text.
bool is_archive_with(std::string_view bytes, std::string_view name) {
  return bytes.starts_with("PK\x03\x04") && bytes.rfind(name) != std::string_view::npos;
}

struct Xlsx final : TableFormat, SheetWriter {
  [[nodiscard]] bool recognises(std::string_view bytes, bool has_ending) const override {
    return is_archive_with(bytes, "xl/workbook") ||
           (has_ending && is_archive_with(bytes, "") && !is_archive_with(bytes, "content.xml"));
  }
  void read(std::string_view bytes, CellSink& sink) const override { read_xlsx(bytes, sink); }
  [[nodiscard]] std::string write(std::span<const Sheet> sheets) const override {
    return write_xlsx(sheets);
  }
};

struct Ods final : TableFormat, SheetWriter {
  [[nodiscard]] bool recognises(std::string_view bytes, bool has_ending) const override {
    return is_archive_with(bytes, "content.xml") ||
           (has_ending && is_archive_with(bytes, "") && !is_archive_with(bytes, "xl/workbook"));
  }
  void read(std::string_view bytes, CellSink& sink) const override { read_ods(bytes, sink); }
  [[nodiscard]] std::string write(std::span<const Sheet> sheets) const override {
    return write_ods(sheets);
  }
};

}  // namespace
}  // namespace normpack::workbooks

NORMPACK_PLUGIN(registry) {
  using namespace normpack;
  registry.add<TableFormat>(
      {.name = "xlsx", .help = "an Excel workbook, read and written", .thread_safe = true},
      [](const Arguments&) { return std::make_shared<workbooks::Xlsx>(); });
  registry.add<TableFormat>(
      {.name = "ods", .help = "an OpenDocument workbook, read and written", .thread_safe = true},
      [](const Arguments&) { return std::make_shared<workbooks::Ods>(); });
}
