#include "kernels/mdkp/instance.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "kernels/mdkp/lanes.hpp"

namespace normpack::kernels::mdkp {
namespace {

// A power of two near the largest number, whose inverse is finite.
double unit_of(std::span<const double> numbers) {
  const double largest = numbers.empty() ? 0 : std::ranges::max(numbers);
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
    capacities_[scales_.size()] =
        std::min(row.capacity * scale, 16 * static_cast<double>(item_count()));
    scales_.push_back(scale);
  }
  capacities_[count_row()] = static_cast<double>(item_count());

  weights_.resize(item_count() * height());
  add_multiple(row_errors_, rounding, capacities_);
  for (Index item = 0; item < item_count(); ++item) {
    double* const column = &weights_[item * height()];
    for (std::size_t i = 0; i < rows.size(); ++i) column[i] = rows[i].weights[item] * scales_[i];
    column[count_row()] = 1;
    add_multiple(row_errors_, rounding, weights(item));
    profits_[item] /= unit_;
    profit_error_ += rounding * profits_[item];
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
    if (slack[i] < -row_errors_[i]) return false;
  }
  return true;
}

void Totals::add(const Instance& instance, Index item, double sign) {
  profit += sign * instance.profit(item);
  add_multiple(slack, -sign, instance.weights(item));
}

}  // namespace normpack::kernels::mdkp
