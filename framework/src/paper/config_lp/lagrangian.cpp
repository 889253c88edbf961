#include "paper/config_lp/lagrangian.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "kernels/multipliers/polyak.hpp"

namespace normpack::paper {
namespace {

using Worth = double PricedConfiguration::*;

// For each class, the most that a machine left out of it would gain by moving up from the next
// class. With one class this is the best price.
std::vector<double> marginal_class_prices(const Layout& layout, const PricedLayout& priced,
                                          Worth worth) {
  std::vector<std::vector<double>> gains(layout.classes.size());
  for (std::size_t k = 0; k < layout.openings.size(); ++k) {
    const std::optional<Index> load_class = layout.openings[k].load_class;
    if (!load_class) continue;
    const double below = *load_class + 1 < gains.size() ? priced.best[k + 1].*worth : 0;
    gains[*load_class].push_back(priced.best[k].*worth - below);
  }
  std::vector<double> prices(gains.size());
  for (std::size_t load_class = 0; load_class < gains.size(); ++load_class) {
    const std::size_t room = layout.classes[load_class].planned;
    if (room >= gains[load_class].size()) continue;
    std::ranges::sort(gains[load_class], std::greater{});
    prices[load_class] = std::max(0.0, gains[load_class][room]);
  }
  return prices;
}

struct ChosenOpenings {
  double value = 0;
  std::vector<Index> openings;
};

ChosenOpenings choose_openings(const Layout& layout, const PricedLayout& priced, Worth worth,
                               std::vector<double> class_prices) {
  ChosenOpenings choices;
  choices.value = std::accumulate(priced.job_prices.begin(), priced.job_prices.end(), 0.0);
  for (std::size_t load_class = 0; load_class < class_prices.size(); ++load_class) {
    choices.value +=
        class_prices[load_class] * static_cast<double>(layout.classes[load_class].planned);
  }
  // A machine counts towards the limits of its own class and the later ones.
  std::partial_sum(class_prices.rbegin(), class_prices.rend(), class_prices.rbegin());
  const auto gain_of = [&](Index k) {
    const std::optional<Index> load_class = layout.openings[k].load_class;
    return priced.best[k].*worth - (load_class ? class_prices[*load_class] : 0);
  };
  for (Index k = 0; k < layout.openings.size();) {
    const Index machine = layout.openings[k].machine;
    Index best = k;
    for (; k < layout.openings.size() && layout.openings[k].machine == machine; ++k) {
      if (gain_of(k) >= gain_of(best)) best = k;
    }
    if (gain_of(best) <= 0 && layout.openings[best].load_class) continue;
    choices.value += gain_of(best);
    choices.openings.push_back(best);
  }
  return choices;
}

// Writes the subgradient: 1 less the times that each job is chosen. Returns what the chosen
// configurations earn if each job counts only where it earns most.
double measure_slacks(const presolve::Pairs& pairs, const PricedLayout& priced,
                      std::vector<double>& slacks) {
  std::vector<double> earned(slacks.size());
  std::ranges::fill(slacks, 1);
  for (const Index opening : priced.chosen) {
    for (const Index number : priced.best[opening].pairs) {
      const presolve::Pair& pair = pairs.all[number];
      --slacks[pair.job];
      earned[pair.job] = std::max(earned[pair.job], pair.reward);
    }
  }
  return std::accumulate(earned.begin(), earned.end(), 0.0);
}

}  // namespace

PricedLayout price_layout(Pricer& pricer, const Layout& layout, std::vector<double> job_prices,
                          std::span<const double> class_prices) {
  PricedLayout priced;
  priced.job_prices = std::move(job_prices);
  priced.best = pricer.best_for_each(layout.openings, priced.job_prices);
  constexpr Worth found = &PricedConfiguration::surplus;
  ChosenOpenings choices =
      choose_openings(layout, priced, found, marginal_class_prices(layout, priced, found));
  priced.estimate = choices.value;
  priced.chosen = std::move(choices.openings);

  const auto bound_at = [&](std::vector<double> prices, double scale) {
    constexpr double rounding_margin = 1e-10;
    for (double& price : prices) price *= scale;
    const ChosenOpenings best =
        choose_openings(layout, priced, &PricedConfiguration::bound, prices);
    priced.bound = std::min(priced.bound, best.value * (1 + rounding_margin));
  };
  bound_at(marginal_class_prices(layout, priced, &PricedConfiguration::bound), 1);
  if (class_prices.empty()) return priced;
  // Scaled by the oracle's factor, an LP's final prices bound it within that factor.
  for (const double scale : {1.0, pricer.factor()}) {
    bound_at({class_prices.begin(), class_prices.end()}, scale);
  }
  return priced;
}

PricedLayout descend_prices(Pricer& pricer, const Layout& layout,
                            const std::vector<double>& job_prices,
                            const std::function<bool(const PricedLayout&)>& goes_on) {
  kernels::Polyak method(job_prices);
  PricedLayout least;
  std::vector<double> slacks(job_prices.size());
  for (double target = 0;;) {
    PricedLayout priced = price_layout(pricer, layout, method.point());
    if (pricer.run().stop().requested()) return least.best.empty() ? priced : least;
    least.bound = priced.bound = std::min(least.bound, priced.bound);
    if (priced.estimate < least.estimate) least = priced;
    target = std::max(target, measure_slacks(pricer.pairs(), priced, slacks));
    const bool has_moved = method.observe(
        {.value = priced.estimate, .subgradient = slacks, .gap = least.estimate - target});
    if (!goes_on(priced) || !has_moved) return least;
  }
}

}  // namespace normpack::paper
