#include "auto/fleet/search/dive.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>
#include <utility>

#include "auto/fleet/search/plans.hpp"

namespace normpack::automatic {

Dive::Dive(Run& run, const FleetDual& fleet, const FractionalSolution& from, std::size_t steps,
           base::QuickRandom& random)
    : run_(&run),
      fleet_(&fleet),
      model_(fleet.model),
      subproblem_(from.subproblem),
      multipliers_(from.multipliers),
      bound_(from.bound),
      steps_(steps),
      random_(&random) {}

void Dive::swap_a_site(std::vector<Index> open) {
  subproblem_.fixed.clear();
  std::ranges::fill(subproblem_.banned, std::vector<bool>());
  std::ranges::fill(subproblem_.sites, Site::undecided);
  const std::size_t freed = std::min<std::size_t>(open.size(), 1 + random_->below(4));
  for (std::size_t k = 0; k < open.size(); ++k) {
    std::swap(open[k], open[k + random_->below(open.size() - k)]);
    if (k == 0) subproblem_.sites[open[k]] = Site::closed;
    if (k >= freed) subproblem_.sites[open[k]] = Site::open;
  }
}

Descent Dive::solve_dual(FleetRelaxation& relaxation, std::size_t steps, double reach) {
  DescentPlan plan = plan_descent(*run_, *model_, bound_, steps, reach);
  plan.ends_at_gap = false;
  parallel::Worker serial(*run_);
  Descent descent = descend(serial, relaxation, multipliers_, plan);
  work_ += relaxation.work();
  multipliers_ = descent.multipliers;
  return descent;
}

std::optional<FractionalSolution> Dive::fix_sites_and_thresholds() {
  while (subproblem_.propagate_sites(*model_)) {
    FleetRelaxation relaxation(*fleet_, subproblem_);
    const Descent descent = solve_dual(relaxation, steps_, 0.5);
    if (run_->stop().requested() || run_->closes_gap(descent.bound)) break;
    FractionalSolution fractional =
        fractional_solution_of(relaxation, subproblem_, descent, run_->stop());
    const bool has_opened = open_likeliest(relaxation.choices(), descent.mean);
    if (!tighten_thresholds(descent.mean) && !has_opened) return fractional;
  }
  return std::nullopt;
}

bool Dive::open_likeliest(const OpenChoices& choices, const PrimalAverage& mean) {
  std::vector<std::pair<double, Index>> likeliest;
  std::size_t places = model_->most_used();
  for (std::size_t group = 0; group < choices.groups.size(); ++group) {
    if (choices.groups[group].site == Site::open) {
      places -= choices.groups[group].machines.size();
    } else {
      const double score = 1 - mean.groups[group].open;
      likeliest.emplace_back(score * (0.5 + random_->fraction()),
                             choices.groups[group].machines.front());
    }
  }
  std::ranges::sort(likeliest);
  for (std::size_t k = 0; k < places; ++k) {
    if (3 * k < places || likeliest[k].first < 0.05)
      subproblem_.sites[likeliest[k].second] = Site::open;
  }
  return places > 0;
}

bool Dive::tighten_thresholds(const PrimalAverage& mean) {
  bool has_tightened = false;
  for (std::size_t level = 0; level < mean.thresholds.size(); ++level) {
    LoadRange& range = subproblem_.thresholds[level];
    if (range.low == range.high) continue;
    has_tightened = true;
    const double middle = std::clamp(mean.thresholds[level], range.low, range.high);
    if (range.high - range.low > 0.05 * middle && range.is_wide(*model_)) {
      range = {.low = middle - ((middle - range.low) / 4),
               .high = middle + ((range.high - middle) / 4)};
      continue;
    }
    const auto [below, above] = model_->loads_around(middle);
    range.low = range.high = middle - below < above - middle ? below : above;
  }
  return has_tightened;
}

Plan Dive::fix_jobs() {
  while (!run_->stop().requested()) {
    FleetRelaxation relaxation(*fleet_, subproblem_);
    if (relaxation.choices().empty()) break;
    const Descent descent = solve_dual(relaxation, steps_, 0.3);
    if (run_->stop().requested()) break;
    if (!fix_likeliest_picks(relaxation.choices(), descent.mean)) break;
  }
  return subproblem_.fixed;
}

bool Dive::fix_likeliest_picks(const OpenChoices& choices, const PrimalAverage& mean) {
  std::vector<std::tuple<double, Index, Index>> scored;
  double undecided = 0;
  constexpr double sure = 0.99;
  for (std::size_t group = 0; group < choices.groups.size(); ++group) {
    for (const Index job : choices.groups[group].jobs) {
      const double share = mean.groups[group].copies[job];
      if (share < 0.05) continue;
      undecided += share < sure ? share : 0;
      const double score = share < sure ? 1 - share + (0.05 * random_->fraction()) : 0;
      scored.emplace_back(score, choices.groups[group].machines.front(), job);
    }
  }
  std::ranges::sort(scored);
  Plan picks = subproblem_.fixed;
  double guesses = 1 + (0.12 * undecided);
  for (const auto& [score, machine, job] : scored) {
    if (score > 0 && --guesses < 0) break;
    picks.push_back({machine, job});
  }
  picks = take_in_order(*model_, picks, run_->stop());
  const bool has_grown = picks.size() > subproblem_.fixed.size();
  subproblem_.fixed = std::move(picks);
  return has_grown;
}

}  // namespace normpack::automatic
