#include "summary.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>
#include <string_view>
#include <vector>

#include "columns.hpp"
#include "console.hpp"
#include "normpack/problem.hpp"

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

// The machines in use, the highest load first.
std::string machine_table(const Fleet& fleet, const FleetUse& use) {
  std::vector<std::size_t> order(fleet.machines.size());
  std::iota(order.begin(), order.end(), std::size_t{0});
  std::erase_if(order, [&](std::size_t i) { return use.counts[i] == 0; });
  if (order.empty()) return "";
  std::ranges::sort(order, {}, [&](std::size_t i) { return std::pair(-use.loads[i], i); });

  constexpr std::size_t most_rows = 12;
  const std::size_t shown = order.size() <= most_rows ? order.size() : most_rows - 2;
  Rows rows{{capitalised(fleet.machine_word), "Load", capitalised(plural(fleet.job_word))}};
  for (std::size_t k = 0; k < shown; ++k) {
    rows.push_back({on_one_line(fleet.machines[order[k]].id), figure(use.loads[order[k]]),
                    std::to_string(use.counts[order[k]])});
  }
  std::string text = "\n" + aligned(rows);
  if (shown == order.size()) return text;
  return text +
         fmt::format("and {} more, with loads from {} down to {} (--output writes them all)\n",
                     order.size() - shown, figure(use.loads[order[shown]]),
                     figure(use.loads[order.back()]));
}

std::string budget_table(const std::vector<BudgetUse>& uses) {
  Rows rows{{"Budget", "Used", "Limit", "Share"}};
  for (const BudgetUse& use : uses) {
    const std::string remark(report::remark_on(use));
    rows.push_back({on_one_line(use.name), figure(use.used), figure(use.limit),
                    report::share_of(use), remark.empty() ? "" : "  " + remark});
  }
  return aligned(rows);
}

}  // namespace

std::string summary_of(const Problem& problem, const Result& result) {
  std::string text;
  const auto line = [&](std::string_view label, const std::string& content) {
    text += fmt::format("{:<11}{}\n", label, content);
  };
  line("Status", fmt::format("{} ({})", name_of(result.status), report::meaning_of(result)));
  line("Reward", figure(result.reward));
  line("Bound", report::bound_figure(result.upper_bound));
  line("Gap", percent(result.gap));
  if (result.guarantee) {
    line("Guarantee", fmt::format("optimum <= {} x reward, {}", figure(result.guarantee->factor),
                                  result.guarantee->proved ? "proved" : "not proved in this run"));
  }
  if (result.violation) {
    line("Violation",
         fmt::format(
             "each budget may use {} x its limit; the bound and the optimum are within the limits",
             figure(*result.violation)));
  }
  if (result.guess) {
    line("Guess",
         fmt::format("source: {}; branch: {}", result.guess->source, result.guess->branch));
  }
  if (const auto kept = result.counts.find("start_kept"); kept != result.counts.end()) {
    line("Start", fmt::format("kept {} of {}", kept->second,
                              kept->second + result.counts.at("start_dropped")));
  }
  for (const std::string& note : result.notes) line("Note", on_one_line(note));
  line("Time", report::duration(result.seconds));
  const std::vector<Index>& items = result.solution.items;
  if (!problem.fleet) {
    line("Chosen", fmt::format("{} of {} items{}", items.size(), problem.ids.size(),
                               first_ids(problem.ids, items)));
    return text + "\n" + budget_table(result.budgets);
  }
  const Fleet& fleet = *problem.fleet;
  const FleetUse use = fleet_use(problem, result.solution);
  line("Assigned", report::extent_of(fleet, use));
  line("Left out", std::to_string(use.left_out.size()) + first_ids(fleet.job_ids, use.left_out));
  return text + "\n" + budget_table(result.budgets) + machine_table(fleet, use);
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
