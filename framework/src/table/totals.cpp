#include "table/totals.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>

#include "files/reading_scope.hpp"
#include "text/unicode.hpp"
#include "text/wording.hpp"

namespace normpack {
namespace {

// The last row's id, or its first cell with text, if that names a total.
std::optional<std::size_t> column_naming_total(const Table::Data& table) {
  const std::size_t last = table.lines.size() - 1;
  std::size_t first = 0;
  while (first + 1 < table.columns.size() && table.at(last, first).empty()) ++first;
  const std::size_t after_index = table.columns[0].empty() && table.columns.size() > 1 ? 1 : first;
  for (const std::size_t column : {table.find("id").value_or(first), first, after_index}) {
    if (names_a_total(table.at(last, column))) return column;
  }
  return std::nullopt;
}

// In an ordinary column the sum passes the last number within a few rows.
bool ends_in_sum(const Table::Data& table, std::size_t column, DecimalMark mark) {
  const auto number_in = [&](std::size_t row) {
    return WrittenNumber(table.at(row, column)).with(mark).value_or(0);
  };
  const std::size_t last = table.lines.size() - 1;
  const double total = number_in(last);
  const double slack = 1e-9 * total;
  double sum = 0;
  ReadingPace pace;
  for (std::size_t row = 0; row < last && sum <= total + slack; ++row) {
    sum += number_in(row);
    pace.step();
  }
  return total > 0 && std::abs(sum - total) <= slack;
}

bool last_row_sums_amounts(const Table::Data& table) {
  const auto sums = [&](std::optional<std::size_t> column) {
    return column && (ends_in_sum(table, *column, DecimalMark::point) ||
                      ends_in_sum(table, *column, DecimalMark::comma));
  };
  if (!sums(table.find("size"))) return false;
  const std::optional<std::size_t> rewards = table.find("reward");
  return !rewards || sums(rewards);
}

void drop_total_row(Table::Data& table) {
  const bool has_total = !table.lines.empty() &&
                         (column_naming_total(table) ||
                          table.at(table.lines.size() - 1, table.find("id").value_or(0)).empty() ||
                          last_row_sums_amounts(table));
  if (has_total) {
    table.lines.pop_back();
    table.cells.resize(table.lines.size() * table.columns.size());
  } else if (!names_a_total(table.columns.back())) {
    throw InputError({table.header.file, table.lines.empty() ? 0 : table.lines.back(), ""},
                     "the table has totals: drop, but its last row is not named Total and does not "
                     "sum the others; remove the option, or the row");
  }
}

void refuse_total_row(const Table::Data& table) {
  if (table.lines.size() < 2) return;
  constexpr std::string_view advice =
      "set {file: ..., totals: drop} to leave it out, or totals: keep if it is an ordinary row";
  const std::size_t last = table.lines.size() - 1;
  if (const std::optional<std::size_t> column = column_naming_total(table)) {
    throw InputError(
        table.location(last, *column),
        fmt::format("the last row is named {}; {}", in_quotes(table.at(last, *column)), advice));
  }
  // Among few rows, or under an id of its own, such a row is as likely to be an item.
  constexpr std::size_t least_rows = 5;
  const std::optional<std::size_t> ids = table.find("id");
  const bool has_no_id = ids ? table.at(last, *ids).empty() : last >= least_rows;
  if (has_no_id && last_row_sums_amounts(table)) {
    throw InputError(table.location(last, table.find("size").value_or(0)),
                     fmt::format("the last row is the sum of the others; {}", advice));
  }
}

}  // namespace

bool names_a_total(std::string_view text) {
  constexpr std::array<std::string_view, 21> names{
      "total",         "totals",         "grand total", "subtotal", "sum",    "gesamt",
      "summe",         "gesamtergebnis", "totaal",      "totale",   "totalt", "total général",
      "total general", "suma",           "summa",       "итого",    "всего",  "合计",
      "合計",          "总计",           "합계"};
  const std::string label = folded(without_spaces(text.substr(0, text.find_first_of(":("))));
  return std::ranges::count(names, label) > 0;
}

void settle_total_row(Table::Data& table) {
  if (table.totals == Totals::drop) drop_total_row(table);
  if (table.totals == Totals::refuse) refuse_total_row(table);
}

}  // namespace normpack
