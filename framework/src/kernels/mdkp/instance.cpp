#include "kernels/mdkp/instance.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "kernels/mdkp/lanes.hpp"

namespace normpack::kernels::mdkp {
namespace {

// A power of two near the largest number, whose inverse is finite.
double unit_of(std::span<const double> numbers) {
  double largest = 0;
  for (const double number : numbers) largest = std::max(largest, std::abs(number));
  return largest > 0 ? std::ldexp(1.0, std::clamp(std::ilogb(largest), -1020, 1020)) : 1;
}

}  // namespace

Instance::Instance(std::span<const double> profits, std::span<const Row> rows)
    : row_count_(rows.size()),
      unit_(unit_of(profits)),
      profits_(profits.begin(), profits.end()),
      capacities_((rows.size() + 2) / 2 * 2),
      row_errors_(height()) {
  // A bound takes fewer than 4 (n + m) additions, each off by half an epsilon of twice the totals.
  const double rounding =
      4 * static_cast<double>(item_count() + height()) * std::numeric_limits<double>::epsilon();
  for (const Row& row : rows) {
    const double scale = 1 / unit_of(row.weights);
    // No set passes this many of the largest weight, and the product may have overflowed.
    const double reach = 16 * static_cast<double>(item_count());
    capacities_[scales_.size()] = std::clamp(row.capacity * scale, -reach, reach);
    widths_.push_back(row.width * scale);
    scales_.push_back(scale);
  }
  capacities_[count_row()] = static_cast<double>(item_count());

  weights_.resize(item_count() * height());
  const auto add_errors = [&](std::span<const double> numbers) {
    for (std::size_t i = 0; i < height(); ++i) row_errors_[i] += rounding * std::abs(numbers[i]);
  };
  add_errors(capacities_);
  for (Index item = 0; item < item_count(); ++item) {
    double* const column = &weights_[item * height()];
    for (std::size_t i = 0; i < rows.size(); ++i) column[i] = rows[i].weights[item] * scales_[i];
    column[count_row()] = 1;
    add_errors(weights(item));
    profits_[item] /= unit_;
    profit_error_ += rounding * std::abs(profits_[item]);
  }
}

bool Instance::meets(Index item, std::span<const Index> rows) const {
  return std::ranges::any_of(rows, [&](Index row) { return weights(item)[row] > 0; });
}

double Instance::reduced_cost(Index item, std::span<const double> multipliers) const {
  return profits_[item] - dot(multipliers, weights(item));
}

double Instance::margin(std::span<const double> multipliers) const {
  double total = profit_error_;
  for (std::size_t i = 0; i < height(); ++i) total += std::abs(multipliers[i]) * row_errors_[i];
  return total;
}

bool Instance::may_fit(std::span<const double> slack) const {
  for (std::size_t i = 0; i < row_count_; ++i) {
    if (slack[i] < -row_errors_[i] || slack[i] > widths_[i] + row_errors_[i]) return false;
  }
  return true;
}

void Totals::add(const Instance& instance, Index item, double sign) {
  profit += sign * instance.profit(item);
  add_multiple(slack, -sign, instance.weights(item));
}

}  // namespace normpack::kernels::mdkp
