#include "api/problems/stray_columns.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <string_view>
#include <utility>

#include "io/table/columns.hpp"
#include "io/table/join.hpp"
#include "io/text/unicode.hpp"
#include "io/text/wording.hpp"

namespace normpack::api {
namespace {

bool names_a_quantity(const std::string& heading) {
  constexpr auto words = std::to_array<std::string_view>(
      {"average",  "cost", "count",   "deadline", "demand",  "due",   "duration", "hours",
       "index",    "max",  "mean",    "min",      "minutes", "price", "priority", "profit",
       "quantity", "rank", "revenue", "score",    "size",    "value", "weight"});
  return std::ranges::count(words, io::folded(heading)) > 0;
}

// Of those above 0; or 0.
double median_of(std::vector<double> numbers) {
  std::erase(numbers, 0.0);
  if (numbers.empty()) return 0;
  const auto middle = numbers.begin() + (std::ssize(numbers) / 2);
  std::ranges::nth_element(numbers, middle);
  return *middle;
}

// 0 where there are too few cells to tell, or faulty ones, which are reported with the sizes.
double typical_size(const Table& matrix, const MatrixColumn& own) {
  if (own.rows.size() < 3) return 0;
  io::Join cells(matrix, own.rows);
  cells.add_column("size", matrix, own.column, own.rows);
  io::TableFaults faults;
  std::vector<double> sizes =
      io::checked_numbers(*Table::Data::of(cells.table()), 0, io::amount_rule(), faults);
  return faults.empty() ? median_of(std::move(sizes)) : 0;
}

}  // namespace

std::optional<std::string> stray_column(const Table& matrix,
                                        const std::vector<MatrixColumn>& columns) {
  const std::vector<std::string>& headings = Table::Data::of(matrix)->columns;
  std::vector<double> typical;
  for (const MatrixColumn& own : columns) {
    if (names_a_quantity(headings[own.column])) {
      return fmt::format("the column {} is named like a quantity",
                         io::in_quotes(headings[own.column]));
    }
    typical.push_back(typical_size(matrix, own));
  }
  constexpr double far = 8;
  const double usual = median_of(typical);
  for (std::size_t k = 0; columns.size() > 2 && k < columns.size(); ++k) {
    if (typical[k] == 0 || (typical[k] < far * usual && usual < far * typical[k])) continue;
    return fmt::format("the column {} has numbers near {:g}, and the others near {:g}",
                       io::in_quotes(headings[columns[k].column]), typical[k], usual);
  }
  return std::nullopt;
}

}  // namespace normpack::api
