#include <algorithm>
#include <limits>
#include <span>

#include "report/html.hpp"
#include "report/result_parts.hpp"
#include "report/search_table.hpp"
#include "report/wording.hpp"

namespace normpack::report {
namespace {

// One figure for each item or job: that of its chosen option, or else the range over its options.
SearchColumn figures_column(std::string heading, std::span<const double> by_item,
                            const Problem& problem, const Solution& solution) {
  const auto row_of = [&](Index item) {
    return problem.fleet ? problem.fleet->job_of(item) : item;
  };
  const std::size_t count = problem.fleet ? problem.fleet->job_ids.size() : problem.ids.size();
  std::vector<double> least(count, std::numeric_limits<double>::infinity());
  std::vector<double> most(count, -std::numeric_limits<double>::infinity());
  for (Index item = 0; item < by_item.size(); ++item) {
    const Index row = row_of(item);
    least[row] = std::min(least[row], by_item[item]);
    most[row] = std::max(most[row], by_item[item]);
  }
  for (const Index item : solution.items) least[row_of(item)] = most[row_of(item)] = by_item[item];

  SearchColumn column{.heading = std::move(heading)};
  for (std::size_t row = 0; row < count; ++row) {
    std::string& cell = column.cells.emplace_back(most[row] < least[row] ? "" : figure(least[row]));
    if (most[row] > least[row]) cell += " to " + figure(most[row]);
  }
  return column;
}

std::vector<SearchColumn> decision_columns(const Problem& problem, const Solution& solution) {
  using Role = SearchColumn::Role;
  const Fleet* fleet = problem.fleet.get();
  const std::vector<std::string>& ids = fleet != nullptr ? fleet->job_ids : problem.ids;
  std::vector<SearchColumn> columns{
      {fleet != nullptr ? capitalised(fleet->job_word) : "Item", Role::text, ids},
      {"Decision", Role::choice, std::vector<std::string>(ids.size(), "left out")}};
  if (fleet == nullptr) {
    for (const Index item : solution.items) columns[1].cells[item] = "taken";
    return columns;
  }
  columns.push_back(
      {capitalised(fleet->machine_word), Role::owner, std::vector<std::string>(ids.size())});
  for (std::size_t k = 0; k < solution.items.size(); ++k) {
    const Index job = fleet->job_of(solution.items[k]);
    columns[1].cells[job] = "taken";
    columns[2].cells[job] = fleet->machines[solution.machines[k]].id;
  }
  return columns;
}

}  // namespace

std::string items_part(const Problem& problem, const Solution& solution) {
  std::vector<SearchColumn> columns = decision_columns(problem, solution);
  if (columns.front().cells.empty()) return "";
  for (const auto& [name, sizes] : resource_sizes(problem)) {
    columns.push_back(figures_column(name == "size" ? "Size" : name, sizes, problem, solution));
  }
  std::string remarks;
  if (const std::span<const double> rewards = shown_rewards(problem); !rewards.empty()) {
    columns.push_back(figures_column("Reward", rewards, problem, solution));
  } else if (problem.reward->capability<ItemRewards>() == nullptr) {
    remarks = "The reward belongs to the whole set, so no row has one of its own. ";
  }
  if (problem.fleet && !problem.fleet->takes_any_job) {
    remarks += escaped("A " + problem.fleet->job_word +
                       " that is left out shows the range over its options.");
  }
  return section("Taken and left out", search_table(columns) + caption(remarks));
}

}  // namespace normpack::report
