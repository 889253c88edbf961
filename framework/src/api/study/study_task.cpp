#include "api/study/study_task.hpp"

#include <fmt/format.h>

#include "api/results/claimed_solution.hpp"
#include "api/solve/start.hpp"
#include "api/study/row_extras.hpp"
#include "base/failure.hpp"
#include "normpack/diagnosis.hpp"
#include "normpack/plan_files.hpp"
#include "normpack/usage.hpp"

namespace normpack::api {
namespace {

std::uint64_t counted(const Result& result, std::string_view name) {
  const auto found = result.counts.find(name);
  return found != result.counts.end() ? found->second : 0;
}

void add_note(StudyRow& row, const std::string& note) {
  if (note.empty()) return;
  row.notes += (row.notes.empty() ? "" : " ") + note;
}

void take_figures(const Result& result, StudyRow& row) {
  row.status = result.failure ? failed_status : name_of(result.status);
  row.failure = result.failure.value_or("");
  for (const std::string& note : result.notes) {
    if (!note.starts_with(start_note)) add_note(row, note);  // the user gave none
  }
  row.seconds = result.seconds;
  row.has_figures = has_solution(result);
  if (!row.has_figures) return;
  row.reward = result.reward;
  row.upper_bound = result.upper_bound;
  row.gap = result.gap;
  row.guarantee = result.guarantee;
  row.violation = result.violation;
  row.oracle_calls = counted(result, "oracle_calls");
  row.guesses = counted(result, "guesses");
}

void take_slot_calls(const SlotUse& owner, const std::string& prefix, StudyRow& row) {
  for (const SlotUse& use : owner.slots) {
    add_slot_calls(row, prefix + use.slot, use.calls);
    take_slot_calls(use, prefix + use.slot + ".", row);
  }
}

std::string lack_in_words(const Problem& problem, const Diagnosis& diagnosis) {
  if (!diagnosis.faults.empty()) return "in the nearest miss, " + diagnosis.faults.front();
  return conflict_in_words(problem, diagnosis) +
         (diagnosis.mends.empty() ? "" : "; " + mend_in_words(diagnosis.mends.front()));
}

void solve_task(Config& config, StudyTask& task, const StudyOptions& options) {
  config.options.threads = 1;
  config.options.seed = task.row.seed;
  RunControl control{.cancel = options.cancel};
  if (task.solution) control.first_solution = surviving_solution(*config.problem, *task.solution);
  const auto [result, trace] = solve_traced(config, control);
  take_figures(result, task.row);
  if (has_solution(result)) take_slot_calls(trace, "", task.row);
  if (!has_solution(result)) {
    add_note(task.row, lack_in_words(*config.problem, diagnosis_of(result)));
    task.row.found_at.clear();
    task.solution.reset();
    return;
  }
  if (options.solutions) task.solution_table = plan_csv(config, result.solution);
  if (!task.solution) return;

  Claims found = claims_of(*config.problem, result.solution);
  const bool is_the_start =
      found.selected == task.solution->selected && found.assigned_to == task.solution->assigned_to;
  if (!is_the_start || found.selected.empty()) task.row.found_at = task.row.label;
  task.solution = std::move(found);
}

}  // namespace

void with_config(const ConfigSource& configs, const StudyTask& task, const StudyOptions& options,
                 const std::function<void(Config&)>& use) {
  Registry own(configs.registry());
  Config config = configs.read(
      own, task.row.config, {.overrides = task.overrides, .allow_plugins = options.allow_plugins});
  if (!task.row.fingerprint.empty() &&
      fingerprint_text(config, configs.hash()) != fingerprint_in(task.row)) {
    throw RunError("the config or its files have changed meanwhile, or differ between the ranks");
  }
  use(config);
}

std::string blaming(std::string_view flag, std::string message) {
  constexpr std::string_view stand_in = "--set: ";
  if (message.starts_with(stand_in)) message.erase(0, stand_in.size());
  return flag.empty() ? message : fmt::format("with {}: {}", flag, message);
}

double survey(const ConfigSource& configs, StudyTask& task, const StudyOptions& options,
              std::vector<std::string>& inputs) {
  if (Stop{.cancel = options.cancel}.cancelled()) {
    throw RunError("interrupted while reading the configs");
  }
  double gap = 0;
  with_config(configs, task, options, [&](const Config& config) {
    task.row.seed = config.options.seed;
    task.row.fingerprint = fingerprint_text(config, configs.hash());
    add_outline(task.row, config);
    task.threads = config.options.threads;
    inputs.insert(inputs.end(), config.files_read.begin(), config.files_read.end());
    gap = config.options.gap;
  });
  return gap;
}

void carry_out(const ConfigSource& configs, StudyTask& task, const StudyOptions& options) {
  try {
    with_config(configs, task, options, [&](Config& config) { solve_task(config, task, options); });
  } catch (...) {
    task.row.status = failed_status;
    task.row.failure = base::current_failure();
    task.row.found_at.clear();
    task.solution.reset();
  }
}

}  // namespace normpack::api
