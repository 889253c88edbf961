#include "api/results/sheet_columns.hpp"

#include <algorithm>
#include <optional>

#include "api/results/csv_dialect.hpp"
#include "io/text/number.hpp"

namespace normpack::api {
namespace {

bool is_digit_at(std::string_view text, std::size_t at) {
  return at < text.size() && text[at] >= '0' && text[at] <= '9';
}

// A number would lose the zeros of 007, the sign of +49, or the last digits of a card's number.
bool could_be_code(std::string_view cell) {
  constexpr std::size_t most_digits = 15;
  const bool is_integer = cell.find_first_not_of("0123456789") == std::string_view::npos;
  const bool has_bare_exponent = cell.find_first_of("eE") != std::string_view::npos &&
                                 cell.find_first_of(".,+-") == std::string_view::npos;
  return cell.starts_with('+') || (cell.starts_with('0') && is_digit_at(cell, 1)) ||
         (is_integer && cell.size() > most_digits) || has_bare_exponent ||
         cell.find(' ') != std::string_view::npos;
}

// By row; nothing if a cell that is filled is not surely a number.
std::optional<std::vector<double>> numbers_in(const Table::Data& table, std::size_t column) {
  const Table::Data& file = table.source_of(column);
  std::optional<io::DecimalMark> mark = io::DecimalMark::point;
  if (file.form && !table.lines.empty()) {
    mark = decimal_mark_of(file, table.where_written(0, column).column);
    if (!mark && file.separator == ',') mark = io::DecimalMark::point;
  }
  std::vector<double> numbers(table.lines.size(), empty_cell);
  for (std::size_t row = 0; row < numbers.size(); ++row) {
    const std::string_view cell = table.at(row, column);
    if (cell.empty()) continue;
    std::optional<double> number;
    if (table.stores_number(row, column)) {
      number = io::parse_number(cell);
    } else if (file.origin == Table::Data::Origin::text && !could_be_code(cell)) {
      const io::WrittenNumber written(cell);
      if (written.currency.empty() && (mark || !written.is_ambiguous())) {
        number = written.with(mark.value_or(io::DecimalMark::point));
      }
    }
    if (!number) return std::nullopt;
    numbers[row] = *number;
  }
  return numbers;
}

}  // namespace

Table::Column sheet_column(const PlanColumn& column, const Table& input,
                           std::span<const std::string> ids, std::span<const Index> rows) {
  Table::Column cells{column.heading};
  const auto take = [&](std::span<const double> numbers) {
    for (const Index row : rows) cells.numbers.push_back(numbers[row]);
  };
  const Table::Data& table = *Table::Data::of(input);
  if (column.holds == PlanColumn::Holds::ids) {
    for (const Index row : rows) cells.texts.push_back(ids[row]);
  } else if (column.holds == PlanColumn::Holds::numbers || !column.source) {
    take(column.numbers);
  } else if (const auto numbers = numbers_in(table, *column.source)) {
    take(*numbers);
  } else {
    for (const Index row : rows) cells.texts.emplace_back(table.at(row, *column.source));
  }
  return cells;
}

}  // namespace normpack::api
