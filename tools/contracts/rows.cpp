#include "contracts/rows.hpp"

#include <algorithm>

#include "contracts/trial.hpp"

namespace normpack::contracts {

void offer_cell(Value& row, const std::string& column, const std::string& text) {
  if (row.find(column) == nullptr) row.set(column, Value::scalar(text));
}

std::vector<Value> draw_rows(std::vector<Value> given, std::size_t most,
                             const std::vector<Cells>& further, RandomSource& random) {
  const auto fill = [&](Value& row) {
    offer_cell(row, "size", shown(random.amount()));
    offer_cell(row, "reward", shown(random.amount()));
    for (const Cells& cells : further) cells(row, random);
  };
  random.amount();  // draws the scale, which must not be cut with the first row
  std::ranges::for_each(given, fill);
  if (!given.empty()) return given;

  // A component that lacks a column should be told so, and a table with no rows lacks none.
  do {
    Value& row = given.emplace_back();
    offer_cell(row, "id", std::string(1, static_cast<char>('a' + given.size() - 1)));
    fill(row);
  } while (random.extends(given.size(), most));
  return given;
}

NamedTables tables_of(const std::vector<Value>& rows) {
  std::vector<Table::Column> columns;
  for (std::size_t row = 0; row < rows.size(); ++row) {
    for (std::size_t i = 0; i < rows[row].keys.size(); ++i) {
      const std::string& name = rows[row].keys[i];
      auto column = std::ranges::find(columns, name, &Table::Column::name);
      if (column == columns.end()) {
        column =
            columns.insert(column, {.name = name, .texts = std::vector<std::string>(rows.size())});
      }
      column->texts[row] = rows[row].children[i].text;
    }
  }
  return {{"items", Table::of(columns, "items")}};
}

std::string as_yaml(const Value& value) {
  const bool is_map = value.shape == Value::Shape::map;
  if (!is_map && value.shape != Value::Shape::list) return value.text.empty() ? "''" : value.text;
  std::vector<std::string> parts;
  parts.reserve(value.children.size());
  for (std::size_t i = 0; i < value.children.size(); ++i) {
    parts.push_back((is_map ? value.keys[i] + ": " : "") + as_yaml(value.children[i]));
  }
  return is_map ? "{" + with_commas(parts) + "}" : "[" + with_commas(parts) + "]";
}

}  // namespace normpack::contracts
