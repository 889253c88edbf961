#include "kernels/mdkp/multiple_choice.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "kernels/mdkp/lanes.hpp"

namespace normpack::kernels::mdkp {
namespace {

constexpr double least_interior = 1e-7;  // added to each capacity, so that a minimum exists
constexpr double most_exponent = 25;     // an item that loses more temperatures is never drawn

// The smoothed function at one point.
struct SmoothedDual {
  SmoothedDual(const Classes& classes, double temperature, std::vector<double> multipliers,
               Monitor& monitor)
      : prices{temperature, std::move(multipliers), {}}, moments(classes.instance.height()) {
    const Instance& instance = classes.instance;
    prices.losses.resize(instance.item_count());
    prices.bound = dot(prices.multipliers, instance.capacities());
    for (std::size_t number = 0; number < classes.count(); ++number) {
      add_class(classes, number);
      monitor.spend(40 + (classes.items(number).size() * (6 + instance.height())) +
                    (drawn.size() * (20 + (instance.height() * instance.height() / 2))));
    }
    value += prices.bound;
    for (const double price : std::span(prices.multipliers).first(instance.row_count())) {
      value += (least_interior * price) - (temperature * std::log(price));
    }
    prices.bound += instance.margin(prices.multipliers);
    if (!std::isfinite(prices.bound)) prices.bound = infinity;
  }

  void add_class(const Classes& classes, std::size_t number) {
    double best = -infinity;
    for (const Index item : classes.items(number)) {
      prices.losses[item] = classes.instance.reduced_cost(item, prices.multipliers);
      best = std::max(best, prices.losses[item]);
    }
    drawn.clear();
    chances.clear();
    double total = 0;
    double exponents = 0;
    for (const Index item : classes.items(number)) {
      prices.losses[item] = best - prices.losses[item];
      const double exponent = prices.losses[item] / prices.temperature;
      if (exponent > most_exponent) continue;
      drawn.push_back(item);
      total += chances.emplace_back(std::exp(-exponent));
      exponents += exponent * chances.back();
    }
    for (double& chance : chances) chance /= total;
    moments.add(classes.instance, drawn, chances, 1);
    prices.bound += best;
    prices.entropy += std::log(total) + (exponents / total);
    value += prices.temperature * std::log(total);
  }

  // Fills in Newton's direction, and returns the fall that the gradient promises along it.
  double find_direction(const Instance& instance, std::vector<double>& direction) const {
    const std::size_t height = instance.height();
    std::vector<double> gradient(height);
    std::vector<double> variances;
    for (std::size_t i = 0; i < instance.row_count(); ++i) {
      const double slack = prices.temperature / prices.multipliers[i];
      gradient[i] = instance.capacities()[i] + least_interior - moments.mean[i] - slack;
      variances.push_back(slack * slack);
    }
    const std::vector<double> whitening = moments.whitening(variances);
    direction.assign(height, 0);
    for (std::size_t i = 0; i < instance.row_count(); ++i) {
      const auto row = std::span(whitening).subspan(i * height, height);
      add_multiple(direction, -prices.temperature * dot(row, gradient), row);
    }
    return -dot(direction, gradient);
  }

  ClassPrices prices;
  Moments moments;
  double value = 0;
  std::vector<Index> drawn;  // of the last class
  std::vector<double> chances;
};

// Backtracks from a full step, or from most of the way to a multiplier of 0.
bool step_down(const Classes& classes, SmoothedDual& point, Monitor& monitor) {
  const double temperature = point.prices.temperature;
  std::vector<double> direction;
  const double fall = point.find_direction(classes.instance, direction);
  if (!std::isfinite(fall) || fall < 1e-3 * temperature) return false;
  double length = 1;
  for (std::size_t i = 0; i < direction.size(); ++i) {
    if (direction[i] >= 0) continue;
    length = std::min(length, -0.9 * point.prices.multipliers[i] / direction[i]);
  }
  for (int tries = 0; tries < 25 && !monitor.is_stopped(); ++tries, length /= 3) {
    std::vector<double> moved = point.prices.multipliers;
    add_multiple(moved, length, direction);
    SmoothedDual next(classes, temperature, std::move(moved), monitor);
    if (next.value <= point.value - (0.05 * length * fall)) {
      point = std::move(next);
      return true;
    }
  }
  return false;
}

}  // namespace

void Moments::add(const Instance& instance, std::span<const Index> items,
                  std::span<const double> chances, double sign) {
  if (items.size() == 1) {
    add_multiple(mean, sign, instance.weights(items.front()));
    return;
  }
  const std::size_t height = mean.size();
  std::vector<double> own(height);
  for (std::size_t k = 0; k < items.size(); ++k) {
    add_multiple(own, chances[k], instance.weights(items[k]));
  }
  add_multiple(mean, sign, own);
  std::vector<double> deviation;
  for (std::size_t k = 0; k < items.size(); ++k) {
    deviation = own;
    add_multiple(deviation, -1, instance.weights(items[k]));
    for (std::size_t i = 0; i < instance.row_count(); ++i) {
      add_multiple(std::span(covariance).subspan(i * height, height),
                   sign * chances[k] * deviation[i], deviation);
    }
  }
}

// Gram-Schmidt in the covariance's inner product.
std::vector<double> Moments::whitening(std::span<const double> diagonal) const {
  const std::size_t height = mean.size();
  std::vector<double> rows(diagonal.size() * height);
  for (std::size_t i = 0; i < diagonal.size(); ++i) {
    const auto row = std::span(rows).subspan(i * height, height);
    const auto products = std::span(covariance).subspan(i * height, height);
    const double whole = std::abs(products[i]) + diagonal[i];
    double rest = whole;
    row[i] = 1;
    for (std::size_t k = 0; k < i; ++k) {
      const auto earlier = std::span(rows).subspan(k * height, height);
      const double shared = dot(earlier, products);
      add_multiple(row, -shared, earlier);
      rest -= shared * shared;
    }
    const double scale = 1 / std::sqrt(std::max(rest, (1e-13 * whole) + 1e-100));
    for (double& number : row) number *= scale;
  }
  return rows;
}

ClassPrices price_classes(const Classes& classes, double temperature,
                          std::vector<double> multipliers, Monitor& monitor) {
  SmoothedDual point(classes, temperature, std::move(multipliers), monitor);
  for (int steps = 0; steps < 60; ++steps) {
    const bool is_cut_off = point.prices.bound * classes.instance.unit() <= monitor.cutoff();
    if (is_cut_off || !step_down(classes, point, monitor)) break;
  }
  return std::move(point.prices);
}

std::vector<ClassPrices> cool(const Classes& classes, Monitor& monitor) {
  const Instance& instance = classes.instance;
  std::vector<double> multipliers(instance.height());
  std::fill_n(multipliers.begin(), instance.row_count(), 0.1);
  std::vector<ClassPrices> path;
  ClassPrices best;
  for (int level = 0; level < 20; ++level) {
    ClassPrices prices =
        price_classes(classes, std::pow(3.0, -level), std::move(multipliers), monitor);
    const double gain = best.bound - prices.bound;
    if (level == 0 || gain > 0) best = prices;
    multipliers = prices.multipliers;
    prices.losses = std::vector<double>();
    path.push_back(std::move(prices));
    const bool is_close = level >= 8 && std::abs(gain) < 1e-7 * std::abs(best.bound);
    if (is_close || monitor.is_stopped() || best.bound * instance.unit() <= monitor.cutoff()) break;
  }
  path.push_back(std::move(best));
  return path;
}

}  // namespace normpack::kernels::mdkp
