#include <algorithm>
#include <filesystem>

#include "normpack/cost_total.hpp"
#include "normpack/usage.hpp"
#include "report/budget_figures.hpp"
#include "report/html.hpp"
#include "report/measures.hpp"
#include "report/report.hpp"
#include "report/result_parts.hpp"

namespace normpack::report {
namespace {

std::string subject_of(const Config& config) {
  std::string subject;
  const auto add = [&](const std::string& words) {
    subject += (subject.empty() ? "" : " · ") + words;
  };
  for (const std::filesystem::path file : config.files_read) {
    if (file.extension() == ".yaml" || file.extension() == ".yml") {
      add(short_path(file));
    }
  }
  for (const WiredPart& part : config.parts) {
    if (part.kind == Problem::kind) add(part.name);
    if (part.key == "solver.algorithm") add("solved by " + part.name);
  }
  return subject.empty() ? "Result" : subject;
}

}  // namespace

std::string ResultPage::unit_of(const Budget& measure) const {
  for (std::size_t k = 0; k < problem.budgets.size(); ++k) {
    if (&problem.budgets[k] != &measure) continue;
    const bool is_scaled = measure.norm->capability<CostTotal>() != nullptr &&
                           !BudgetFigures(problem, measure, {}, {}).is_cost;
    return is_scaled ? "" : unit_of_measure(words, measure.name, written("budgets", k));
  }
  const std::vector<Objective::Term>& terms = objective_of(problem)->terms;
  if (terms.size() == 1 && terms.front().weight == 1 && !words.unit().empty()) return words.unit();
  const auto term =
      std::ranges::find(terms, &measure, [](const Objective::Term& one) { return &one.measure; });
  return unit_of_measure(words, measure.name, written("minimize", term - terms.begin()));
}

std::string result_page(const Config& config, const Result& result, const SlotUse* trace) {
  const ResultPage shown{config, *config.problem, result, Words(config)};
  std::string html;
  if (has_solution(result)) {
    html = certificate_part(shown) + objective_part(shown) + budgets_part(shown) +
           rules_part(shown) + map_part(shown) + moves_part(shown) + machines_part(shown) +
           items_part(shown) + profile_part(shown) + progress_part(shown) +
           (trace != nullptr && result.guarantee ? trace_part(*trace) : "");
  } else {
    html = conflict_part(shown);
    // Without bases, these would be tables of zeros.
    if (std::ranges::any_of(result.budgets, [](const BudgetUse& use) { return use.used > 0; })) {
      html += caption("The figures below are those before a choice is made.") +
              budgets_part(shown) + machines_part(shown);
    }
  }
  return page(shown.words.title, subject_of(config), escaped(headline_of(shown)), html);
}

std::vector<Index> machines_by_job(const Fleet& fleet, const Solution& solution) {
  std::vector<Index> machines(fleet.job_ids.size(), no_machine);
  for (std::size_t k = 0; k < solution.items.size(); ++k) {
    machines[fleet.job_of(solution.items[k])] = solution.machines[k];
  }
  return machines;
}

}  // namespace normpack::report
