// The plugins' table formats, through the framework's reading of sheets.
#include <memory>
#include <string>
#include <vector>

#include "fuzz/promises.hpp"
#include "fuzz/readers.hpp"
#include "io/table/formats.hpp"
#include "io/table/totals.hpp"
#include "json_tables/json_table.hpp"
#include "support/workbooks.hpp"
#include "workbooks/workbooks.hpp"

namespace normpack::test {
namespace {

using CellReading = void (*)(std::string_view, CellSink&);

// Ends a file that repeats its cells early, since each would take seconds to reach the real limit.
struct ImpatientSink final : CellSink {
  explicit ImpatientSink(CellSink& sink) : inner(&sink) {}

  [[nodiscard]] bool begin_sheet(std::string_view name) override {
    return inner->begin_sheet(name);
  }
  void add(std::size_t row, std::size_t column, CellKind kind, std::string_view text) override {
    bytes += text.size() + 16;
    if (bytes > 100'000) throw InputError("enough");
    inner->add(row, column, kind, text);
  }
  void unpacked(std::size_t count) override { inner->unpacked(count); }

  CellSink* inner;
  std::size_t bytes = 0;
};

struct FuzzedFormat final : TableFormat {
  explicit FuzzedFormat(CellReading reading) : read_cells(reading) {}

  [[nodiscard]] bool is_text() const override { return read_cells == json_tables::read_json_table; }
  void read(std::string_view bytes, CellSink& sink) const override {
    ImpatientSink impatient(sink);
    read_cells(bytes, impatient);
  }

  CellReading read_cells;
};

void read_as(CellReading reading, const std::string& bytes) {
  const io::TableFormats formats{
      .make = [&](const Value&) { return std::make_shared<FuzzedFormat>(reading); }};
  io::FileOptions options{.csv = {.totals = io::Totals::drop}, .format = Value::scalar("fuzzed")};
  if (bytes.size() % 5 == 0) options.csv.header = io::Header::optional_for_numbers;
  if (bytes.size() % 7 == 0) options.csv.header_line = 2;
  if (bytes.size() % 11 == 0) options.sheet = Value::scalar("Jobs");
  may_refuse([&] {
    const auto table =
        std::make_shared<Table::Data>(io::parse_table(bytes, "file", options, formats));
    insist(table->cells.size() == table->lines.size() * table->columns.size(), "no row is ragged");
    may_refuse([&] { io::handle_total_row(*table); });
    read_columns(Table(table));
  });
}

// An archive's checksums would stop nearly every change. So any other input is XML: a line for each
// part, and the rest for the sheet.
std::string xlsx_from(const std::string& input) {
  if (input.starts_with("PK")) return input;
  std::string_view rest = input;
  const auto next_line = [&] {
    const std::string line(rest.substr(0, rest.find('\n')));
    rest.remove_prefix(std::min(line.size() + 1, rest.size()));
    return line;
  };
  XlsxParts parts{
      .sheets = {}, .strings = next_line(), .styles = next_line(), .settings = next_line()};
  parts.sheets.emplace_back("Notes", next_line());
  parts.sheets.emplace_back("Jobs", rest);
  return xlsx_of(parts);
}

}  // namespace
}  // namespace normpack::test

int fuzz_json(const std::uint8_t* data, std::size_t size) {
  normpack::test::read_as(normpack::json_tables::read_json_table, {data, data + size});
  return 0;
}

int fuzz_xlsx(const std::uint8_t* data, std::size_t size) {
  normpack::test::read_as(normpack::workbooks::read_xlsx,
                          normpack::test::xlsx_from({data, data + size}));
  return 0;
}

int fuzz_ods(const std::uint8_t* data, std::size_t size) {
  const std::string input(data, data + size);
  normpack::test::read_as(normpack::workbooks::read_ods,
                          input.starts_with("PK") ? input : normpack::test::ods_of(input));
  return 0;
}
