#include <fmt/format.h>

#include <algorithm>

#include "normpack/diagnosis.hpp"
#include "normpack/view.hpp"
#include "report/budget_figures.hpp"
#include "report/html.hpp"
#include "report/measures.hpp"
#include "report/numbers.hpp"
#include "report/result_parts.hpp"

namespace normpack::report {
namespace {

std::string bullets(const std::vector<std::string>& texts) {
  constexpr std::size_t most_shown = 50;
  std::string html;
  for (std::size_t k = 0; k < std::min(texts.size(), most_shown); ++k) {
    html += "<li>" + isolated(texts[k]) + "</li>";
  }
  if (texts.size() > most_shown) {
    html += fmt::format("<li>and {} more</li>", texts.size() - most_shown);
  }
  return html.empty() ? "" : "<ul>" + html + "</ul>";
}

std::string budget_demand(const ResultPage& page, std::size_t number) {
  const Budget& budget = page.problem.budgets[number];
  const Value& written = page.written("budgets", number);
  const BudgetView* own = view_of(budget);
  const BudgetFigures figures(page.problem, budget, {.name = {}, .limit = budget.limit}, {});
  const std::string limit =
      own != nullptr && !own->limits.empty() && !figures.is_cost
          ? "within a limit for each value"
          : "at most " + with_unit(in_full(figures.use.limit), page.unit_of(budget));
  return isolated(limit) +
         below(isolated(measure_in_words(page.problem, budget, written, page.words.nouns)));
}

// What the member of that name asks for.
std::string demand_of(const ResultPage& page, const std::string& name) {
  const Problem& problem = page.problem;
  const Words& words = page.words;
  const auto budget = std::ranges::find(problem.budgets, name, &Budget::name);
  if (budget != problem.budgets.end()) return budget_demand(page, budget - problem.budgets.begin());
  const Objective* objective = objective_of(problem);
  if (name == "reward_at_least" && objective != nullptr) {
    const std::string floor = in_full(objective->reward_at_least.value_or(0));
    return isolated(words.reward + ": at least " + with_unit(floor, words.unit_of("reward")));
  }
  if (name == "serve all") return isolated("every " + words.nouns.job.one + " is assigned");
  if (name == "open" && problem.fleet) {
    return isolated("at most " + words.nouns.machine.counted(problem.fleet->most_used) + " in use");
  }
  if (name == "system") return isolated("which " + words.nouns.job.many + " may go together");
  const auto rules = rules_of(problem);
  const auto rule = std::ranges::find(rules, name, &NamedRule::name);
  return isolated(rule_in_brief(page.written("rules", rule - rules.begin())));
}

std::string members_section(const ResultPage& page, const Diagnosis& diagnosis) {
  if (diagnosis.conflict.empty()) return "";
  std::vector<Heading> headings{{"Budget or rule", "text"}, {"What it asks", "text"}};
  std::vector<Cells> lines;
  for (const auto& [name, rows] : diagnosis.conflict) {
    lines.push_back({"<b>" + isolated(name) + "</b>", demand_of(page, name), bullets(rows)});
    if (!rows.empty()) headings.resize(3, {"The rows involved", "text"});
  }
  for (Cells& line : lines) line.resize(headings.size());
  const bool is_tight = diagnosis.is_irreducible && lines.size() > 1;
  return section("The conflict",
                 table(headings, lines) +
                     caption(is_tight ? "Without any one of these, the others can hold." : ""));
}

std::string mend_sentence(const ResultPage& page, const Mend& mend) {
  const std::vector<Budget>& budgets = page.problem.budgets;
  const auto budget = std::ranges::find(budgets, mend.name, &Budget::name);
  std::string unit = page.words.unit_of(mend.name == "reward_at_least" ? "reward" : mend.name);
  if (budget != budgets.end()) unit = page.unit_of(*budget);
  return shown_mend(page.problem, mend,
                    [&](double number) { return with_unit(in_full(number), unit); });
}

std::string mends_section(const ResultPage& page, const Diagnosis& diagnosis) {
  if (diagnosis.mends.empty()) return "";
  std::vector<std::string> mends;
  mends.reserve(diagnosis.mends.size());
  for (const Mend& mend : diagnosis.mends) mends.push_back(mend_sentence(page, mend));
  return section(
      "What would mend it",
      bullets(mends) + caption(mends.size() > 1
                                   ? "These are alternatives. A solution was found for each."
                                   : "A solution was found for this change."));
}

}  // namespace

std::string conflict_part(const ResultPage& page) {
  std::string html = page.result.failure ? status_sentence(page) : "";  // else it is the headline
  const Diagnosis diagnosis = diagnosis_of(page.result);
  if (page.result.status == Status::infeasible) {
    html += warning(isolated(capitalised(conflict_in_words(page.problem, diagnosis))) + ".");
  }
  for (const std::string& note : page.result.notes) html += warning("Note: " + isolated(note));
  if (!diagnosis.nearest_miss) {
    return html + mends_section(page, diagnosis) + members_section(page, diagnosis);
  }
  const std::string deed = deed_of(page.problem, *diagnosis.nearest_miss, page.words.nouns);
  return html + section("The nearest miss",
                        paragraph("It " + escaped(deed) + ", but:") + bullets(diagnosis.faults));
}

}  // namespace normpack::report
