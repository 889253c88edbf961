#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "commands.hpp"
#include "console.hpp"
#include "normpack/diagnosis.hpp"
#include "normpack/result_files.hpp"
#include "normpack/rule.hpp"
#include "summary.hpp"

namespace normpack::tool {

Exit check_command(Registry& registry, const Request& request) {
  const Config config = requested_config(registry, request);
  const Problem& problem = *config.problem;
  const std::vector<std::string> warnings = warnings_of(config);
  for (const std::string& warning : warnings) log_error("warning: " + warning);
  const std::string conflict = on_one_line(conflict_in_words(problem));
  const std::size_t rules = rules_of(problem).size();
  if (!request.result) {
    print(fmt::format("{} is valid ({}, budgets: {}{})\n", request.config, size_of(problem),
                      problem.budgets.size(), rules > 0 ? fmt::format(", rules: {}", rules) : ""));
    if (!conflict.empty()) print(fmt::format("It has no solution: {}\n", conflict));
    return Exit::done;
  }

  std::vector<std::string> changed;
  const Verdict verdict = check_result(config, *request.result, changed);
  for (const std::string& change : changed) {
    if (std::ranges::count(warnings, change) == 0) log_error("warning: " + change);
  }
  if (verdict.faults.empty() && std::isinf(verdict.reward)) {
    print(fmt::format(
        "{} is right: it has no solution{}\n", *request.result,
        conflict.empty() ? " (a proof that none exists is not repeated)" : ", and " + conflict));
    return Exit::done;
  }
  if (verdict.faults.empty()) {
    const std::string within = verdict.violation
                                   ? "every limit x the violation " + figure(*verdict.violation)
                                   : "every budget";
    const report::Sense sense(problem);
    print(fmt::format("{} is right: it is within {}{} and {} {}\n", *request.result, within,
                      rules > 0 ? ", keeps every rule," : "",
                      sense.minimises ? "has the objective" : "earns",
                      sense.value(verdict.reward)));
    return Exit::done;
  }
  constexpr std::size_t most_shown = 20;
  std::string text = *request.result + " is wrong:\n";
  for (std::size_t i = 0; i < verdict.faults.size() && i < most_shown; ++i) {
    text += "  " + verdict.faults[i] + "\n";
  }
  if (verdict.faults.size() > most_shown) {
    text += fmt::format("  and {} more\n", verdict.faults.size() - most_shown);
  }
  print(text);
  return Exit::wrong_result;
}

}  // namespace normpack::tool
