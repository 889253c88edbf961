#include <cmath>

#include "algorithms/exact/milp_model.hpp"
#include "export/models.hpp"
#include "export/parts.hpp"
#include "model/exactness.hpp"
#include "text/wording.hpp"

namespace normpack {
namespace {

void add_budget_on_sizes(NamedModel& model, TermCount& count, Run& run, const Budget& budget,
                         const Candidates& candidates) {
  const std::string part = "the budget " + in_quotes(budget.name);
  BudgetRows found = milp_rows(run, {&budget, 1}, candidates);
  if (!found.unmodelled.empty()) {
    refuse_export(part,
                  "its norm shows neither ordered weights nor a cost for each entry, so it has no "
                  "linear rows. The algorithm milp finds covers as it searches");
  }
  count.add(count_terms(found.rows, candidates), part);
  for (BudgetRow& row : found.rows) {
    const bool has_whole_use = row.is_ordered()
                                   ? are_whole(row.weights) && are_whole(candidates.sizes)
                                   : are_whole(row.costs);
    if (has_whole_use) row.capacity = std::floor(row.capacity);
  }
  add_budget_rows(model, found.rows, candidates, 1);
  model.name_new_columns(model.label("aux", budget.name));
  model.name_new_rows(model.label("budget", budget.name));
}

}  // namespace

NamedModel whole_selection_model(Run& run) {
  const Problem& problem = run.problem();
  const Candidates candidates = find_candidates(run);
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

}  // namespace normpack
