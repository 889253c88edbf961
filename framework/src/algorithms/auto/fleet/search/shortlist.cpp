#include "algorithms/auto/fleet/search/shortlist.hpp"

#include <algorithm>
#include <numeric>

namespace normpack {

Shortlist::Shortlist(const FleetModel& model, const Guide& guide, double breadth)
    : by_menu(model.menus().size()), kind_starts(model.supplies().size() + 2) {
  const auto menus = std::span(guide.open).first(model.shares_menu() ? 1 : guide.open.size());
  const auto for_each_offer = [&](const auto& visit) {
    for (const Index machine : menus) {
      const std::vector<Offer>& offers = model.menu(machine).offers;
      const std::vector<double>& profits = guide.profits[model.menu_number(machine)];
      for (Index offer = 0; offer < offers.size(); ++offer) {
        visit(Pick{machine, offer}, offers[offer], profits[offer]);
      }
    }
  };

  // Leaving a job out is a choice with no profit.
  std::vector<double> best(model.supplies().size());
  for_each_offer([&](Pick, const Offer& offer, double profit) {
    best[offer.kind] = std::max(best[offer.kind], profit);
  });
  std::vector<double> regrets;
  std::size_t served = 0;
  for_each_offer([&](Pick, const Offer& offer, double profit) {
    const bool is_best = profit == best[offer.kind];
    served += is_best ? 1 : 0;
    regrets.push_back(is_best ? profit : best[offer.kind] - profit);
  });
  if (regrets.empty()) return;
  const auto quantile = [&](double count) {
    const auto rank = std::min(regrets.size() - 1, static_cast<std::size_t>(count));
    std::ranges::nth_element(regrets, regrets.begin() + static_cast<std::ptrdiff_t>(rank));
    return regrets[rank];
  };
  const auto choices = static_cast<double>(served + (2 * guide.open.size()) + 20);
  const double window = quantile(breadth * choices);
  typical_regret = quantile(std::min(choices, static_cast<double>(regrets.size())) / 2);

  for_each_offer([&](Pick pick, const Offer& offer, double profit) {
    if (best[offer.kind] - profit > window) return;
    by_menu[model.menu_number(pick.machine)].push_back(Spot::of(model, pick));
    ++kind_starts[offer.kind + 2];
  });
  std::partial_sum(kind_starts.begin(), kind_starts.end(), kind_starts.begin());
  by_kind.resize(kind_starts.back());
  for (const std::vector<Spot>& spots : by_menu) {
    for (const Spot& spot : spots) by_kind[kind_starts[spot.kind + 1]++] = spot;
  }
  for (Index kind = 0; kind < best.size(); ++kind) {
    const std::span<const Spot> spots = of_kind(kind);
    if (model.shares_menu() || spots.size() > 1 || best[kind] <= window) {
      contested.insert(contested.end(), spots.begin(), spots.end());
    }
  }
}

}  // namespace normpack
