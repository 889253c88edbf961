#include "algorithms/auto/fleet/search/plans.hpp"

#include <algorithm>
#include <memory>
#include <tuple>
#include <vector>

#include "model/bisection.hpp"

namespace normpack {
namespace {

void sort_by_density(const FleetModel& model, Plan& plan) {
  std::vector<std::tuple<double, Index, Index>> keyed;
  keyed.reserve(plan.size());
  for (const Pick pick : plan) {
    const Offer& offer = model.offer(pick);
    keyed.emplace_back(offer.size / offer.reward, pick.offer, pick.machine);
  }
  std::ranges::sort(keyed);
  for (std::size_t k = 0; k < plan.size(); ++k) {
    plan[k] = {.machine = std::get<2>(keyed[k]), .offer = std::get<1>(keyed[k])};
  }
}

}  // namespace

Plan take_in_order(const FleetModel& model, std::span<const Pick> picks, const Stop& stop) {
  std::vector<Index> left(model.supplies().begin(), model.supplies().end());
  std::vector<double> sizes(model.machine_count());
  std::vector<std::size_t> counts(model.machine_count());
  std::vector<std::unique_ptr<SystemState>> states(model.machine_count());
  std::size_t used = 0;
  Plan plan;
  for (const Pick pick : picks) {
    const Menu& menu = model.menu(pick.machine);
    const Offer& offer = menu.offers[pick.offer];
    std::size_t& count = counts[pick.machine];
    if (left[offer.kind] == 0 || count == menu.most_jobs ||
        (count == 0 && used == model.most_used()) ||
        sizes[pick.machine] + offer.size > model.capacity(pick.machine)) {
      continue;
    }
    if (!menu.is_uniform) {
      if (stop.requested()) break;
      std::unique_ptr<SystemState>& state = states[pick.machine];
      if (!state) state = make_state(*menu.system);
      if (!state->can_add(offer.position)) continue;
      state->add(offer.position);
    }
    if (count++ == 0) ++used;
    --left[offer.kind];
    sizes[pick.machine] += offer.size;
    plan.push_back(pick);
  }
  return plan;
}

Plan trimmed(Run& run, const FleetModel& model, Plan plan) {
  sort_by_density(model, plan);
  plan = take_in_order(model, plan, run.stop());
  const auto first = [&](std::size_t count) {
    return Plan(plan.begin(), plan.begin() + static_cast<std::ptrdiff_t>(count));
  };
  const auto fits = [&](std::size_t count) { return run.admits(model.sorted_loads(first(count))); };
  return first(longest_fitting(plan.size(), fits, [&] { return run.stop().requested(); }));
}

void offer_trimmed(Run& run, const FleetModel& model, const Plan& plan) {
  if (model.reward(plan) <= run.reward() || run.offer(model.solution(plan))) return;
  run.offer(model.solution(trimmed(run, model, plan)));
}

Plan densest_picks(const FleetModel& model) {
  Plan picks;
  picks.reserve(model.offer_count());
  for (Index machine = 0; machine < model.machine_count(); ++machine) {
    const auto offers = static_cast<Index>(model.menu(machine).offers.size());
    for (Index offer = 0; offer < offers; ++offer) picks.push_back({machine, offer});
  }
  sort_by_density(model, picks);
  return picks;
}

}  // namespace normpack
