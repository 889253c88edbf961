#include "auto/fleet/search/fractional_solution.hpp"

#include <algorithm>
#include <tuple>
#include <utility>

#include "auto/fleet/search/plans.hpp"

namespace normpack::automatic {
namespace {

std::vector<double> list_profits(const FleetDual& fleet, Index machine, double size_multiplier,
                                 std::span<const double> multipliers) {
  const EligibleJobs& eligible = fleet.model->eligible(machine);
  std::vector<double> profits;
  profits.reserve(eligible.jobs.size());
  for (const EligibleJob& job : eligible.jobs)
    profits.push_back(job.reward - (size_multiplier * job.size));
  for (std::size_t row = 0; row < eligible.rows.size(); ++row) {
    const double multiplier = multipliers[fleet.layout.system_row(machine, row)];
    for (const Index job : eligible.rows[row].items) profits[job] -= multiplier;
  }
  return profits;
}

Plan likeliest_picks(const OpenChoices& choices, const PrimalAverage& mean,
                     const std::vector<Index>& open) {
  std::vector<std::tuple<double, Index, Index>> shares;
  for (std::size_t group = 0; group < choices.groups.size(); ++group) {
    const Index machine = choices.groups[group].machines.front();
    if (!std::ranges::binary_search(open, machine)) continue;
    const PrimalAverage::Machine& own = mean.groups[group];
    for (const Index job : choices.groups[group].jobs) {
      if (own.copies[job] <= 0.25 * own.open) continue;
      shares.emplace_back(-own.copies[job] / own.open, machine, job);
    }
  }
  std::ranges::sort(shares);
  Plan picks;
  picks.reserve(shares.size());
  for (const auto& [share, machine, job] : shares) picks.push_back({machine, job});
  return picks;
}

}  // namespace

FractionalSolution fractional_solution_of(const FleetRelaxation& relaxation,
                                          const Subproblem& subproblem, const Descent& descent,
                                          const Stop& stop) {
  const FleetDual& fleet = relaxation.fleet();
  const FleetModel& model = *fleet.model;
  const OpenChoices& choices = relaxation.choices();
  FractionalSolution fractional{.subproblem = subproblem,
                                .multipliers = descent.multipliers,
                                .bound = descent.bound,
                                .step_work = descent.step_work};
  fractional.loads.resize(model.machine_count());
  fractional.size_multipliers.resize(model.machine_count());
  const auto row_multipliers = fleet.layout.rows(descent.multipliers);
  fractional.row_multipliers.assign(row_multipliers.begin(), row_multipliers.end());

  fractional.thresholds.assign(model.most_used(), -1);
  for (std::size_t level = 0; level < subproblem.thresholds.size(); ++level) {
    const LoadRange& range = subproblem.thresholds[level];
    if (range.low == range.high) fractional.thresholds[fleet.levels.counts[level] - 1] = range.low;
  }

  std::vector<std::pair<double, Index>> likeliest;
  double mean_multiplier = 0;
  for (std::size_t group = 0; group < choices.groups.size(); ++group) {
    const PrimalAverage::Machine& own = descent.mean.groups[group];
    for (const Index machine : choices.groups[group].machines) {
      likeliest.emplace_back(choices.groups[group].site == Site::open ? -2 : -own.open, machine);
      fractional.size_multipliers[machine] = own.size_multiplier;
      fractional.loads[machine] = own.load;
      mean_multiplier += own.size_multiplier / static_cast<double>(model.machine_count());
    }
  }
  std::ranges::sort(likeliest);
  for (std::size_t k = 0; k < likeliest.size(); ++k) {
    if (k < model.most_used()) fractional.open.push_back(likeliest[k].second);
    if (k >= model.most_used()) fractional.loads[likeliest[k].second] = 0;
  }
  std::ranges::sort(fractional.open);

  for (Index list = 0; list < model.job_lists().size(); ++list) {
    const double multiplier =
        model.shares_job_list() ? mean_multiplier : fractional.size_multipliers[list];
    fractional.profits.push_back(list_profits(fleet, list, multiplier, descent.multipliers));
  }
  if (model.shares_job_list()) return fractional;
  Plan picks = likeliest_picks(choices, descent.mean, fractional.open);
  picks.insert(picks.begin(), subproblem.fixed.begin(), subproblem.fixed.end());
  fractional.rounded = take_in_order(model, picks, stop);
  return fractional;
}

}  // namespace normpack::automatic
