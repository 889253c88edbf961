#include "mip/exact/fleet_milp.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "mip/exact/milp_model.hpp"
#include "presolve/fleet/fastest.hpp"
#include "presolve/fleet/highest_load.hpp"
#include "presolve/fleet/symmetry.hpp"

namespace normpack::mip {
namespace {

using Row = LinearModel::Row;

constexpr double rounding_room = 1 + 1e-9;
constexpr std::size_t lines_per_load = 32;

// Any solution can be renumbered so that twins take their first jobs in order. The twin after k
// others then holds none of the first k jobs.
void break_symmetry(LinearModel& model, const Problem& problem, const presolve::Pairs& pairs) {
  const auto symmetric = presolve::symmetric_machines_in(model::Model(problem));
  for (Index machine = 0; machine < symmetric.size(); ++machine) {
    const std::size_t barred =
        std::min<std::size_t>(symmetric[machine].earlier, pairs.on(machine).size());
    for (std::size_t k = 0; k < barred; ++k)
      model.columns[pairs.machine_starts[machine] + k].upper = 0;
  }
}

struct Line {
  double slope = 0;
  double at_zero = 0;
};

// Lines below a cost on the loads from 0 to `highest`, as shares of it and of the capacity. They
// come from the convex hull of a staircase under the cost, so the cost need not be convex.
std::vector<Line> lines_below(const SeparableForm& form, double limit, double highest) {
  constexpr std::size_t steps = 1U << 15U;
  const double capacity = form.capacity(limit);
  struct Corner {
    double load;
    double cost;
  };
  const auto slope = [](const Corner& a, const Corner& b) {
    return (b.cost - a.cost) / (b.load - a.load);
  };
  std::vector<Corner> hull{{0, 0}};
  for (std::size_t step = 0; step < steps; ++step) {
    const double start = static_cast<double>(step) / steps;
    const Corner next{start + (1.0 / steps), form.cost(start * highest, limit) / capacity};
    if (!std::isfinite(next.cost)) return {};
    while (hull.size() > 1 &&
           slope(hull[hull.size() - 2], hull.back()) >= slope(hull.back(), next)) {
      hull.pop_back();
    }
    hull.push_back(next);
  }
  std::vector<Line> lines;
  double covered = 0;
  for (std::size_t k = 1; k < hull.size(); ++k) {
    if (hull[k].load < covered + (1.0 / lines_per_load)) continue;
    covered = hull[k].load;
    const double rise = slope(hull[k - 1], hull[k]);
    if (rise > 0) lines.push_back({.slope = rise, .at_zero = hull[k].cost - (rise * hull[k].load)});
  }
  return lines;
}

}  // namespace

std::vector<double> levelled(std::vector<double> weights, const Fleet& fleet) {
  const std::size_t most_used = presolve::most_in_use(fleet);
  for (std::size_t k = std::max<std::size_t>(most_used, 1); k < weights.size(); ++k) {
    weights[k] = weights[k - 1];
  }
  return weights;
}

std::vector<std::optional<Index>> add_openings(LinearModel& model, const Problem& problem,
                                               const presolve::Pairs& pairs) {
  const Fleet& fleet = *problem.fleet;
  std::vector<std::optional<Index>> openings(fleet.machines.size());
  if (fleet.most_used == fleet.machines.size()) return openings;
  Row in_use{.terms = {}, .upper = static_cast<double>(fleet.most_used)};
  for (Index machine = 0; machine < openings.size(); ++machine) {
    const Index is_open = model.add_column({.is_integer = true});
    openings[machine] = is_open;
    in_use.terms.push_back({is_open, 1});
    for (auto pair = pairs.machine_starts[machine]; pair < pairs.machine_starts[machine + 1];
         ++pair) {
      model.rows.push_back({.terms = {{static_cast<Index>(pair), 1}, {is_open, -1}}, .upper = 0});
    }
  }
  model.rows.push_back(std::move(in_use));
  return openings;
}

FleetMilp::FleetMilp(Run& run, const presolve::Pairs& pairs, LinearModel& model)
    : run_(&run), pairs_(&pairs) {
  break_symmetry(model, run.problem(), pairs);
  add_loads(model, add_openings(model, run.problem(), pairs));
  std::vector<double> highest;
  highest.reserve(loads_.size());
  for (const Load& load : loads_) highest.push_back(load.highest);
  for (const presolve::NormLimit& part : presolve::norm_limits(presolve::packing_of(run).budgets)) {
    if (!part.norm->within(highest, part.limit)) add_norm(model, part);
  }
}

void FleetMilp::add_loads(LinearModel& model, const std::vector<std::optional<Index>>& openings) {
  const Fleet& fleet = *run_->problem().fleet;
  const double highest_alone = presolve::highest_equal_load(*run_, 1);
  for (Index machine = 0; machine < fleet.machines.size(); ++machine) {
    const double speed = fleet.machines[machine].speed;
    double total = 0;
    for (const presolve::Pair& pair : pairs_->on(machine)) total += pair.size;
    const double highest = std::min(highest_alone, total / speed * rounding_room);
    if (highest == 0) continue;

    Row shares{.terms = {}, .upper = 1};
    auto column = static_cast<Index>(pairs_->machine_starts[machine]);
    for (const presolve::Pair& pair : pairs_->on(machine)) {
      shares.terms.push_back({column++, pair.size / speed / highest});
    }
    // The solver finds knapsack cuts only in a row of whole columns.
    if (highest == highest_alone) model.rows.push_back(shares);
    const Index load = model.add_column({});
    shares.terms.push_back({load, -1});
    shares.upper = 0;
    model.rows.push_back(std::move(shares));
    if (const std::optional<Index> is_open = openings[machine]) {
      model.rows.push_back({.terms = {{load, 1}, {*is_open, -1}}, .upper = 0});
    }
    loads_.push_back({.machine = machine, .column = load, .highest = highest});
  }
  std::ranges::sort(loads_, {},
                    [](const Load& load) { return std::pair(-load.highest, load.machine); });
}

void FleetMilp::add_norm(LinearModel& model, const presolve::NormLimit& part) {
  if (const auto* ordered = part.norm->capability<OrderedWeights>()) {
    add_ordered(model, ordered->weights(loads_.size()), part.limit);
    return;
  }
  if (const auto* separable = part.norm->capability<SeparableForm>()) {
    add_separable(model, *separable, part.limit);
  }
  if (!part.norm->is_true_norm()) return;
  if (part.norm->capability<Subgradient>() != nullptr) with_tangents_.push_back(part);
  // Evening out the k highest loads never raises a true norm, which bounds their sum.
  const std::size_t most_used = std::min(loads_.size(), run_->problem().fleet->most_used);
  for (std::size_t count = most_used; count > 1; count /= 2) {
    const std::vector<double> equal(count, loads_.front().highest);
    const double value = norm_value(*part.norm, equal);
    if (value <= part.limit || !std::isfinite(value)) break;
    std::vector<double> weights(count, 1 / static_cast<double>(count));
    weights.resize(loads_.size());
    add_ordered(model, std::move(weights), equal.front() * (part.limit / value) * rounding_room);
  }
}

void FleetMilp::add_ordered(LinearModel& model, std::vector<double> weights, double limit) const {
  const double unit = loads_.front().highest;
  std::vector<LinearModel::Term> entries;
  entries.reserve(loads_.size());
  for (const Load& load : loads_) entries.push_back({load.column, load.highest / unit});
  add_threshold_form(model, entries, levelled(std::move(weights), *run_->problem().fleet),
                     limit / unit);
}

void FleetMilp::add_separable(LinearModel& model, const SeparableForm& form, double limit) const {
  const double unit = loads_.front().highest;
  const std::vector<Line> lines = lines_below(form, limit, unit);
  if (lines.empty()) return;
  Row budget{.terms = {}, .upper = rounding_room};
  for (const Load& load : loads_) {
    const Index cost = model.add_column({.upper = rounding_room});
    budget.terms.push_back({cost, 1});
    for (const Line& line : lines) {
      model.rows.push_back(
          {.terms = {{load.column, line.slope * (load.highest / unit)}, {cost, -1}},
           .upper = -line.at_zero});
    }
  }
  model.rows.push_back(std::move(budget));
}

bool FleetMilp::admits(std::span<const Index> numbers) const {
  const Problem& problem = run_->problem();
  const Solution solution = pairs_->solution(numbers);
  const std::set<Index> in_use(solution.machines.begin(), solution.machines.end());
  return in_use.size() <= problem.fleet->most_used && run_->admits(entries_of(problem, solution));
}

// Falling weights give the most on sorted loads, so in any fixed order they stay below the norm.
std::optional<Row> FleetMilp::tangent_row(std::span<const Index> numbers) {
  const std::vector<double> by_machine = loads_of(run_->problem(), pairs_->solution(numbers));
  std::vector<Load> order = loads_;
  std::ranges::sort(order, {}, [&](const Load& load) {
    return std::pair(-by_machine[load.machine], load.machine);
  });
  std::vector<double> entries;
  entries.reserve(order.size());
  for (const Load& load : order) entries.push_back(by_machine[load.machine]);

  constexpr double clearly = 1 + 1e-6;  // past the solver's tolerances
  for (const presolve::NormLimit& part : with_tangents_) {
    if (part.norm->within(entries, part.limit * clearly)) continue;
    if (!tried_.emplace(numbers.begin(), numbers.end()).second) break;
    const std::vector<double> weights = part.norm->capability<Subgradient>()->subgradient(entries);
    const double unit = loads_.front().highest;
    Row row{.terms = {}, .upper = part.limit / unit * rounding_room};
    for (std::size_t k = 0; k < order.size(); ++k) {
      row.terms.push_back({order[k].column, weights[k] * (order[k].highest / unit)});
    }
    return row;
  }
  return std::nullopt;
}

std::size_t count_fleet_terms(const Problem& problem) {
  const Fleet& fleet = *problem.fleet;
  const std::size_t machines = fleet.machines.size();
  const std::size_t pairs = problem.sizes.size() * (fleet.takes_any_job ? machines : 1);
  std::size_t terms = pairs * (fleet.most_used < machines ? 5 : 3);
  for (const presolve::NormLimit& part : presolve::norm_limits(model::Model(problem).budgets)) {
    const auto* ordered = part.norm->capability<OrderedWeights>();
    terms += ordered != nullptr ? count_threshold_terms(levelled(ordered->weights(machines), fleet))
                                : 3 * lines_per_load * machines;
  }
  return terms;
}

}  // namespace normpack::mip
