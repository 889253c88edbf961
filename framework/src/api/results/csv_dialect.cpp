#include "api/results/csv_dialect.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "api/results/plan_columns.hpp"
#include "io/table/csv.hpp"
#include "io/text/decode.hpp"
#include "io/text/unicode.hpp"

namespace normpack::api {
namespace {

using io::DecimalMark;

std::optional<DecimalMark> mark_shown_in(const Table::Data& table, std::size_t column) {
  constexpr std::size_t most_rows = 10'000;
  for (std::size_t row = 0; row < std::min(table.lines.size(), most_rows); ++row) {
    const std::string_view cell = table.at(row, column);
    if (cell.find_first_of(".,") == std::string_view::npos || table.stores_number(row, column))
      continue;
    if (const auto mark = io::WrittenNumber(cell).shown_mark()) return mark;
  }
  return std::nullopt;
}

const Table::Data* first_csv_file(const Table::Data& table) {
  if (table.form) return &table;
  for (const Table::Data::Borrowed& column : table.borrowed) {
    if (column.owner->form) return column.owner.get();
  }
  return nullptr;
}

std::optional<std::string> text_in(const std::string& bytes, const std::string& encoding) {
  try {
    return io::decode(bytes, "", {encoding});
  } catch (const InputError&) {
    return std::nullopt;
  }
}

}  // namespace

std::string CsvDialect::cell_for(const std::string& text) const {
  return file == nullptr ? io::as_cell(text) : io::as_cell(text, {&separator, 1});
}

std::string CsvDialect::cell_for(double number) const {
  std::string text = fmt::format("{}", number);
  if (separator == ',' && decimal == DecimalMark::point) return text;
  if (decimal == DecimalMark::comma) std::ranges::replace(text, '.', ',');
  if (io::WrittenNumber(text).is_ambiguous()) text += '0';
  return cell_for(text);
}

std::string CsvDialect::file_of(std::string rows) const {
  if (file == nullptr) return rows;
  if (file->announces_separator) rows.insert(0, fmt::format("sep={}{}", separator, form.line_end));
  if (std::optional<std::string> bytes = io::encode(rows, form)) {
    if (form.encoding == "UTF-8") return std::move(*bytes);
    const std::optional<std::string> read = text_in(*bytes, encoding_of(*bytes));
    if (read && io::composed(*read) == text_in(rows, "UTF-8")) return std::move(*bytes);
  }
  return io::encode(rows, {.has_byte_order_mark = true}).value_or(rows);
}

std::string CsvDialect::encoding_of(const std::string& bytes) const {
  if (form.encoding == "UTF-8" || form.has_byte_order_mark) return "";
  return text_in(bytes, "UTF-8") ? "" : form.encoding;
}

CsvDialect dialect_of(const Problem& problem) {
  const Table::Data* file = first_csv_file(*Table::Data::of(problem.table));
  if (file == nullptr) return {};
  // Spreadsheets separate by semicolons where the decimal mark is a comma.
  const DecimalMark decimal =
      decimal_mark_of(*file, first_column_named(*file, "size"))
          .value_or(file->separator == ';' ? DecimalMark::comma : DecimalMark::point);
  const char usual = decimal == DecimalMark::comma ? ';' : ',';
  return {.file = file,
          .separator = file->separator == io::no_separator ? usual : file->separator,
          .decimal = decimal,
          .form = file->form.value_or(io::TextForm())};
}

std::optional<DecimalMark> decimal_mark_of(const Table::Data& table,
                                           std::optional<std::size_t> column) {
  if (table.decimal) return table.decimal;
  std::optional<DecimalMark> mark = column ? mark_shown_in(table, *column) : std::nullopt;
  for (std::size_t other = 0; !mark && other < table.columns.size(); ++other) {
    mark = mark_shown_in(table, other);
  }
  return mark;
}

}  // namespace normpack::api
