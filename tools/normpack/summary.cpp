#include "summary.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <string_view>
#include <vector>

#include "columns.hpp"
#include "console.hpp"
#include "normpack/diagnosis.hpp"
#include "normpack/signed_rewards.hpp"
#include "report/budget_figures.hpp"
#include "report/load_table.hpp"

namespace normpack::tool {
namespace {

using report::capitalised;
using report::plural;

// ": a, b, c", cut to about two lines.
std::string first_ids(const std::vector<std::string>& all_ids, const std::vector<Index>& numbers) {
  constexpr std::size_t room = 200;
  std::string ids;
  for (const Index number : numbers) {
    ids += ids.empty() ? ": " : ", ";
    if (ids.size() + all_ids[number].size() > room) return ids + "... (--output writes them all)";
    const std::string id = on_one_line(all_ids[number]);
    ids += id.find(',') == std::string::npos ? id : '"' + id + '"';
  }
  return ids;
}

// The machines that hold a job or a base, the fullest first.
std::string machine_table(const report::LoadTable& loads) {
  std::vector<Index> order = loads.order;
  std::erase_if(order, [&](Index i) {
    const auto is_loaded = [&](const ResourceLoads& column) { return column.loads[i] > 0; };
    return loads.use.counts[i] == 0 && std::ranges::none_of(loads.columns, is_loaded);
  });
  if (order.empty()) return "";

  constexpr std::size_t most_rows = 12;
  const std::size_t shown = order.size() <= most_rows ? order.size() : most_rows - 2;
  Rows rows{{capitalised(loads.fleet->machine_word)}};
  for (const std::string& heading : loads.headings()) rows[0].push_back(on_one_line(heading));
  for (std::size_t k = 0; k < shown; ++k) {
    std::vector<std::string>& cells = rows.emplace_back(loads.cells(order[k]));
    cells.insert(cells.begin(), on_one_line(loads.fleet->machines[order[k]].id));
  }
  std::string text = "\n" + aligned(rows);
  if (shown == order.size()) return text;
  const std::string range =
      loads.columns.size() > 1
          ? ""
          : fmt::format(", with loads from {} down to {}", loads.cells(order[shown]).front(),
                        loads.cells(order.back()).front());
  return text +
         fmt::format("and {} more{} (--output writes them all)\n", order.size() - shown, range);
}

std::string budget_table(const Problem& problem, const Result& result) {
  if (result.budgets.empty()) return "";
  Rows rows{{"Budget", "Used", "Limit", "Share"}};
  for (const BudgetUse& in_result : result.budgets) {
    const report::BudgetFigures figures(problem, problem.budgets.at(rows.size() - 1), in_result,
                                        result.solution);
    const BudgetUse& use = figures.use;
    std::string remark(report::remark_on(use));
    const std::string where = report::tightest_in(figures.detail);
    remark += (remark.empty() || where.empty() ? "" : "; ") + on_one_line(where);
    rows.push_back({on_one_line(use.name), figure(use.used), report::limit_figure(use.limit),
                    report::share_of(use), remark.empty() ? "" : "  " + remark});
  }
  return "\n" + aligned(rows);
}

std::string labelled(std::string_view label, const std::string& content) {
  return fmt::format("{:<11}{}\n", label, content);
}

std::string figure_lines(const Problem& problem, const Result& result) {
  const report::Sense sense(problem);
  const std::string terms = on_one_line(report::terms_in_words(problem, result.solution));
  std::string text =
      labelled(sense.heading(), sense.value(result.reward) + (terms.empty() ? "" : " = " + terms)) +
      labelled("Bound", sense.bound(result.upper_bound)) + labelled("Gap", percent(result.gap));
  if (const auto floor = sense.minimises ? objective_of(problem)->reward_at_least : std::nullopt) {
    const double earned = signed_value(*problem.reward, result.solution.items);
    text += labelled("Reward", fmt::format("{} (at least {})", figure(earned), figure(*floor)));
  }
  const std::string rules = report::rules_in_words(problem);
  return text + (rules.empty() ? "" : labelled("Rules", on_one_line(rules)));
}

std::string diagnosis_lines(const Problem& problem, const Diagnosis& diagnosis) {
  std::string text;
  if (!diagnosis.conflict.empty()) {
    text = labelled("Conflict", on_one_line(conflict_in_words(problem, diagnosis)));
  }
  for (const Mend& mend : diagnosis.mends) {
    text += labelled(&mend == diagnosis.mends.data() ? "To mend it" : "        or",
                     on_one_line(report::shown_mend(problem, mend, figure)));
  }
  if (!diagnosis.nearest_miss) return text;
  const Solution& miss = *diagnosis.nearest_miss;
  const std::string earning =
      ", and would earn " + figure(signed_value(*problem.reward, miss.items));
  text += labelled("Nearest", report::deed_of(problem, miss, report::Nouns(problem)) +
                                  (report::Sense(problem).minimises ? "" : earning));
  constexpr std::size_t most_shown = 5;
  const std::vector<std::string>& faults = diagnosis.faults;
  for (std::size_t k = 0; k < std::min(faults.size(), most_shown); ++k) {
    text += labelled(k == 0 ? "But" : "", on_one_line(faults[k]));
  }
  if (faults.size() <= most_shown) return text;
  return text + labelled("", fmt::format("and {} more (--output writes them all)",
                                         faults.size() - most_shown));
}

std::string tables_of(const Problem& problem, const Result& result) {
  return budget_table(problem, result) +
         (problem.fleet ? machine_table(report::LoadTable(problem, result.solution)) : "");
}

}  // namespace

std::string summary_of(const Problem& problem, const Result& result) {
  std::string text;
  const auto line = [&](std::string_view label, const std::string& content) {
    text += labelled(label, content);
  };
  const report::Sense sense(problem);
  line("Status", fmt::format("{} ({})", name_of(result.status), report::meaning_of(result, sense)));
  text += has_solution(result) ? figure_lines(problem, result)
                               : diagnosis_lines(problem, diagnosis_of(result));
  if (result.guarantee) {
    line("Guarantee", fmt::format("{}, {}", sense.promise(result.guarantee->factor),
                                  report::proof_in_words(proved_by(result))));
  }
  if (result.violation) {
    line("Violation",
         fmt::format(
             "each budget may use {} x its limit; the bound and the optimum are within the limits",
             figure(*result.violation)));
  }
  if (result.guess && has_solution(result)) {
    line("Guess",
         fmt::format("source: {}; branch: {}", result.guess->source, result.guess->branch));
  }
  if (const auto kept = result.counts.find("start_kept"); kept != result.counts.end()) {
    line("Start", fmt::format("kept {} of {}", kept->second,
                              kept->second + result.counts.at("start_dropped")));
  }
  for (const std::string& note : result.notes) line("Note", on_one_line(note));
  line("Time", report::duration(result.seconds));
  if (!has_solution(result)) return text + tables_of(problem, result);
  const std::vector<Index>& items = result.solution.items;
  if (!problem.fleet) {
    line("Chosen", fmt::format("{} of {} items{}", items.size(), problem.ids.size(),
                               first_ids(problem.ids, items)));
    return text + tables_of(problem, result);
  }
  const Fleet& fleet = *problem.fleet;
  const FleetUse use = fleet_use(problem, result.solution);
  line("Assigned", report::extent_of(problem, use, report::Nouns(problem)));
  line("Left out", std::to_string(use.left_out.size()) + first_ids(fleet.job_ids, use.left_out));
  return text + tables_of(problem, result);
}

std::string size_of(const Problem& problem) {
  if (!problem.fleet) return fmt::format("items: {}", problem.ids.size());
  const Fleet& fleet = *problem.fleet;
  const std::string text =
      fmt::format("{}: {}, {}: {}", plural(fleet.job_word), fleet.job_ids.size(),
                  plural(fleet.machine_word), fleet.machines.size());
  return text + (fleet.takes_any_job ? "" : fmt::format(", options: {}", fleet.options.size()));
}

}  // namespace normpack::tool
