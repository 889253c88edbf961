#include "auto/system/system_bound.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <utility>

#include "auto/effort.hpp"
#include "auto/heuristics/tangent_rows.hpp"
#include "auto/system/system_multipliers.hpp"
#include "kernels/multipliers/bundle.hpp"

namespace normpack::automatic {
namespace {

// For each multiplier, budgets first, the Euclidean norm of its column of charges.
std::vector<double> multiplier_scales(const Relaxation& relaxation, const SystemModel& model,
                                      std::span<const Index> typical) {
  const presolve::Candidates& candidates = model.candidates();
  const std::vector<double> profile = profile_of(candidates, typical);
  std::vector<double> scales;
  for (const presolve::BudgetRow& row : relaxation.rows()) {
    double squares = 0;
    for (const double cost : tangent_row(candidates, row, profile).costs) {
      squares += (cost / row.capacity) * (cost / row.capacity);
    }
    const double length =
        std::sqrt(std::clamp(squares, 0.1 / static_cast<double>(candidates.count()), 1e6));
    // An ordered row's multiplier moves far as branching restricts the profile: longer steps.
    scales.push_back(row.is_ordered() ? 0.2 * length : length);
  }
  for (const double reach : system_multiplier_reach(model)) scales.push_back(std::sqrt(reach));
  return scales;
}

// Whether the last steps closed a fair part of the distance to the cutoff.
bool still_falls(std::span<const double> bounds, std::size_t steps, double cutoff) {
  return bounds[bounds.size() - 1 - steps] - bounds.back() > 0.12 * (bounds.back() - cutoff);
}

// Systematic sampling: a few columns, drawn at even steps through the shares, stand for all.
void keep_sample(std::vector<Column>& columns, std::span<const double> shares) {
  constexpr double sample_size = 24;
  std::vector<Column> sample;
  double passed = 0;
  for (std::size_t i = 0; i < shares.size(); ++i) {
    const double before = std::round(passed * sample_size);
    passed += shares[i];
    columns[i].share = (std::round(passed * sample_size) - before) / sample_size;
    if (columns[i].share > 0) sample.push_back(std::move(columns[i]));
  }
  if (sample.empty()) {
    sample.push_back(std::move(columns.back()));
    sample.back().share = 1;
  }
  columns = std::move(sample);
}

}  // namespace

RegionBound bound_with_system(const Relaxation& relaxation, const SystemModel& model,
                              const Region& region, Pass pass, Multipliers start,
                              std::span<const Index> typical, double cutoff, const Stop& stop) {
  const std::size_t budgets = relaxation.rows().size();
  const std::vector<double> scales = multiplier_scales(relaxation, model, typical);
  std::vector<double> point = std::move(start.budgets);
  point.resize(budgets);
  const std::vector<double> rest = start.system ? *start.system : first_system_multipliers(model);
  point.insert(point.end(), rest.begin(), rest.end());
  point.resize(scales.size());
  for (std::size_t i = 0; i < point.size(); ++i) point[i] *= scales[i];
  kernels::Bundle bundle(point);

  const std::size_t count = model.candidates().count();
  const std::uint64_t step_work =
      relaxation.work_of(pass, region) + kernels::Bundle::step_work(scales.size()) +
      (2 * model.entry_count()) + (count * model.unlisted_work(typical.size()));
  const std::size_t enough_steps = 10 + (2 * count);
  const std::size_t most_steps =
      std::min(std::clamp<std::size_t>(effort::longest_bundle_search / step_work, 8, enough_steps),
               affordable_columns(model.candidates(), stop));

  RegionBound best;
  best.pass = pass;
  std::vector<double> history;  // the best bound after each step
  while (true) {
    for (std::size_t i = 0; i < point.size(); ++i) point[i] = bundle.point()[i] / scales[i];
    const std::span budget_multipliers = std::span(point).first(budgets);
    const std::span system_multipliers = std::span(point).subspan(budgets);
    std::vector<double> charges = system_charges(model, system_multipliers);
    const Column& column = best.columns.emplace_back(
        relaxation.best_column(region, pass, budget_multipliers, charges));

    std::vector<double> subgradient = column.slacks;
    subgradient.resize(point.size());
    const double dual_constant =
        system_dual_constant(model, region, system_multipliers, column.ranks,
                             std::span(subgradient).subspan(budgets), stop);
    double paid = 0;
    for (const Index rank : column.ranks) paid += charges[rank];
    const double value = column.priced(budget_multipliers) + (dual_constant - paid);
    const double margin =
        relaxation.margin(pass, budget_multipliers, column, dual_constant + paid, point.size());
    best.work += step_work;
    if (value + margin < best.bound || history.empty()) {
      best.bound =
          std::isfinite(value + margin) ? value + margin : std::numeric_limits<double>::infinity();
      best.margin = margin;
      best.multipliers.budgets.assign(budget_multipliers.begin(), budget_multipliers.end());
      best.multipliers.system = std::make_shared<const std::vector<double>>(
          system_multipliers.begin(), system_multipliers.end());
      best.charges = std::move(charges);
      best.dual_constant = dual_constant;
    }
    history.push_back(best.bound);
    if (best.bound <= cutoff || !std::isfinite(value) || stop.requested()) break;

    for (std::size_t i = 0; i < subgradient.size(); ++i) subgradient[i] /= scales[i];
    bundle.observe(
        {.value = value, .subgradient = subgradient, .gap = 0.7 * (best.bound - cutoff)});
    const std::size_t window = std::max<std::size_t>(30, history.size() / 3);
    if (history.size() > window && !still_falls(history, window, cutoff)) break;
    if (history.size() >= most_steps) {
      best.unfinished = most_steps < enough_steps && still_falls(history, most_steps - 1, cutoff);
      break;
    }
  }
  best.passes = history.size();
  keep_sample(best.columns, bundle.shares());
  return best;
}

}  // namespace normpack::automatic
