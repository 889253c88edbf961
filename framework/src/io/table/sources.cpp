#include "io/table/sources.hpp"

#include <fmt/format.h>

#include <memory>
#include <unordered_map>
#include <utility>

#include "io/files/read_file.hpp"
#include "io/files/reading_scope.hpp"
#include "io/parameters/validation.hpp"
#include "io/table/column_options.hpp"
#include "io/table/file_keys.hpp"
#include "io/table/totals.hpp"
#include "io/text/unicode.hpp"
#include "io/text/wording.hpp"

namespace normpack::io {
namespace {

using Shape = Value::Shape;

Table::Data from_rows(const Value& rows) {
  Table::Data table;
  table.header = rows.where;
  std::unordered_map<std::string_view, std::size_t> places;
  for (const Value& row : rows.children) {
    if (row.shape != Shape::map) reject_value(row, "a row, as a map from columns to values");
    for (const std::string& key : row.keys) {
      if (places.emplace(key, places.size()).second) table.columns.push_back(key);
    }
  }
  if (rows.children.size() * places.size() > most_cells_in_place) {
    throw InputError(rows.where,
                     fmt::format("a table written in place may have at most {} cells, and this has "
                                 "{} rows of {} columns",
                                 most_cells_in_place, rows.children.size(), places.size()));
  }
  table.cells.resize(rows.children.size() * places.size());
  for (const Value& row : rows.children) {
    for (std::size_t k = 0; k < row.keys.size(); ++k) {
      const Value& given = row.children[k];
      if (!given.children.empty()) reject_value(given, "a number or a name");
      const std::string text = composed(std::string(without_spaces(given.text)));
      table.cells[(table.lines.size() * places.size()) + places[row.keys[k]]] = {
          .start = static_cast<std::uint32_t>(table.text.size()),
          .length = static_cast<std::uint32_t>(text.size())};
      table.text += text;
    }
    table.lines.push_back(static_cast<std::uint32_t>(row.where.line));
  }
  return table;
}

Table::Data from_file(const Value& source, const Context& context, const TableFormats& formats,
                      Header header) {
  const Value& path = source.shape == Shape::map ? *source.find("file") : source;
  FileOptions options = options_in(source);
  options.csv.header = header;
  if (context.tables != nullptr && context.tables->contains(path.text)) {
    Table::Data given = *Table::Data::of(context.tables->at(path.text));
    rename_columns(given, source);
    add_constants(given, source);
    return given;
  }
  const std::string file = resolve(path.text, context);
  const ReadingScope scope(context, fmt::format("reading '{}'", file));
  const bool has_lines = options.format.shape == Shape::empty && formats.by_ending(file).empty();
  Table::Data table =
      parse_table(read_file(file, path.where, context, has_lines ? Content::table : Content::any),
                  file, options, formats);
  rename_columns(table, source);
  handle_total_row(table);
  add_constants(table, source);
  return table;
}

// Each number's position matters, and in a single column an empty cell is an empty line.
void refuse_gaps(const Table::Data& table) {
  const std::vector<std::uint32_t>& lines = table.lines;
  if (table.columns.size() > 1 || lines.size() < 2) return;
  // Some programs write an empty line after each row.
  const bool is_double_spaced =
      lines[1] - lines[0] == 2 && (lines.size() > 2 || lines[0] - table.header.line == 2);
  const std::uint32_t step = is_double_spaced ? 2 : 1;
  if (lines[0] > table.header.line + step) {
    throw InputError({table.header.file, table.header.line + 1, table.column_label(0)},
                     "found an empty line before the first number; fill it in, or delete it");
  }
  for (std::size_t row = 1; row < lines.size(); ++row) {
    const std::uint32_t gap = lines[row] - lines[row - 1];
    if (gap == step) continue;
    throw InputError(
        {table.header.file, lines[gap > step ? row - 1 : 0] + 1U, table.column_label(0)},
        "found an empty line between the numbers; fill it in, or delete it");
  }
}

// Such as "about 100".
void refuse_number_as_heading(const Table::Data& table) {
  const std::string& heading = table.columns.back();
  const std::size_t space = heading.rfind(' ');
  if (space == std::string::npos || !WrittenNumber(heading.substr(space + 1)).is_number()) return;
  throw InputError(table.header,
                   fmt::format("{0} could be the heading or the first number; write the number "
                               "alone, or set {{file: ..., column: {0}}}",
                               in_quotes(heading)));
}

}  // namespace

Table load_table(const Value& value, const Context& context, const TableFormats& formats) {
  if (value.shape == Shape::map) validate(value, table_file_keys());
  return Table(std::make_shared<Table::Data>(
      value.shape == Shape::list ? from_rows(value)
                                 : from_file(value, context, formats, Header::required)));
}

NumberColumn load_number_column(const Value& value, const Context& context,
                                const TableFormats& formats) {
  if (value.shape == Shape::map) validate(value, number_file_keys());
  const Value* name = value.find("column");
  Table::Data table = from_file(value, context, formats,
                                name != nullptr ? Header::required : Header::optional_for_numbers);
  const std::size_t after_index = table.columns.size() == 2 && table.columns[0].empty() ? 1 : 0;
  if (name == nullptr && table.columns.size() != after_index + 1) {
    throw InputError(table.header,
                     "found several columns, expected one number a line; {file: ..., decimal: "
                     "comma} reads a comma as a decimal mark, and {file: ..., column: NAME} picks "
                     "one of " +
                         listed(table.columns));
  }
  if (name == nullptr) refuse_number_as_heading(table);
  refuse_gaps(table);
  const std::size_t column = name != nullptr ? table.require(name->text, name->where) : after_index;
  return {.table = std::move(table), .column = column};
}

}  // namespace normpack::io
