#include "io/table/csv.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <span>
#include <utility>

#include "io/files/input_limits.hpp"
#include "io/table/faults.hpp"
#include "io/table/layout.hpp"
#include "io/table/splitter.hpp"
#include "io/text/decode.hpp"
#include "io/text/unicode.hpp"
#include "io/text/wording.hpp"

namespace normpack::io {
namespace {

struct RaggedRow {
  std::uint32_t line;
  std::size_t width;
};

std::string ragged_advice(const Table::Data& table, const RaggedRow& row) {
  std::string advice = fmt::format(" as on line {} ({})", table.header.line, listed(table.columns));
  if (row.width > table.columns.size()) {
    advice += fmt::format("; a cell that holds {} needs quotes", in_quotes({&table.separator, 1}));
  }
  if (table.takes_options && (table.lines.empty() || row.line < table.lines.front())) {
    advice +=
        "; if those are not the column names, set {file: ..., header_line: N} or "
        "{file: ..., separator: NAME}";
  }
  return advice;
}

void reject_ragged_rows(const Table::Data& table, std::span<const RaggedRow> rows) {
  TableFaults faults;
  const std::size_t width = table.columns.size();
  for (const RaggedRow& row : rows) {
    const std::string column =
        row.width < width ? table.column_label(row.width) : fmt::format("column {}", width + 1);
    faults.add({table.header.file, row.line, column},
               fmt::format("found {} cell{}, expected {}{}", row.width, row.width == 1 ? "" : "s",
                           width, faults.empty() ? ragged_advice(table, row) : ""));
  }
  faults.throw_if_any(table);
}

// A row may end in empty cells where the header does, or where all rows do. In some rows only, they
// are a sign that a separator without quotes has shifted the cells.
void read_rows(Table::Data& table, Splitter& splitter, std::size_t padded_width) {
  const std::size_t width = table.columns.size();
  std::vector<RaggedRow> ragged;
  std::vector<RaggedRow> overhanging;
  std::size_t overhanging_alike = 0;
  while (ragged.size() <= TableFaults::most_shown && splitter.next_row(table.cells)) {
    const std::size_t first = table.lines.size() * width;
    const RaggedRow row{.line = splitter.line(), .width = table.cells.size() - first};
    if (row.width != width) {
      const auto is_filled = [](Table::Data::Cell cell) { return cell.length > 0; };
      if (row.width < width ||
          std::ranges::any_of(std::span(table.cells).subspan(first + width), is_filled)) {
        ragged.push_back(row);
        table.cells.resize(first);
        continue;
      }
      table.cells.resize(first + width);
    }
    table.lines.push_back(row.line);
    if (row.width <= padded_width) continue;
    if (overhanging.size() <= TableFaults::most_shown) overhanging.push_back(row);
    overhanging_alike += row.width == overhanging.front().width ? 1 : 0;
  }
  const bool is_padding =
      overhanging_alike == table.lines.size() && (overhanging_alike > 1 || table.separator != ',');
  if (!is_padding) ragged.insert(ragged.end(), overhanging.begin(), overhanging.end());
  std::ranges::sort(ragged, {}, &RaggedRow::line);
  reject_ragged_rows(table, ragged);
}

// Takes the cells of the first row as the names of the columns, or numbers the columns.
void name_columns(Table::Data& table, Header header) {
  while (table.cells.back().length == 0) table.cells.pop_back();
  if (header == Header::optional_for_numbers && starts_like_number(table.view(table.cells[0]))) {
    for (std::size_t i = 1; i <= table.cells.size(); ++i) {
      table.columns.push_back(std::to_string(i));
    }
    table.lines.push_back(static_cast<std::uint32_t>(table.header.line));
    return;
  }
  for (const auto cell : table.cells) table.columns.emplace_back(table.view(cell));
  // As pandas calls an index that it has read and written again.
  if (table.columns[0] == "Unnamed: 0") table.columns[0].clear();
  table.cells.clear();
}

}  // namespace

std::string as_cell(const std::string& text, std::string_view separators) {
  if (text.find_first_of(separators) == std::string::npos &&
      text.find_first_of("\"\r\n") == std::string::npos)
    return text;
  std::string cell = "\"";
  for (const char byte : text) cell.append(byte == '"' ? 2 : 1, byte);
  return cell + '"';
}

Table::Data parse_csv(std::string bytes, const std::string& file, const CsvOptions& options) {
  Table::Data table;
  table.text = composed(decode(std::move(bytes), file, {options.encoding, options.can_be_set},
                               &table.form.emplace()));
  InputScreen(Content::any, file).expect(table.text.size());
  const CsvLayout layout = find_layout(table.text, options);
  Splitter splitter(table.text, file, layout.separator, layout.first_line);
  if (!splitter.next_row(table.cells)) {
    throw InputError({file, options.header_line, ""},
                     fmt::format("the file is empty{}, expected a row of column names",
                                 options.header_line > 0 ? " from its header_line on" : ""));
  }
  table.separator = layout.separator;
  table.announces_separator = layout.is_announced;
  table.header = {file, splitter.line(), ""};
  table.decimal = options.decimal;
  table.totals = options.totals;
  table.takes_options = options.can_be_set;
  const std::size_t padded_width = table.cells.size();
  name_columns(table, options.header);

  const std::size_t most_rows = count_of('\n', table.text) + 1;
  table.lines.reserve(most_rows);
  table.cells.reserve(std::min(most_rows * table.columns.size(), table.text.size()) + padded_width);
  read_rows(table, splitter, padded_width);
  return table;
}

}  // namespace normpack::io
