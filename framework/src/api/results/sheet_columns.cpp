#include "api/results/sheet_columns.hpp"

#include <algorithm>
#include <optional>

#include "api/problems/coordinates.hpp"
#include "api/results/csv_dialect.hpp"
#include "io/text/number.hpp"

namespace normpack::api {
namespace {

bool is_digit_at(std::string_view text, std::size_t at) {
  return at < text.size() && text[at] >= '0' && text[at] <= '9';
}

// A workbook may hold 009 as the number 9 with the format 000.
bool has_leading_zeros(std::string_view cell) {
  if (cell.starts_with('-')) cell.remove_prefix(1);
  return cell.starts_with('0') && is_digit_at(cell, 1);
}

// A number would lose the sign of +49, or the last digits of a card's number.
bool could_be_code(std::string_view cell) {
  constexpr std::size_t most_digits = 15;
  const bool is_integer = cell.find_first_not_of("0123456789") == std::string_view::npos;
  const bool has_bare_exponent = cell.find_first_of("eE") != std::string_view::npos &&
                                 cell.find_first_of(".,+-") == std::string_view::npos;
  return cell.starts_with('+') || (is_integer && cell.size() > most_digits) || has_bare_exponent ||
         cell.find(' ') != std::string_view::npos;
}

// By row, if the column is one of a pair of coordinates. There 49,097 has a decimal comma.
std::optional<std::vector<double>> degrees_in(const Table::Data& table, std::size_t column) {
  const Table::Data& file = table.source_of(column);
  const auto first_of = [&](std::span<const char* const> names) {
    std::optional<std::size_t> found;
    for (const char* name : names) found = found ? found : first_column_named(file, name);
    return found;
  };
  const auto latitude = first_of(latitude_names);
  const auto longitude = first_of(longitude_names);
  const std::size_t own = table.where_written(0, column).column;
  if (!latitude || !longitude || (own != latitude && own != longitude)) return std::nullopt;
  try {
    return table.numbers(column, {.expected = "a number", .below_thousand = true});
  } catch (const InputError&) {
    return std::nullopt;  // so the run has not read them
  }
}

// With no mark shown, 1.234 has a point where commas separate cells, and 1,234 stays ambiguous.
std::optional<double> number_in(std::string_view cell, const io::WrittenNumber& written,
                                std::optional<io::DecimalMark> mark, char separator) {
  if (written.currency.empty() && could_be_code(cell)) return std::nullopt;
  if (mark) return written.with(*mark);
  if (!written.is_ambiguous()) return written.with_point;
  return separator == ',' ? io::parse_number(cell) : std::nullopt;
}

// By row; nothing if a cell that is filled is not surely a number, or if currencies differ.
std::optional<std::vector<double>> numbers_in(const Table::Data& table, std::size_t column) {
  if (table.lines.empty()) return std::nullopt;
  if (auto degrees = degrees_in(table, column)) return degrees;
  const Table::Data& file = table.source_of(column);
  const std::optional<io::DecimalMark> mark =
      file.form ? decimal_mark_of(file, table.where_written(0, column).column)
                : io::DecimalMark::point;
  std::vector<double> numbers(table.lines.size(), empty_cell);
  std::string_view currency;
  for (std::size_t row = 0; row < numbers.size(); ++row) {
    const std::string_view cell = table.at(row, column);
    if (cell.empty()) continue;
    if (has_leading_zeros(cell)) return std::nullopt;
    std::optional<double> number;
    if (table.stores_number(row, column)) {
      number = io::parse_number(cell);
    } else if (file.origin == Table::Data::Origin::text) {
      const io::WrittenNumber written(cell);
      if (currency.empty()) currency = written.currency;
      if (!written.currency.empty() && written.currency != currency) return std::nullopt;
      number = number_in(cell, written, mark, file.separator);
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
