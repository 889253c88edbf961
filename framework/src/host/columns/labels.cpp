#include "host/columns/labels.hpp"

#include "host/columns/spelling.hpp"
#include "io/files/reading_scope.hpp"
#include "io/table/columns.hpp"
#include "io/table/table_data.hpp"
#include "io/text/number.hpp"
#include "io/text/unicode.hpp"

namespace normpack::host {

Labels::Labels(std::span<const std::string> ids, bool of_machines) : of_machines_(of_machines) {
  io::ReadingPace pace;
  for (const std::string& id : ids) {
    add_row(io::composed(id));
    pace.step();
  }
}

Labels::Labels(const Table& table, std::size_t column, bool of_machines)
    : of_machines_(of_machines), table_(table), column_(column) {
  const Table::Data& data = *Table::Data::of(table);
  io::ReadingPace pace;
  for (std::size_t row = 0; row < table.row_count(); ++row) {
    add_row(data.at(row, column));
    pace.step();
  }
}

void Labels::add_row(std::string_view text) {
  const std::optional<Index> known = find(text);
  by_row_.push_back(known.value_or(static_cast<Index>(values_.size())));
  if (!known) index_.add(io::TextIndex::hash_of(values_.emplace_back(text)));
}

std::optional<Index> Labels::find(std::string_view text) const {
  return index_.find(text, io::TextIndex::hash_of(text), values_);
}

// Only a column that has numbers alone shows its decimal mark.
std::multimap<double, Index> Labels::numeric_values() const {
  std::vector<std::optional<double>> numbers;
  numbers.reserve(values_.size());
  for (const std::string& value : values_) numbers.push_back(io::parse_number(value));
  std::vector<Index> filled;
  for (Index row = 0; row < table_.row_count(); ++row) {
    if (!values_[by_row_[row]].empty()) filled.push_back(row);
  }
  if (!filled.empty()) {
    io::TableFaults faults;
    const std::vector<double> cells =
        io::checked_numbers(*Table::Data::of(table_.rows(filled)), column_, {"a number"}, faults);
    for (std::size_t k = 0; faults.empty() && k < cells.size(); ++k) {
      numbers[by_row_[filled[k]]] = cells[k];
    }
  }
  std::multimap<double, Index> found;
  for (Index value = 0; value < numbers.size(); ++value) {
    if (const std::optional<double> number = numbers[value]) found.emplace(*number, value);
  }
  return found;
}

std::vector<Index> Labels::matching(std::string_view text) const {
  std::vector<Index> found;
  const std::optional<Index> same = find(text);
  if (same) found.push_back(*same);
  const std::optional<double> number = io::parse_number(text);
  if (!number) return found;
  if (!numbers_) numbers_ = numeric_values();
  for (auto [at, end] = numbers_->equal_range(*number); at != end; ++at) {
    if (at->second != same) found.push_back(at->second);
  }
  return found;
}

void Labels::warn_of_look_alikes(const Arguments& keys, std::string_view key,
                                 const std::vector<bool>& wanted) const {
  if (table_.row_count() == 0) return;
  if (const auto warning = look_alikes_among(values_, wanted)) keys.warn(key, *warning);
}

void Labels::require_values(const std::vector<bool>& counts) const {
  for (std::size_t row = 0; row < table_.row_count(); ++row) {
    const std::string& value = values_[by_row_[row]];
    if (counts[row] && (value.empty() || io::is_spreadsheet_error(value))) {
      Table::Data::of(table_)->reject(row, column_, "a name");
    }
  }
}

void Labels::refuse_errors(const std::vector<bool>& wanted) const {
  for (std::size_t value = 0; value < values_.size(); ++value) {
    if (wanted[value] && io::is_spreadsheet_error(values_[value])) return;
  }
  for (std::size_t row = 0; row < table_.row_count(); ++row) {
    if (!io::is_spreadsheet_error(values_[by_row_[row]])) continue;
    Table::Data::of(table_)->reject(row, column_, "a value for `where` to compare, or nothing");
  }
}

}  // namespace normpack::host
