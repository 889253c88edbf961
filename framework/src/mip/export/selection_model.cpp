#include <array>
#include <cmath>

#include "io/text/wording.hpp"
#include "mip/exact/milp_model.hpp"
#include "mip/export/models.hpp"
#include "mip/export/parts.hpp"
#include "model/exactness.hpp"

namespace normpack::mip {
namespace {

void add_budget_on_sizes(NamedModel& model, TermCount& count, Run& run, const Budget& budget,
                         const presolve::Candidates& candidates) {
  const std::string part = "the budget " + io::in_quotes(budget.name);
  presolve::BudgetRows found = milp_rows(run, std::array{model::VectorBudget{budget}}, candidates);
  if (!found.unmodelled.empty()) {
    refuse_export(part,
                  "its norm shows neither ordered weights nor a cost for each entry, so it has no "
                  "linear rows. The algorithm milp finds covers as it searches");
  }
  count.add(count_terms(found.rows, candidates), part);
  for (presolve::BudgetRow& row : found.rows) {
    const bool has_integer_use =
        row.is_ordered() ? model::are_integers(row.weights) && model::are_integers(candidates.sizes)
                         : model::are_integers(row.costs);
    if (has_integer_use) row.capacity = std::floor(row.capacity);
  }
  add_budget_rows(model, found.rows, candidates, 1);
  model.name_new_columns(model.label("aux", budget.name));
  model.name_new_rows(model.label("budget", budget.name));
}

}  // namespace

NamedModel whole_selection_model(Run& run) {
  const Problem& problem = run.problem();
  const presolve::Candidates candidates = presolve::find_candidates(run);
  NamedModel model;
  static_cast<LinearModel&>(model) = additive_objective(candidates.rewards);
  for (const Index item : candidates.items) {
    model.column_names.push_back(model.label("x", problem.ids[item]));
  }
  TermCount count;
  for (const Budget& budget : problem.budgets) {
    add_budget_on_sizes(model, count, run, budget, candidates);
  }
  add_system_rows(model, problem.system, candidates.items, 0, "the system");
  model.name_new_rows("system");
  add_reward_rows(model, count, problem, candidates.items);
  return model;
}

}  // namespace normpack::mip
