#include "auto/mdkp/threshold_search.hpp"

#include <algorithm>
#include <cmath>

#include "auto/effort.hpp"
#include "auto/heuristics/tangent_rows.hpp"
#include "auto/mdkp/group_capacities.hpp"
#include "kernels/mdkp/tabu.hpp"

namespace normpack::automatic {

void ThresholdSearch::step() {
  // Another task's incumbent is tried at its own thresholds first.
  const bool is_news = run_->reward() > known_reward_;
  std::vector<Index> columns =
      is_news || is_stuck_ ? rows_->columns(run_->best()) : monitor_.best();
  const bool perturbs = is_stuck_ && !is_news;
  monitor_.clear();
  if (!perturbs) monitor_.offer(columns);
  const double before = monitor_.reward();

  const std::vector<kernels::mdkp::Row> rows = rows_at(columns, perturbs);
  if (std::ranges::all_of(rows, [](const auto& row) { return row.capacity >= 0; })) solve(rows);
  // A climb that would take many more such steps to reach the incumbent is given up.
  constexpr double most_steps_behind = 10;
  const double gain = monitor_.reward() - before;
  is_stuck_ = gain <= 0 || monitor_.reward() + (most_steps_behind * gain) < run_->reward();
  monitor_.offer_to_run();
  known_reward_ = run_->reward();
  monitor_.flush();
}

// Scaling a profile by s moves the threshold of Top_k to the solution's (k / s)-th largest entry.
// The scale changes along the ranks, and its spread is anything from slight to large.
std::vector<kernels::mdkp::Row> ThresholdSearch::rows_at(const std::vector<Index>& columns,
                                                         bool perturbs) {
  std::vector<kernels::mdkp::Row> rows = rows_->rows;
  const double spread = perturbs ? 1.5 * std::pow(0.01, random_.fraction()) : 0;
  const auto random_scale = [&] { return std::exp(spread * ((2 * random_.fraction()) - 1)); };
  for (const auto& [candidates, row] : rows_->ordered) {
    std::vector<double> profile = profile_of(candidates, candidates.ranks({columns}));
    const double first = random_scale();
    const double last = random_scale();
    const double count = std::max(profile.back(), 1.0);
    for (double& taken : profile) taken *= first + ((last - first) * taken / count);
    const presolve::BudgetRow tangent = tangent_row(candidates, row, profile);
    rows.push_back(rows_->dense(candidates.items, tangent.costs, tangent.capacity));
  }
  add_group_rows(columns, perturbs, rows);
  monitor_.spend(2000 + (5 * rows_->bytes()));
  return rows;
}

// Noise in the multipliers lets even a group with none have its turn.
void ThresholdSearch::add_group_rows(const std::vector<Index>& columns, bool perturbs,
                                     std::vector<kernels::mdkp::Row>& rows) {
  for (const KnapsackRows::Grouped& norm : rows_->grouped) {
    std::vector<double> capacities = group_totals(norm, columns);
    raise_capacities(norm, capacities);
    if (perturbs) {
      const auto own = std::span(multipliers_).subspan(rows.size(), capacities.size());
      const double noise =
          10 * (std::ranges::max(own) + 1e-100) * std::pow(0.001, random_.fraction());
      std::vector<double> noisy(own.begin(), own.end());
      for (double& multiplier : noisy) multiplier += noise * std::pow(random_.fraction(), 8);
      move_capacities(norm, noisy, std::pow(0.003, random_.fraction()), capacities);
      raise_capacities(norm, capacities);
    }
    for (std::size_t group = 0; group < capacities.size(); ++group) {
      const presolve::Candidates& members = norm.groups[group];
      rows.push_back(rows_->dense(members.items, members.sizes, capacities[group]));
    }
  }
}

void ThresholdSearch::solve(const std::vector<kernels::mdkp::Row>& rows) {
  namespace mdkp = kernels::mdkp;
  const mdkp::Instance instance(rows_->rewards, rows);
  const mdkp::Relaxation relaxation = mdkp::relax(instance, monitor_);
  if (monitor_.reward() >= run_->reward() * (1 - 1e-9)) {
    for (std::size_t i = 0; i < rows.size(); ++i) {
      multipliers_[i] = relaxation.multipliers[i] * instance.scale(i);
    }
  }
  mdkp::pack_greedily(relaxation, monitor_);
  const bool is_promising = run_->can_improve(relaxation.bound * instance.unit());
  const std::uint64_t work = effort::mdkp_threshold_work / (is_promising ? 1 : 8);
  mdkp::search_with_tabu(relaxation, {}, std::nullopt, work, random_, monitor_);
  if (is_promising) polish(relaxation);
}

// It grows more patient as the search goes on, so that the first thresholds move quickly.
void ThresholdSearch::polish(const kernels::mdkp::Relaxation& relaxation) {
  const std::uint64_t patience = std::min(
      effort::mdkp_threshold_patience, 1 + (monitor_.work() / (10 * effort::mdkp_threshold_work)));
  for (std::uint64_t failures = 0; failures < patience && !monitor_.is_stopped();) {
    const double before = monitor_.reward();
    neighbourhoods_.improve(relaxation, std::vector(monitor_.best()), effort::mdkp_threshold_work,
                            monitor_);
    failures = monitor_.reward() > before ? 0 : failures + 1;
  }
}

}  // namespace normpack::automatic
