#include "report/load_column.hpp"

#include <algorithm>

#include "normpack/view.hpp"
#include "report/numbers.hpp"

namespace normpack::report {
namespace {

// What a limit on the largest entry allows each machine. Under any other norm, that depends on the
// other machines.
double ceiling_of(const Budget& budget) {
  const auto* ordered = budget.norm->capability<OrderedWeights>();
  try {
    const std::vector<double> weights =
        ordered != nullptr ? ordered->weights(2) : std::vector{1.0, 1.0};
    return weights[0] > 0 && weights[1] == 0 ? budget.limit / weights[0] : HUGE_VAL;
  } catch (...) {
    return HUGE_VAL;  // the run has reported that failure
  }
}

std::vector<const Budget*> budgets_and_terms(const Problem& problem) {
  std::vector<const Budget*> all;
  all.reserve(problem.budgets.size());
  for (const Budget& budget : problem.budgets) all.push_back(&budget);
  if (const Objective* objective = objective_of(problem)) {
    for (const Objective::Term& term : objective->terms) all.push_back(&term.measure);
  }
  return all;
}

bool is_shown_in(const Budget& measure, const View& view, const LoadTable& table,
                 const ResourceLoads& column) {
  const std::string resource = resource_of(measure);
  const bool is_named = !table.has_resources || measure.name == column.name ||
                        (resource.empty() ? "size" : resource) == column.name;
  return is_named && view.over == View::Over::machines && view.machine_groups.empty();
}

}  // namespace

LoadColumn::LoadColumn(const ResultPage& page, const LoadTable& table, const ResourceLoads& column)
    : heading(capitalised(column.name)), loads(&column.loads) {
  const Problem& problem = page.problem;
  const View plain = View::of(problem);
  const bool has_speeds =
      std::ranges::any_of(table.fleet->machines, [](const Machine& one) { return one.speed != 1; });
  bool is_divided = has_speeds && !table.has_resources;
  for (const Budget* measure : budgets_and_terms(problem)) {
    const View& view = view_of(*measure) != nullptr ? *view_of(*measure)->view : plain;
    if (!is_shown_in(*measure, view, table, column) ||
        view.loads(*table.fleet, page.result.solution) != column.loads) {
      continue;
    }
    is_divided = is_divided || !view.capacities.empty() || (view.divides_by_speed && has_speeds);
    if (!view.has_parts()) ceiling = std::min(ceiling, ceiling_of(*measure));
    is_share = is_share || page.unit_of(*measure) == share_unit;
  }
  if (!table.has_resources) {
    const bool has_own_unit = is_divided || !page.words.unit_of("load").empty();
    const char* name = has_own_unit ? "load" : "size";
    is_share = is_share || page.words.unit_of(name) == share_unit;
    if (!is_share) heading = page.words.heading(heading, name);
  } else if (!is_divided) {
    is_share = is_share || page.words.unit_of(column.name) == share_unit;
    heading = page.words.heading(heading, column.name);
  } else {
    heading += is_share ? " in use" : " / capacity";
  }
}

std::string LoadColumn::shown(double load) const {
  return with_unit(amount_beside(load, ceiling), is_share ? share_unit : "");
}

}  // namespace normpack::report
