#include "io/table/faults.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <tuple>
#include <utility>

#include "io/table/columns.hpp"
#include "io/text/wording.hpp"

namespace normpack::io {
namespace {

void survey_usual_columns(const Table::Data& table, TableFaults& faults) {
  bool has_pairs = false;
  using Pair = std::pair<const char*, const char*>;
  for (const auto& [one, other] : {Pair{"job", "machine"}, Pair{"client", "facility"}}) {
    const std::optional<std::size_t> left = table.find(one);
    const std::optional<std::size_t> right = table.find(other);
    if (!left || !right) continue;
    has_pairs = true;
    std::ignore = checked_names(table, *left, faults);
    std::ignore = checked_names(table, *right, faults);
  }
  if (const auto ids = table.find("id"); ids && !has_pairs) {
    std::ignore = checked_ids(table, *ids, faults);
  }
  if (const auto sizes = table.find("size")) {
    std::ignore = checked_numbers(table, *sizes, amount_rule(), faults);
  }
  if (const auto rewards = table.find("reward")) {
    std::ignore = checked_numbers(table, *rewards, {"a number"}, faults);
  }
}

}  // namespace

void TableFaults::add(const Location& where, const std::string& message) {
  const auto is_same_cell = [&](const Fault& fault) {
    return fault.where.line == where.line && fault.where.field == where.field &&
           fault.where.file == where.file;
  };
  if (!is_full() && std::ranges::none_of(faults_, is_same_cell))
    faults_.push_back({where, message});
}

void TableFaults::add_cell(const Table::Data& table, std::size_t row, std::size_t column,
                           const std::string& expected) {
  const Table::Data::Place place = table.where_written(row, column);
  const std::string_view cell = table.at(row, column);
  std::string found = cell.empty() ? "nothing" : in_quotes(cell);
  if (cell.empty() && place.table->is_written_in_place()) {
    std::vector<std::string> keys;
    for (std::size_t other = 0; other < place.table->columns.size(); ++other) {
      if (!place.table->at(place.row, other).empty()) keys.push_back(place.table->columns[other]);
    }
    found += " in a row that has " + (keys.empty() ? "no values" : listed(keys));
  }
  add(table.location(row, column), fmt::format("found {}, expected {}", found, expected));
}

void TableFaults::raise(const Table::Data& table) {
  if (!is_full()) survey_usual_columns(table, *this);
  std::multimap<std::pair<std::string, std::size_t>, std::string> by_line;
  for (std::size_t k = 0; k < std::min(faults_.size(), most_shown); ++k) {
    const auto& [where, message] = faults_[k];
    by_line.emplace(std::pair(where.file, where.line), InputError(where, message).what());
  }
  std::string text;
  for (const auto& [place, line] : by_line) text += (text.empty() ? "" : "\n") + line;
  throw InputError(is_full() ? text + "\nand there are more" : text);
}

}  // namespace normpack::io
