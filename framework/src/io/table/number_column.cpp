// Reads a column of numbers, and decides whether its decimal mark is a point or a comma.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "io/files/reading_scope.hpp"
#include "io/table/columns.hpp"
#include "io/table/wanted_columns.hpp"
#include "io/text/number.hpp"
#include "io/text/wording.hpp"

namespace normpack::io {
namespace {

using Clue = Table::Data::Clue;

// The table in which the column's cells were written.
const Table::Data* owner_of(const Table::Data& table, std::size_t column) {
  return table.borrowed.empty() ? &table : table.borrowed[column].owner.get();
}

// Ends at the first cell that is not written like 1234.5. Returns whether any is like 1.234.
bool read_plain_numbers(const Table::Data& table, std::size_t column,
                        std::vector<double>& numbers) {
  bool is_ambiguous = false;
  ReadingPace pace;
  for (std::size_t row = 0; row < table.lines.size(); ++row) {
    const std::string_view cell = table.at(row, column);
    const std::optional<double> number = parse_number(cell);
    if (!number) break;
    numbers.push_back(*number);
    is_ambiguous = is_ambiguous || (cell.size() > 4 && cell[cell.size() - 4] == '.');
    pace.step();
  }
  return is_ambiguous;
}

std::optional<Clue> first_clue(const Table::Data& table, std::size_t column) {
  ReadingPace pace;
  for (std::size_t row = 0; row < table.lines.size(); ++row) {
    const std::string_view cell = table.at(row, column);
    pace.step();
    if (std::ranges::none_of(cell, [](char byte) { return byte == '.' || byte == ','; })) continue;
    if (table.stores_number(row, column)) continue;
    if (const auto mark = WrittenNumber(cell).shown_mark()) {
      return Clue{.mark = *mark, .line = table.lines[row], .cell = std::string(cell)};
    }
  }
  return std::nullopt;
}

// Each machine reads its own rows of one table, so the table is searched only once.
std::optional<Clue> remembered_clue(const Table::Data& owner, std::size_t column) {
  const std::scoped_lock lock(owner.clues->mutex);
  const auto known = owner.clues->by_column.find(column);
  if (known != owner.clues->by_column.end()) return known->second;
  return owner.clues->by_column[column] = first_clue(owner, column);
}

// Of other columns only the amounts count, since one such as 1.2 could be a version or a date.
std::optional<Clue> clue_for(const Table::Data& table, std::size_t column) {
  if (std::optional<Clue> own = first_clue(table, column)) return own;
  const Table::Data::Place place = table.where_written(0, column);
  const Table::Data& owner = *place.table;
  if (&owner != &table) {
    if (std::optional<Clue> clue = remembered_clue(owner, place.column)) return clue;
  }
  std::optional<Clue> agreed;
  std::vector<std::string> names = ColumnScope::amount_columns();
  names.emplace_back("reward");
  for (const std::string& name : names) {
    const std::optional<std::size_t> other = owner.find(name);
    std::optional<Clue> clue = other ? remembered_clue(owner, *other) : std::nullopt;
    if (clue && agreed && clue->mark != agreed->mark) return std::nullopt;
    if (clue) agreed = std::move(clue);
  }
  return agreed;
}

const char* name_of(DecimalMark mark) { return mark == DecimalMark::point ? "point" : "comma"; }

// Reads the cells of one column, in any form.
class CellReader {
 public:
  CellReader(const Table::Data& table, std::size_t column, const NumberRule& rule)
      : table_(&table),
        owner_(owner_of(table, column)),
        column_(column),
        rule_(&rule),
        mark_(owner_->decimal) {
    if (mark_ || owner_->is_written_in_place()) return;
    clue_ = clue_for(table, column);
    if (clue_) mark_ = clue_->mark;
  }

  // Where commas separate cells, 1.234 has a decimal point unless other cells speak against it.
  [[nodiscard]] bool takes_plain_numbers() const {
    if (mark_) return mark_ == DecimalMark::point;
    return owner_->separator == ',' || owner_->separator == no_separator ||
           owner_->is_written_in_place();
  }

