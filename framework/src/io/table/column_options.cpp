#include "io/table/column_options.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "io/files/reading_scope.hpp"
#include "io/table/file_keys.hpp"
#include "io/text/number.hpp"
#include "io/text/unicode.hpp"
#include "io/text/wording.hpp"

namespace normpack::io {
namespace {

// Rewards and systems may ask for any column, so only a slip of a standard name is known to be one.
void refuse_misspelt_column(const std::string& name, const Location& where) {
  const std::vector<std::string> standard{"id", "size", "reward"};
  for (const std::string& meant : standard) {
    if (name.size() > 1 && edit_distance(lower_case(name), meant) == 1) {
      throw InputError(where, "unknown key " + in_quotes(name) + suggestion(name, {meant}));
    }
  }
}

Table::Data::Cell appended_cell(std::string& buffer, std::string_view text) {
  const Table::Data::Cell cell{.start = static_cast<std::uint32_t>(buffer.size()),
                               .length = static_cast<std::uint32_t>(text.size())};
  buffer += text;
  return cell;
}

// Makes room for more columns at the end. A table that borrowed its cells then owns them.
void widen(Table::Data& table, const std::vector<std::string>& added) {
  const std::size_t width = table.columns.size() + added.size();
  std::vector<Table::Data::Cell> cells(table.lines.size() * width);
  std::vector<bool> is_stored_number(cells.size());
  ReadingPace pace;
  for (std::size_t row = 0; row < table.lines.size(); ++row) {
    for (std::size_t column = 0; column < table.columns.size(); ++column) {
      cells[(row * width) + column] = table.borrowed.empty()
                                          ? table.cells[(row * table.columns.size()) + column]
                                          : appended_cell(table.text, table.at(row, column));
      is_stored_number[(row * width) + column] = table.stores_number(row, column);
    }
    pace.step(width);
  }
  table.borrowed.clear();
  table.cells = std::move(cells);
  table.is_stored_number = std::move(is_stored_number);
  table.columns.insert(table.columns.end(), added.begin(), added.end());
  table.clues = std::make_shared<Table::Data::Clues>();
}

}  // namespace

void rename_columns(Table::Data& table, const Value& source) {
  const Value* columns = source.find("columns");
  if (columns == nullptr) return;
  if (columns->shape != Value::Shape::map) reject_value(*columns, column_map);
  decltype(table.renamed) renamed;
  for (std::size_t i = 0; i < columns->keys.size(); ++i) {
    const std::string& name = columns->keys[i];
    const Value& heading = columns->children[i];
    refuse_misspelt_column(name, heading.where);
    if (heading.shape == Value::Shape::empty && !table.find(name)) {
      table.absent.push_back(folded(name));
      continue;
    }
    if (heading.shape != Value::Shape::scalar)
      reject_value(heading, "the name of a column in the file");
    renamed.emplace_back(name, table.require(heading.text, heading.where));
  }
  table.renamed = std::move(renamed);
}

void add_constants(Table::Data& table, const Value& source) {
  const Value* constants = source.find("constants");
  if (constants == nullptr) return;
  if (constants->shape != Value::Shape::map) reject_value(*constants, constant_map);
  std::vector<std::string> added;
  for (std::size_t i = 0; i < constants->keys.size(); ++i) {
    const std::string& name = constants->keys[i];
    const Value& value = constants->children[i];
    if (without_spaces(value.text).empty()) reject_value(value, "a number or a name");
    if (table.find(name)) continue;
    refuse_misspelt_column(name, value.where);
    added.push_back(composed(name));
  }
  widen(table, added);

  for (std::size_t i = 0; i < constants->keys.size(); ++i) {
    const Value& value = constants->children[i];
    const std::size_t column = table.require(constants->keys[i], value.where);
    const std::string text = composed(std::string(without_spaces(value.text)));
    const Table::Data::Cell cell = appended_cell(table.text, text);
    const bool is_number = parse_number(text).has_value();
    for (std::size_t at = column; at < table.cells.size(); at += table.columns.size()) {
      table.cells[at] = cell;
      table.is_stored_number[at] = is_number;
    }
    table.constants.emplace(column, value.where);
  }
}

}  // namespace normpack::io
