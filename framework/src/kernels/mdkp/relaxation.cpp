#include "kernels/mdkp/relaxation.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <functional>
#include <utility>

#include "kernels/mdkp/dual_simplex.hpp"
#include "kernels/mdkp/lanes.hpp"

namespace normpack::kernels::mdkp {
namespace {

using KeyedItems = std::vector<std::pair<double, Index>>;

constexpr std::size_t sample_stride = 8;

void keep_least(KeyedItems& items, std::size_t count) {
  if (count >= items.size()) return;
  std::ranges::nth_element(items, items.begin() + static_cast<std::ptrdiff_t>(count));
  items.resize(count);
}

std::vector<Index> without_keys(const KeyedItems& keyed) {
  std::vector<Index> items;
  items.reserve(keyed.size());
  for (const auto& [key, item] : keyed) items.push_back(item);
  return items;
}

// A profit may have underflowed in scaling.
double relative_cost(const Relaxation& relaxation, Index item) {
  return relaxation.reduced_costs[item] / (relaxation.instance->profit(item) + 1e-300);
}

// Of every `stride`-th item, under that share of the capacities.
Relaxation at_multipliers(const Instance& instance, std::size_t stride,
                          std::vector<double> multipliers, Monitor& monitor) {
  Relaxation found{.instance = &instance,
                   .multipliers = std::move(multipliers),
                   .reduced_costs = std::vector<double>(instance.item_count()),
                   .base = {.slack = instance.capacities()}};
  for (double& slack : found.base.slack) slack /= static_cast<double>(stride);
  for (std::size_t next = 0; next < instance.item_count(); next += stride) {
    const auto item = static_cast<Index>(next);
    found.reduced_costs[item] = instance.reduced_cost(item, found.multipliers);
    if (found.is_in_base(item)) found.base.add(instance, item, 1);
  }
  found.bound = found.base.profit + dot(found.multipliers, found.base.slack) +
                instance.margin(found.multipliers);
  monitor.spend(instance.item_count() / stride * (8 + instance.height()));
  return found;
}

std::vector<Index> nearly_neutral(const Relaxation& guess, std::size_t stride, std::size_t count) {
  KeyedItems keyed;
  for (std::size_t next = 0; next < guess.reduced_costs.size(); next += stride) {
    const auto item = static_cast<Index>(next);
    keyed.emplace_back(std::abs(relative_cost(guess, item)), item);
  }
  keep_least(keyed, count);
  return without_keys(keyed);
}

bool agree_outside(const Relaxation& a, const Relaxation& b, std::span<const Index> free) {
  std::size_t changed = 0;
  for (Index item = 0; item < a.reduced_costs.size(); ++item) {
    changed += static_cast<std::size_t>(a.is_in_base(item) != b.is_in_base(item));
  }
  return std::cmp_equal(changed, std::ranges::count_if(free, [&](Index item) {
                          return a.is_in_base(item) != b.is_in_base(item);
                        }));
}

Relaxation sift(const Instance& instance, std::size_t stride, Monitor& monitor) {
  const std::size_t items = (instance.item_count() + stride - 1) / stride;
  std::size_t count = std::max(items / 16, 200 + (20 * instance.row_count()));
  if (items <= 4 * count) count = items;
  std::vector<double> multipliers =
      count < items ? sift(instance, stride * sample_stride, monitor).multipliers
                    : std::vector<double>(instance.height());
  Relaxation best = at_multipliers(instance, stride, multipliers, monitor);
  DualSimplex simplex;
  for (bool is_done = false; !is_done && !monitor.is_stopped(); count *= 2) {
    const std::vector<Index> free = nearly_neutral(best, stride, count);
    Totals fixed = best.base;
    for (const Index item : free) {
      if (best.is_in_base(item)) fixed.add(instance, item, -1);
    }
    monitor.spend((20 * items) + (3 * free.size() * instance.height()));
    simplex.reset(instance, free, fixed, {});
    const bool is_optimal = simplex.solve(-1, monitor) == DualSimplex::Status::optimal;
    simplex.get_multipliers(multipliers);
    Relaxation next = at_multipliers(instance, stride, multipliers, monitor);
    is_done = count >= items || (is_optimal && agree_outside(best, next, free));
    if (next.bound < best.bound) best = std::move(next);
  }
  return best;
}

}  // namespace

std::vector<Index> Relaxation::flipped(std::span<const Index> items) const {
  std::vector<bool> is_listed(reduced_costs.size());
  for (const Index item : items) is_listed[item] = true;
  std::vector<Index> found;
  for (Index item = 0; item < is_listed.size(); ++item) {
    if (is_listed[item] != is_in_base(item)) found.push_back(item);
  }
  return found;
}

std::vector<Index> Relaxation::core(std::size_t count, Monitor& monitor,
                                    std::span<const Index> rows) const {
  const double gap = bound - (monitor.cutoff() / instance->unit());
  KeyedItems keyed;
  for (Index item = 0; item < reduced_costs.size(); ++item) {
    const double cost = std::abs(reduced_costs[item]);
    if (cost < gap && (rows.empty() || instance->meets(item, rows))) keyed.emplace_back(cost, item);
  }
  monitor.spend((2 * reduced_costs.size()) + (15 * keyed.size()));
  keep_least(keyed, count);
  std::ranges::sort(keyed);
  monitor.spend(40 * keyed.size());
  return without_keys(keyed);
}

Relaxation relax(const Instance& instance, Monitor& monitor) { return sift(instance, 1, monitor); }

void pack_greedily(const Relaxation& relaxation, Monitor& monitor) {
  const Instance& instance = *relaxation.instance;
  KeyedItems order;
  for (Index item = 0; item < instance.item_count(); ++item) {
    order.emplace_back(-relative_cost(relaxation, item), item);
  }
  std::ranges::sort(order);
  std::vector<double> slack = instance.capacities();
  std::vector<Index> flips;
  for (const auto& [key, item] : order) {
    const bool fits = std::ranges::equal(instance.weights(item), slack, std::less_equal{});
    if (fits) add_multiple(slack, -1, instance.weights(item));
    if (fits != relaxation.is_in_base(item)) flips.push_back(item);
  }
  monitor.spend(order.size() * ((6 * std::bit_width(order.size())) + instance.height()));
  monitor.offer(relaxation.flipped(flips));
}

}  // namespace normpack::kernels::mdkp
