#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <map>
#include <set>

#include "api/study/dispatch.hpp"
#include "io/text/unicode.hpp"
#include "io/text/wording.hpp"

namespace normpack {
namespace {

constexpr std::size_t most_runs = 100'000;

// optimum / reward, or objective / optimum, if both are above 0.
std::optional<double> ratio_to(double optimum, const StudyRow& row) {
  const double sign = minimises(row) ? -1 : 1;
  if (sign * optimum <= 0 || sign * row.reward <= 0) return std::nullopt;
  return minimises(row) ? row.reward / optimum : optimum / row.reward;
}

void work_out_ratios(std::vector<StudyRow>& rows) {
  struct Optimum {
    double at_least = std::numeric_limits<double>::lowest();
    double at_most = std::numeric_limits<double>::max();
  };
  std::map<std::string, Optimum> optima;
  for (const StudyRow& row : rows) {
    if (!api::is_sound(row)) continue;
    Optimum& optimum = optima[row.config];
    optimum.at_most = std::min(optimum.at_most, row.upper_bound);
    if (!row.violation || row.status == name_of(Status::optimal)) {
      optimum.at_least = std::max(optimum.at_least, row.reward);
    }
  }
  for (StudyRow& row : rows) {
    if (!api::is_sound(row)) continue;
    const Optimum& optimum = optima[row.config];
    row.ratio_to_best = ratio_to(optimum.at_least, row);
    // One run's solution may show another's bound to be false.
    if (!api::refutes(optimum.at_least, optimum.at_most)) {
      row.observed_ratio = ratio_to(std::max(optimum.at_least, optimum.at_most), row);
    } else if (api::refutes(optimum.at_least, row.upper_bound)) {
      row.status = api::failed_status;
      row.failure =
          "another run's solution earns more than this run's bound; a component has promised "
          "something untrue";
      row.has_figures = false;
    }
  }
}

void require_distinct(const std::vector<std::string>& names, std::string_view noun) {
  if (names.empty()) throw InputError(fmt::format("a comparison needs at least one {}", noun));
  std::set<std::string_view> seen;
  for (const std::string& name : names) {
    if (io::without_spaces(name).empty()) throw InputError(fmt::format("one {} is empty", noun));
    if (seen.insert(name).second) continue;
    throw InputError(fmt::format("the {} {} comes twice", noun, io::in_quotes(name)));
  }
}

// The algorithm is set first, so that an override may change a parameter of them all.
api::StudyTask surveyed_pair(const api::ConfigSource& configs, const std::string& config,
                             const std::string& algorithm, const StudyOptions& options,
                             api::StudyPlan& plan) {
  api::StudyTask task;
  task.row.config = config;
  task.row.label = io::without_spaces(algorithm);
  task.overrides = options.overrides;
  task.overrides.insert(task.overrides.begin(), "solver.algorithm=" + algorithm);
  try {
    api::survey(configs, task, options, plan.inputs);
  } catch (const Unsuitable& reason) {
    // Its files are inputs all the same, and the fault may not be the algorithm's.
    task.overrides.insert(task.overrides.end(), {"solver.algorithm=", "solver.guide="});
    api::survey(configs, task, options, plan.inputs);
    task.row.status = api::unsuitable_status;
    task.row.failure = api::blaming("", reason.what());
  } catch (const InputError& error) {
    throw InputError(api::blaming("--algorithm " + io::in_quotes(algorithm), error.what()));
  }
  return task;
}

api::StudyPlan plan_comparison(const api::ConfigSource& configs, const Comparison& comparison,
                               const StudyOptions& options) {
  require_distinct(comparison.configs, "config");
  require_distinct(comparison.algorithms, "algorithm");
  const std::size_t pairs = comparison.configs.size() * comparison.algorithms.size();
  if (comparison.seeds == 0 || comparison.seeds > most_runs / pairs) {
    throw InputError(fmt::format("found {} seeds, expected at least 1, and at most {} runs in all",
                                 comparison.seeds, most_runs));
  }
  for (const std::string& assignment : options.overrides) {
    if (!assignment.starts_with("solver.algorithm=") && !assignment.starts_with("solver="))
      continue;
    throw InputError(
        fmt::format("--set {} would replace each --algorithm", io::printable(assignment)));
  }
  api::StudyPlan plan{.key = {}, .reconcile = work_out_ratios};
  for (const std::string& config : comparison.configs) {
    for (const std::string& algorithm : comparison.algorithms) {
      api::StudyTask task = surveyed_pair(configs, config, algorithm, options, plan);
      for (std::size_t k = 0; k < comparison.seeds; ++k, ++task.row.seed) {
        plan.tasks.push_back(task);
      }
    }
  }
  return plan;
}

}  // namespace

std::vector<StudyRow> run_study(const Registry& registry, const Comparison& comparison,
                                const StudyOptions& options, const StudyInputs& inputs) {
  const api::ConfigSource configs(registry, inputs);
  return api::dispatch(configs, options,
                       [&] { return plan_comparison(configs, comparison, options); });
}

std::vector<StudyRow> run_study(const Registry& registry, const Comparison& comparison,
                                const StudyOptions& options) {
  return run_study(registry, comparison, options, {});
}

}  // namespace normpack
