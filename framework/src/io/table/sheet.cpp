#include "io/table/sheet.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <span>
#include <utility>

#include "io/files/reading_scope.hpp"
#include "io/table/columns.hpp"
#include "io/table/layout.hpp"
#include "io/text/wording.hpp"
#include "normpack/table_format.hpp"

namespace normpack {

std::string cell_name(std::size_t row, std::size_t column) {
  constexpr std::size_t alphabet = 26;
  std::string letters;
  for (std::size_t rest = column + 1; rest > 0; rest = (rest - 1) / alphabet) {
    letters.insert(letters.begin(), static_cast<char>('A' + ((rest - 1) % alphabet)));
  }
  return letters + std::to_string(row + 1);
}

namespace io {
namespace {

using SheetEntries = std::span<const SheetCells::Entry>;

// The columns that hold anything, and one of each gap between them: notes may stand beyond it.
std::vector<std::uint32_t> filled_columns(SheetEntries entries) {
  std::vector<bool> is_filled;
  for (const SheetCells::Entry& entry : entries) {
    if (entry.column >= is_filled.size()) is_filled.resize(entry.column + 1);
    is_filled[entry.column] = true;
  }
  std::vector<std::uint32_t> columns;
  for (std::uint32_t column = 0; column < is_filled.size(); ++column) {
    if (is_filled[column] || (column > 0 && is_filled[column - 1])) columns.push_back(column);
  }
  return columns;
}

// As a CSV file would have them, had it started at the table's first column.
std::vector<CellRow> first_rows(const SheetCells& sheet) {
  constexpr std::size_t most_rows = 40;
  std::vector<SheetEntries> lines;
  std::size_t count = 0;
  for (SheetEntries rest = sheet.entries; !rest.empty() && lines.size() < most_rows;) {
    const auto end = std::ranges::upper_bound(rest, rest[0].line, {}, &SheetCells::Entry::line);
    lines.emplace_back(rest.begin(), end);
    rest = {end, rest.end()};
    count += lines.back().size();
  }
  const std::vector<std::uint32_t> columns =
      filled_columns(SheetEntries(sheet.entries).first(count));
  std::vector<CellRow> rows;
  for (const SheetEntries line : lines) {
    CellRow row{.line = line[0].line};
    row.cells.resize(rows.empty() ? 0 : rows.back().cells.size());
    const bool may_be_title = line.size() == 1 && row.cells.size() <= 1;
    for (const SheetCells::Entry& entry : line) {
      const auto place = static_cast<std::size_t>(
          may_be_title ? 0 : std::ranges::lower_bound(columns, entry.column) - columns.begin());
      row.cells.resize(std::max(row.cells.size(), place + 1));
      row.cells[place] = sheet.view(entry);
    }
    rows.push_back(std::move(row));
  }
  return rows;
}

SheetEntries from_header_on(const SheetCells& sheet, const CsvOptions& options) {
  std::size_t line = options.header_line;
  if (line == 0 && !sheet.name.empty()) line = header_line_among(first_rows(sheet), options);
  return {std::ranges::lower_bound(sheet.entries, line, {}, &SheetCells::Entry::line),
          sheet.entries.end()};
}

std::string_view heading_in(const SheetCells& sheet, const SheetCells::Entry& entry,
                            const std::string& file) {
  const std::string_view heading = sheet.view(entry);
  if (!is_spreadsheet_error(heading)) return heading;
  throw InputError({file, entry.line, "cell " + cell_name(entry.line - 1, entry.column)},
                   "found " + in_quotes(heading) + ", expected a column's name");
}

void require_few_cells(const Table::Data& table, std::size_t most_cells) {
  if (table.lines.size() * table.columns.size() <= most_cells) return;
  throw InputError({table.header.file, 0, ""},
                   fmt::format("this table of {} columns is almost empty, and has over {} "
                               "cells; list only those that are filled, one in a row",
                               table.columns.size(), most_cells));
}

}  // namespace

bool holds_table(const SheetCells& sheet, const CsvOptions& options) {
  const SheetEntries entries = from_header_on(sheet, options);
  if (entries.empty() || entries.front().line == entries.back().line) return false;
  return entries[0].line == entries[1].line || entries.back().is_number ||
         is_known_name(sheet.view(entries[0]), options);
}

Table::Data table_in(SheetCells sheet, const std::string& file, const CsvOptions& options,
                     std::size_t most_cells) {
  const SheetEntries entries = from_header_on(sheet, options);
  const bool is_named = !sheet.name.empty();
  Table::Data table;
  table.origin = is_named ? Table::Data::Origin::sheet : Table::Data::Origin::records;
  table.header.file = is_named ? fmt::format("{}[{}]", file, printable(sheet.name)) : file;
  table.decimal = options.decimal;
  table.totals = options.totals;
  table.takes_options = options.can_be_set;
  if (entries.empty()) {
    if (!is_named) return table;
    throw InputError({table.header.file, options.header_line, ""},
                     fmt::format("the sheet is empty{}, expected a row of column names",
                                 options.header_line > 0 ? " from its header_line on" : ""));
  }

  const std::uint32_t first_line = entries[0].line;
  const bool has_header =
      options.header == Header::required || !starts_like_number(sheet.view(entries[0]));
  table.header.line = is_named ? first_line : 0;
  table.sheet_columns = filled_columns(entries);
  const std::size_t width = table.sheet_columns.size();
  table.columns.resize(width);
  std::vector<std::size_t> places(table.sheet_columns.back() + 1);
  for (std::size_t place = 0; place < width; ++place) {
    places[table.sheet_columns[place]] = place;
    if (!has_header) table.columns[place] = std::to_string(place + 1);
  }

  ReadingPace pace;
  for (const SheetCells::Entry& entry : entries) {
    if (has_header && entry.line == first_line) {
      table.columns[places[entry.column]] = heading_in(sheet, entry, table.header.file);
      continue;
    }
    const std::uint32_t line = is_named || !has_header ? entry.line : entry.line - first_line;
    if (table.lines.empty() || table.lines.back() != line) {
      table.lines.push_back(line);
      require_few_cells(table, most_cells);
      table.cells.resize(table.lines.size() * width);
      table.is_stored_number.resize(table.cells.size());
      pace.step(width);
    }
    const std::size_t at = table.cells.size() - width + places[entry.column];
    table.cells[at] = entry.cell;
    table.is_stored_number[at] = entry.is_number;
  }
  if (table.columns[0] == "Unnamed: 0") table.columns[0].clear();
  table.text = std::move(sheet.text);
  return table;
}

}  // namespace io
}  // namespace normpack
