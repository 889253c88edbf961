#include "algorithms/auto/fleet/scheduling/fluid_start.hpp"

#include <algorithm>
#include <functional>

#include "algorithms/auto/fleet/scheduling/fluid_loads.hpp"
#include "algorithms/auto/fleet/scheduling/packing.hpp"
#include "algorithms/auto/fleet/search/plans.hpp"
#include "run/time_left.hpp"

namespace normpack {
namespace {

// Of the first job that does not fit, the densest going first; 0 if all do.
double last_density(const FleetModel& model, double room) {
  std::vector<Offer> offers = model.menu(0).offers;
  std::ranges::sort(offers, {}, [](const Offer& offer) { return offer.size / offer.reward; });
  for (const Offer& offer : offers) {
    room -= offer.size * model.supplies()[offer.kind];
    if (room < 0) return offer.reward / offer.size;
  }
  return 0;
}

}  // namespace

void start_from_fluid(Run& run, const FleetModel& model, LoadRows& rows, CutKind kind) {
  FluidLoads fluid = fluid_loads(model, rows.rows(), run.stop());
  constexpr int most_rounds = 8;
  for (int round = 0; round < most_rounds && !rows.unmodelled().empty(); ++round) {
    if (!rows.add_cuts(run, model.highest_loads(fluid.loads), kind, 1e-3)) break;
    fluid = fluid_loads(model, rows.rows(), run.stop());
  }
  if (kind == CutKind::valid) run.tighten_bound(choose_pooled(run, model, fluid.most_size).bound);
  if (must_drop_everything(run)) return;
  offer_trimmed(run, model, pack_for_loads(run, model, fluid.loads, run.options().seed));
}

std::vector<double> fluid_prices(const PricedFleet& fleet, const Stop& stop) {
  const FleetModel& model = *fleet.model;
  const FluidLoads fluid = fluid_loads(model, fleet.rows, stop);
  const double density = last_density(model, fluid.most_size);
  std::vector<double> prices(fleet.layout.size());
  for (const Offer& offer : model.menu(0).offers) {
    prices[offer.kind] = std::max(0.0, offer.reward - (density * offer.size));
  }
  for (std::size_t row = 0; row < fleet.rows.size(); ++row) {
    prices[fleet.layout.row(row)] = density * fluid.row_prices[row];
  }
  return prices;
}

}  // namespace normpack
