#include <fmt/format.h>

#include <algorithm>

#include "api/results/claimed_solution.hpp"
#include "api/study/dispatch.hpp"
#include "base/failure.hpp"
#include "io/text/number.hpp"
#include "io/text/wording.hpp"
#include "model/model.hpp"
#include "normpack/objective.hpp"
#include "normpack/plan_files.hpp"
#include "normpack/signed_rewards.hpp"

namespace normpack {
namespace {

// After the row has taken another's solution or bound.
void restate(StudyRow& row, double wanted_gap) {
  if (!row.violation && row.reward > row.upper_bound) {
    if (api::refutes(row.reward, row.upper_bound)) {
      row.status = api::failed_status;
      row.failure =
          "another point's solution earns more than the bound that was proved; a component has "
          "promised something untrue";
      row.has_figures = false;
      return;
    }
    row.upper_bound = row.reward;
  }
  row.gap = gap_between(row.reward, row.upper_bound);
  if (row.gap <= wanted_gap) {
    row.status = name_of(row.gap == 0 && !row.violation ? Status::optimal : Status::within_gap);
  }
  if (row.guarantee && proves_factor(row.guarantee->factor, row.reward, row.upper_bound)) {
    row.guarantee->proved = true;
  }
}

// A solution holds under every higher limit, and a bound under every lower one.
void share_along_limit(std::vector<StudyRow>& rows, double wanted_gap) {
  std::vector<StudyRow*> rising;
  for (StudyRow& row : rows) {
    if (api::is_sound(row)) rising.push_back(&row);
  }
  std::ranges::sort(rising, {}, [](const StudyRow* row) { return io::parse_number(row->label); });
  std::vector<bool> has_changed(rising.size());
  for (std::size_t k = 1; k < rising.size(); ++k) {
    if (rising[k - 1]->reward > rising[k]->reward) {
      rising[k]->reward = rising[k - 1]->reward;
      rising[k]->found_at = rising[k - 1]->found_at;
      rising[k]->solution_file = rising[k - 1]->solution_file;
      has_changed[k] = true;
    }
    const std::size_t above = rising.size() - k;
    if (rising[above]->upper_bound < rising[above - 1]->upper_bound) {
      rising[above - 1]->upper_bound = rising[above]->upper_bound;
      has_changed[above - 1] = true;
    }
  }
  for (std::size_t k = 0; k < rising.size(); ++k) {
    if (has_changed[k]) restate(*rising[k], wanted_gap);
  }
}

// Of another key it is not known which way it loosens, so the better solutions are tried.
void try_other_solutions(const api::ConfigSource& configs, const StudyOptions& options,
                         std::vector<api::StudyTask>& tasks, api::StudyTask& point) {
  const auto may_help = [&](const api::StudyTask& other) {
    return other.solution && api::is_sound(other.row) && other.row.reward > point.row.reward;
  };
  if (!api::is_sound(point.row) || point.row.gap == 0 || std::ranges::none_of(tasks, may_help))
    return;
  api::with_config(configs, point, options, [&](const Config& config) {
    const Problem& problem = *config.problem;
    const model::Model model(problem);
    const bool may_drop = model.is_downward_closed();
    for (const api::StudyTask& other : tasks) {
      if (!other.solution || !may_help(other)) continue;
      Solution solution = api::surviving_solution(problem, *other.solution);
      if (may_drop) drop_negative(solution, signed_rewards_of(*problem.reward));
      if (!model.faults(solution, point.row.violation.value_or(1)).empty()) continue;
      const double reward = model.objective(solution);
      if (reward <= point.row.reward) continue;
      point.row.reward = reward;
      point.row.found_at = other.row.found_at;
      point.solution = api::claims_of(problem, solution);
      if (options.solutions) point.solution_table = plan_csv(config, solution);
      point.file_holds.clear();
      restate(point.row, config.options.gap);
    }
  });
}

void try_or_leave(const api::ConfigSource& configs, const StudyOptions& options,
                  std::vector<api::StudyTask>& tasks, api::StudyTask& point) {
  try {
    try_other_solutions(configs, options, tasks, point);
  } catch (...) {
    if (!options.on_note) return;
    options.on_note(fmt::format("the point {} could not try the others' solutions: {}",
                                point.row.label, base::current_failure()));
  }
}

bool varies_a_limit(const Sweep& sweep) {
  const auto is_number = [](const std::string& value) {
    return io::parse_number(value).has_value();
  };
  return sweep.key.starts_with("budgets.") && sweep.key.ends_with(".limit") &&
         std::ranges::count(sweep.key, '.') == 2 && std::ranges::all_of(sweep.values, is_number);
}

api::StudyPlan plan_sweep(const api::ConfigSource& configs, const Sweep& sweep,
                          const StudyOptions& options) {
  if (sweep.values.empty()) throw InputError("a sweep needs at least one value");
  // Points that differ in the solver are there to be compared, so they share nothing.
  const bool shares = sweep.key != "solver" && !sweep.key.starts_with("solver.");
  api::StudyPlan plan{.key = sweep.key};
  double wanted_gap = 0;
  for (const std::string& value : sweep.values) {
    api::StudyTask& point = plan.tasks.emplace_back();
    point.row.config = sweep.config;
    point.row.label = value;
    point.overrides = options.overrides;
    point.overrides.push_back(sweep.key + "=" + value);
    if (shares) point.solution.emplace();
    try {
      wanted_gap = api::survey(configs, point, options, plan.inputs);
    } catch (const InputError& error) {
      throw InputError(
          api::blaming("--vary " + io::printable(point.overrides.back()), error.what()));
    }
  }
  if (varies_a_limit(sweep)) {
    plan.reconcile = [wanted_gap](std::vector<StudyRow>& rows) {
      share_along_limit(rows, wanted_gap);
    };
  } else if (shares) {
    plan.conclude = [&](std::vector<api::StudyTask>& tasks) {
      for (api::StudyTask& point : tasks) try_or_leave(configs, options, tasks, point);
    };
  }
  return plan;
}

}  // namespace

std::vector<StudyRow> run_study(const Registry& registry, const Sweep& sweep,
                                const StudyOptions& options, const StudyInputs& inputs) {
  const api::ConfigSource configs(registry, inputs);
  return api::dispatch(configs, options, [&] { return plan_sweep(configs, sweep, options); });
}

std::vector<StudyRow> run_study(const Registry& registry, const Sweep& sweep,
                                const StudyOptions& options) {
  return run_study(registry, sweep, options, {});
}

}  // namespace normpack
