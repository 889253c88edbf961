#include "auto/minimum/loads/bins.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>
#include <utility>

#include "auto/general/constraints.hpp"
#include "auto/minimum/lower_bound.hpp"
#include "auto/minimum/rents.hpp"
#include "normpack/toolkit/compensated_sum.hpp"

namespace normpack::automatic {

std::optional<Bins> Bins::of(model::Model model, const presolve::Domains& domains,
                             const model::VectorBudget* more) {
  const auto is_pinned = [](Index pin) { return pin != presolve::Domains::anywhere; };
  if (!only_serves_all(model, domains) || !domains.takes_any_job() ||
      std::ranges::any_of(domains.pins, is_pinned)) {
    return std::nullopt;
  }
  if (more != nullptr) model.budgets.push_back(*more);
  model.minimised.clear();
  model.rules.clear();
  const Constraints constraints(model);
  const std::size_t jobs = model.problem->sizes.size();
  const std::size_t machines = model.problem->fleet->machines.size();
  const std::size_t count = constraints.vectors.size();
  if (!constraints.is_complete || count == 0 || jobs == 0) return std::nullopt;
  Bins bins{count, std::vector<double>(count * jobs), std::vector<double>(count * machines), {}};
  for (std::size_t r = 0; r < count; ++r) {
    const NumberedVector& vector = constraints.vectors[r];
    const View& view = model.vectors[vector.number];
    if (!vector.limits.empty() || view.over != View::Over::machines ||
        !view.machine_groups.empty() || !view.item_parts.empty() || !view.counts_on.empty()) {
      return std::nullopt;
    }
    for (std::size_t job = 0; job < jobs; ++job) bins.sizes[(job * count) + r] = view.sizes[job];
    const double ample = 2 * std::reduce(view.sizes.begin(), view.sizes.end());
    double most = 0;
    for (Index i = 0; i < machines; ++i) {
      const NumberedVector::Entry& entry = vector.entries[vector.entry_of(0, i)];
      const double room = entry.capacity - entry.base + (1e-14 * entry.capacity);
      most = std::max(most, bins.rooms[(i * count) + r] = std::clamp(room, 0.0, ample));
    }
    bins.scales.push_back(std::isnormal(most) ? 1 / most : 1);
  }
  return bins;
}

double Bins::volume(std::span<const double> amounts) const {
  return std::inner_product(amounts.begin(), amounts.end(), scales.begin(), 0.0);
}

// So that it takes linear time, it tries only the bins that were opened last.
std::vector<Index> Bins::first_fit(std::span<const Index> order) const {
  const std::size_t window = std::max<std::size_t>(64, 50'000'000 / sizes.size());
  std::vector<std::pair<double, Index>> falling;
  falling.reserve(job_count());
  for (Index job = 0; job < job_count(); ++job) falling.emplace_back(-volume(size_of(job)), job);
  std::ranges::sort(falling);
  std::vector<double> left = rooms;
  std::vector<Index> bin_of(job_count());
  std::size_t opened = 0;
  for (const auto& [key, job] : falling) {
    const auto left_in = [&](Index bin) {
      return std::span(left).subspan(bin * resources, resources);
    };
    const auto has_room = [&, job = job](Index bin) {
      return std::ranges::equal(size_of(job), left_in(bin), std::less_equal{});
    };
    const auto found =
        std::find_if(order.begin() + static_cast<std::ptrdiff_t>(opened - std::min(opened, window)),
                     order.end() - 1, has_room);
    opened = std::max(opened, static_cast<std::size_t>(found - order.begin()));
    bin_of[job] = *found;
    std::ranges::transform(left_in(*found), size_of(job), left_in(*found).begin(), std::minus{});
  }
  return bin_of;
}

double Bins::volume_bound(std::span<const double> costs) const {
  double bound = 0;
  for (std::size_t r = 0; r < resources; ++r) {
    CompensatedSum needed;
    for (Index job = 0; job < job_count(); ++job) needed.add(size_of(job)[r] * (1 - 1e-12));
    std::vector<std::pair<double, Index>> cheapest;
    for (Index bin = 0; bin < bin_count(); ++bin) {
      if (room_of(bin)[r] > 0) cheapest.emplace_back(costs[bin] / room_of(bin)[r], bin);
    }
    std::ranges::sort(cheapest);
    CompensatedSum paid;
    for (const auto& [price, bin] : cheapest) {
      const double taken = std::clamp(needed.value(), 0.0, room_of(bin)[r]);
      paid.add(price * taken);
      needed.add(-room_of(bin)[r]);
    }
    bound = std::max(bound, needed.value() > 0 ? HUGE_VAL : paid.value());
  }
  return bound;
}

std::optional<std::vector<double>> costs_of_use(const model::Model& model) {
  std::vector<double> costs(model.problem->fleet->machines.size());
  const auto is_rent = [&](const model::ObjectiveTerm& term) {
    return term.weight == 0 || add_rents(model, term, costs);
  };
  if (!std::ranges::all_of(model.minimised, is_rent) || !model.kept_open.empty())
    return std::nullopt;
  return costs;
}

}  // namespace normpack::automatic
