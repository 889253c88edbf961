#include "study/errands.hpp"

#include <fmt/core.h>

#include "normpack/result_files.hpp"
#include "results/claimed_solution.hpp"
#include "run/failure.hpp"
#include "team/fingerprint.hpp"

namespace normpack {
namespace {

std::string fingerprint_text(const Config& config) {
  return fmt::format("{:016x}", fingerprint_of(config) + config.options.memory_limit);
}

std::uint64_t counted(const Result& result, std::string_view name) {
  const auto found = result.counts.find(name);
  return found != result.counts.end() ? found->second : 0;
}

void take_figures(const Result& result, StudyRow& row) {
  row.status = result.failure ? failed_status : name_of(result.status);
  row.failure = result.failure.value_or("");
  for (const std::string& note : result.notes) row.notes += (row.notes.empty() ? "" : " ") + note;
  row.has_figures = true;
  row.reward = result.reward;
  row.upper_bound = result.upper_bound;
  row.gap = result.gap;
  row.seconds = result.seconds;
  row.guarantee = result.guarantee;
  row.violation = result.violation;
  row.oracle_calls = counted(result, "oracle_calls");
  row.guesses = counted(result, "guesses");
}

void solve_errand(Config& config, Errand& errand, const StudyOptions& options) {
  config.options.threads = 1;
  config.options.seed = errand.row.seed;
  RunControl control{.cancel = options.cancel};
  if (errand.solution)
    control.first_solution = surviving_solution(*config.problem, *errand.solution);
  const Result result = solve(config, control);
  take_figures(result, errand.row);
  if (options.solutions) errand.solution_table = solution_csv(*config.problem, result.solution);
  if (!errand.solution) return;

  Claims found = claims_of(*config.problem, result.solution);
  const bool is_the_start = found.selected == errand.solution->selected &&
                            found.assigned_to == errand.solution->assigned_to;
  if (!is_the_start || found.selected.empty()) errand.row.found_at = errand.row.label;
  errand.solution = std::move(found);
}

}  // namespace

void with_config(const Registry& registry, const Errand& errand, const StudyOptions& options,
                 const std::function<void(Config&)>& use) {
  Registry own(registry);
  Config config =
      load_config(own, errand.row.config,
                  {.overrides = errand.overrides, .allow_plugins = options.allow_plugins});
  if (!errand.row.fingerprint.empty() && fingerprint_text(config) != errand.row.fingerprint) {
    throw RunError("the config or its files have changed meanwhile, or differ between the ranks");
  }
  use(config);
}

std::string blaming(std::string_view flag, std::string message) {
  constexpr std::string_view stand_in = "--set: ";
  if (message.starts_with(stand_in)) message.erase(0, stand_in.size());
  return flag.empty() ? message : fmt::format("with {}: {}", flag, message);
}

double survey(const Registry& registry, Errand& errand, const StudyOptions& options,
              std::vector<std::string>& inputs) {
  if (Stop{.cancel = options.cancel}.cancelled()) {
    throw RunError("interrupted while reading the configs");
  }
  double gap = 0;
  with_config(registry, errand, options, [&](const Config& config) {
    errand.row.seed = config.options.seed;
    errand.row.fingerprint = fingerprint_text(config);
    errand.threads = config.options.threads;
    inputs.insert(inputs.end(), config.files_read.begin(), config.files_read.end());
    gap = config.options.gap;
  });
  return gap;
}

void carry_out(const Registry& registry, Errand& errand, const StudyOptions& options) {
  try {
    with_config(registry, errand, options,
                [&](Config& config) { solve_errand(config, errand, options); });
  } catch (...) {
    errand.row.status = failed_status;
    errand.row.failure = current_failure();
    errand.row.found_at.clear();
    errand.solution.reset();
  }
}

}  // namespace normpack
