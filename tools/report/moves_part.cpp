#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <span>

#include "report/chart.hpp"
#include "report/html.hpp"
#include "report/load_column.hpp"
#include "report/load_table.hpp"
#include "report/numbers.hpp"
#include "report/result_parts.hpp"

namespace normpack::report {
namespace {

using Placements = std::vector<EarlierPlan::Placement>;

// Nothing if it has a pair that the problem does not allow, whose size nobody knows.
std::optional<Solution> solution_of(const Fleet& fleet, const Placements& plan) {
  Solution solution;
  for (const auto [job, machine] : plan) {
    const std::vector<Index>& options = fleet.machines.at(machine).options;
    const auto option =
        std::ranges::find(options, job, [&](Index item) { return fleet.job_of(item); });
    if (!fleet.takes_any_job && option == options.end()) return std::nullopt;
    solution.items.push_back(fleet.takes_any_job ? job : *option);
    solution.machines.push_back(machine);
  }
  return solution;
}

std::string load_change(const LoadColumn& column, double before, double after, double highest) {
  std::string text = column.shown(before) + " → " + column.shown(after);
  if (highest == 0 || std::isinf(highest)) return text;
  Strip strip({.to = highest});
  strip.add_bar(0, highest, "neutral pale");
  strip.add_bar(0, after, "c0");
  strip.add_mark(before, "c1");
  return text + strip.html();
}

// The machines that were the fullest.
std::string before_and_after(const ResultPage& page, const Placements& plan,
                             const Placements& moved, const std::vector<Index>& now) {
  const Fleet& fleet = *page.problem.fleet;
  const std::optional<Solution> earlier = solution_of(fleet, plan);
  if (!earlier) return "";
  const LoadTable before(page.problem, *earlier);
  const LoadTable after(page.problem, page.result.solution);
  std::vector<std::size_t> leave(fleet.machines.size());
  std::vector<std::size_t> arrive(fleet.machines.size());
  for (const auto [job, machine] : moved) {
    ++leave[machine];
    if (now[job] != no_machine) ++arrive[now[job]];
  }
  std::vector<Index> touched = before.order;
  std::erase_if(touched, [&](Index i) { return leave[i] + arrive[i] == 0; });
  constexpr std::size_t most_drawn = 24;
  std::vector<Heading> headings{
      {escaped(capitalised(page.words.nouns.machine.one)), "text"}, {"Leave"}, {"Arrive"}};
  std::vector<LoadColumn> columns;
  for (const ResourceLoads& column : after.columns) {
    headings.push_back({isolated(columns.emplace_back(page, after, column).heading)});
  }
  std::vector<Cells> rows;
  for (const Index i : std::span(touched).first(std::min(touched.size(), most_drawn))) {
    Cells& cells = rows.emplace_back(Cells{owner_button(fleet.machines[i].id),
                                           amount(static_cast<double>(leave[i])),
                                           amount(static_cast<double>(arrive[i]))});
    for (std::size_t k = 0; k < after.columns.size(); ++k) {
      cells.push_back(load_change(columns[k], before.columns[k].loads[i], after.columns[k].loads[i],
                                  std::max(before.highest[k], after.highest[k])));
    }
  }
  const std::string cut = rows.size() < touched.size()
                              ? fmt::format(" Of the {} that change, these were the fullest.",
                                            page.words.nouns.machine.counted(touched.size()))
                              : "";
  return table(headings, rows) +
         caption("A bar is the load after the moves, and its mark the load before." + escaped(cut));
}

std::string moves_section(const ResultPage& page, const NamedRule& rule, const Placements& moved,
                          bool is_named) {
  using Role = SearchColumn::Role;
  const Fleet& fleet = *page.problem.fleet;
  const Nouns& nouns = page.words.nouns;
  const Placements plan = rule.rule->capability<EarlierPlan>()->placements();
  const std::vector<Index> now = machines_by_job(fleet, page.result.solution);
  std::vector<SearchColumn> columns{
      {capitalised(nouns.job.one), Role::text}, {"From", Role::text}, {"To", Role::text}};
  std::size_t dropped = 0;
  for (const auto [job, machine] : moved) {
    const bool is_dropped = now[job] == no_machine;
    if (is_dropped) ++dropped;
    append_row(columns, {fleet.job_ids[job], fleet.machines.at(machine).id,
                         is_dropped ? "(left out)" : fleet.machines[now[job]].id});
  }
  std::string html = paragraph(escaped(fmt::format(
      "Of the {} in the earlier plan: {} moved, {}{} unchanged.", nouns.job.counted(plan.size()),
      amount(static_cast<double>(moved.size() - dropped)),
      dropped > 0 ? amount(static_cast<double>(dropped)) + " left out, " : "",
      amount(static_cast<double>(plan.size() - moved.size())))));
  if (!moved.empty()) {
    html += before_and_after(page, plan, moved, now) + "<h3>Each move</h3>" + search_table(columns);
  }
  return section(is_named ? "Moves: " + isolated(rule.name) : "Moves", html);
}

}  // namespace

std::optional<Placements> moves_under(const ResultPage& page, const NamedRule& rule) {
  const auto* earlier = rule.rule ? rule.rule->capability<EarlierPlan>() : nullptr;
  if (earlier == nullptr || !page.problem.fleet) return std::nullopt;
  const std::vector<Index> now = machines_by_job(*page.problem.fleet, page.result.solution);
  Placements moved = earlier->placements();
  std::erase_if(moved, [&](EarlierPlan::Placement one) { return now.at(one.job) == one.machine; });
  return moved;
}

std::string moves_part(const ResultPage& page) {
  std::string html;
  for (const NamedRule& rule : rules_of(page.problem)) {
    if (const auto moved = moves_under(page, rule)) {
      html += moves_section(page, rule, *moved, !html.empty());
    }
  }
  return html;
}

}  // namespace normpack::report
