#include "table/sources.hpp"

#include <algorithm>
#include <memory>
#include <utility>

#include "files/read_file.hpp"
#include "registry/validation.hpp"
#include "table/csv.hpp"
#include "table/splitter.hpp"
#include "text/wording.hpp"

namespace normpack {
namespace {

using Shape = Value::Shape;

Table::Data from_file(const Value& path, const Context& context, Header header) {
  if (context.tables != nullptr) {
    const auto given = context.tables->find(path.text);
    if (given != context.tables->end()) return *Table::Data::of(given->second);
  }
  const std::string file = resolve(path.text, context);
  return parse_csv(read_file(file, path.where, context), file, header);
}

Table::Data from_rows(const Value& rows) {
  Table::Data table;
  table.header = rows.where;
  for (const Value& row : rows.children) {
    if (row.shape != Shape::map) reject_value(row, "a row, as a map from columns to values");
    for (const std::string& key : row.keys) {
      if (std::ranges::find(table.columns, key) == table.columns.end())
        table.columns.push_back(key);
    }
  }
  for (const Value& row : rows.children) {
    table.lines.push_back(static_cast<std::uint32_t>(row.where.line));
    for (const std::string& column : table.columns) {
      Table::Data::Cell cell{.start = static_cast<std::uint32_t>(table.text.size()), .length = 0};
      if (const Value* given = row.find(column)) {
        if (!given->children.empty()) reject_value(*given, "a number or a name");
        table.text += without_spaces(given->text);
        cell.length = static_cast<std::uint32_t>(table.text.size() - cell.start);
      }
      table.cells.push_back(cell);
    }
  }
  return table;
}

// Rewards and systems may ask for any column, so only a slip of a standard name is known to be one.
void refuse_misspelt_column(const std::string& name, const Location& where) {
  const std::vector<std::string> standard{"id", "size", "reward"};
  for (const std::string& meant : standard) {
    if (name.size() > 1 && edit_distance(lower_case(name), meant) == 1) {
      throw InputError(where, "unknown key " + in_quotes(name) + suggestion(name, {meant}));
    }
  }
}

void rename_columns(Table::Data& table, const Value& columns, const std::string& expected) {
  if (columns.shape != Shape::map) reject_value(columns, expected);
  decltype(table.renamed) renamed;
  for (std::size_t i = 0; i < columns.keys.size(); ++i) {
    const Value& heading = columns.children[i];
    refuse_misspelt_column(columns.keys[i], heading.where);
    if (heading.shape != Shape::scalar) reject_value(heading, "the name of a column in the file");
    renamed.emplace_back(columns.keys[i], table.require(heading.text, heading.where));
  }
  table.renamed = std::move(renamed);
}

Table::Data from_file_with_options(const Value& value, const Context& context) {
  const Parameter columns =
      Parameter::any("columns", "a map such as {size: Hours}", "the file's names for columns");
  validate(value, {Parameter::text("file", "the CSV file"), columns.optional()});
  Table::Data table = from_file(*value.find("file"), context, Header::required);
  if (const Value* names = value.find("columns")) rename_columns(table, *names, columns.expected());
  return table;
}

}  // namespace

Table load_table(const Value& value, const Context& context) {
  if (value.shape == Shape::list) return Table(std::make_shared<Table::Data>(from_rows(value)));
  auto table = std::make_shared<Table::Data>(value.shape == Shape::map
                                                 ? from_file_with_options(value, context)
                                                 : from_file(value, context, Header::required));
  refuse_total_row(*table);
  return Table(std::move(table));
}

NumberColumn load_number_column(const Value& value, const Context& context) {
  if (value.shape == Shape::map) {
    validate(value, {Parameter::text("file", "the CSV file"),
                     Parameter::text("column", "the column that holds the numbers").optional()});
  }
  const Value& path = value.shape == Shape::map ? *value.find("file") : value;
  const Value* name = value.find("column");
  Table::Data table =
      from_file(path, context, name != nullptr ? Header::required : Header::optional_for_numbers);
  refuse_total_row(table);
  if (name == nullptr && table.columns.size() > 1) {
    throw InputError(table.header,
                     "found several columns, expected one number a line, with a point for "
                     "decimals; {file: ..., column: NAME} picks one of " +
                         listed(table.columns));
  }
  const std::size_t column = name != nullptr ? table.require(name->text, name->where) : 0;
  return {.table = std::move(table), .column = column};
}

}  // namespace normpack