  double read(std::size_t row, TableFaults& faults) {
    const std::string_view cell = table_->at(row, column_);
    if ((!mark_ && takes_plain_numbers()) || table_->stores_number(row, column_)) {
      if (const std::optional<double> plain = parse_number(cell)) return *plain;
    }
    const WrittenNumber written(cell);
    if (currency_.empty()) currency_ = written.currency;
    if (!written.currency.empty() && written.currency != currency_) {
      faults.add_cell(*table_, row, column_,
                      fmt::format("an amount in {} as above; use one currency", currency_));
    }
    if (const std::optional<double> number = value_of(written)) return *number;
    if (!mark_ && written.is_ambiguous()) {
      if (!std::exchange(has_told_ambiguity_, true)) {
        faults.add(table_->location(row, column_), ambiguity_of(cell, written));
      }
    } else {
      faults.add_cell(*table_, row, column_, rule_->expected + advice_on(cell, written));
    }
    return 0;
  }

 private:
  [[nodiscard]] std::optional<double> value_of(const WrittenNumber& written) const {
    if (mark_) return written.with(*mark_);
    if (!written.is_ambiguous())
      return written.with_point ? written.with_point : written.with_comma;
    if (!rule_->below_thousand) return std::nullopt;
    return std::abs(written.with_point.value_or(0)) < 1000 ? written.with_point
                                                           : written.with_comma;
  }

  [[nodiscard]] std::string ambiguity_of(std::string_view cell,
                                         const WrittenNumber& written) const {
    const double with_point = written.with_point.value_or(0);
    const double with_comma = written.with_comma.value_or(0);
    if (!owner_->takes_options) {
      return fmt::format("{} is ambiguous; write {} or {}, with no thousands separator{}",
                         in_quotes(cell), with_point, with_comma,
                         takes_plain_numbers() ? "" : " and with a 0 after three decimals");
    }
    return fmt::format(
        "{} is ambiguous, and no other number shows the decimal mark; set {{file: ..., decimal: "
        "point}} to read it as {}, or decimal: comma to read it as {}",
        in_quotes(cell), with_point, with_comma);
  }

  [[nodiscard]] std::string advice_on(std::string_view cell, const WrittenNumber& written) const {
    if (is_spreadsheet_error(cell)) return "";
    if (!mark_ || !written.is_number()) return number_advice(cell);
    if (!clue_) return fmt::format("; the table has decimal: {}", name_of(*mark_));
    return fmt::format("; the decimal mark is a {}, as {} {} shows, so write all alike",
                       name_of(*mark_), in_quotes(clue_->cell), owner_->line_label(clue_->line));
  }

  const Table::Data* table_;
  const Table::Data* owner_;
  std::size_t column_;
  const NumberRule* rule_;
  std::optional<DecimalMark> mark_;
  std::optional<Clue> clue_;  // that gave the mark
  std::string_view currency_;
  bool has_told_ambiguity_ = false;
};

std::vector<double> read_cells(const Table::Data& table, std::size_t column, const NumberRule& rule,
                               TableFaults& faults) {
  std::vector<double> numbers;
  numbers.reserve(table.lines.size());
  const bool is_ambiguous = read_plain_numbers(table, column, numbers);
  const bool is_plain = numbers.size() == table.lines.size();
  const bool has_commas = owner_of(table, column)->decimal == DecimalMark::comma;
  if (table.lines.empty() || (is_plain && !is_ambiguous && !has_commas)) return numbers;

  CellReader reader(table, column, rule);
  if (is_plain && reader.takes_plain_numbers()) return numbers;
  numbers.clear();
  ReadingPace pace;
  for (std::size_t row = 0; row < table.lines.size() && !faults.is_full(); ++row) {
    numbers.push_back(reader.read(row, faults));
    pace.step();
  }
  return numbers;
}

}  // namespace

std::vector<double> checked_numbers(const Table::Data& table, std::size_t column,
                                    const NumberRule& rule, TableFaults& faults) {
  if (faults.is_full()) return {};
  std::vector<double> numbers = read_cells(table, column, rule, faults);
  for (std::size_t row = 0; row < numbers.size() && !faults.is_full(); ++row) {
    const double number = numbers[row];
    if ((rule.at_least_zero && number < 0) || (rule.integer && number != std::floor(number))) {
      faults.add_cell(table, row, column, rule.expected);
    } else if (rule.integer && std::abs(number) > 0x1p53) {
      faults.add_cell(table, row, column, rule.expected + ", within 2^53");
    }
  }
  return numbers;
}

}  // namespace normpack::io
