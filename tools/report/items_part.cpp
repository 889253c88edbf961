#include <algorithm>
#include <cstdint>
#include <functional>
#include <iterator>
#include <limits>
#include <span>

#include "report/html.hpp"
#include "report/numbers.hpp"
#include "report/result_parts.hpp"
#include "report/search_table.hpp"
#include "report/wording.hpp"

namespace normpack::report {
namespace {

// One figure for each item or job: that of its chosen option, or else the range over its options.
SearchColumn figures_column(const ResultPage& page, const std::string& label, std::string_view name,
                            std::span<const double> by_item) {
  const Problem& problem = page.problem;
  const Solution& solution = page.result.solution;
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

  SearchColumn column{.heading = page.words.heading(capitalised(label), name)};
  const std::string unit = page.words.unit_of(name);
  const auto shown = [&](double number) { return in_column(amount(number), unit); };
  for (std::size_t row = 0; row < count; ++row) {
    std::string& cell = column.cells.emplace_back(most[row] < least[row] ? "" : shown(least[row]));
    if (most[row] > least[row]) cell += " to " + shown(most[row]);
  }
  return column;
}

std::vector<SearchColumn> decision_columns(const ResultPage& page) {
  using Role = SearchColumn::Role;
  const Solution& solution = page.result.solution;
  const Fleet* fleet = page.problem.fleet.get();
  const std::vector<std::string>& ids = fleet != nullptr ? fleet->job_ids : page.problem.ids;
  std::vector<SearchColumn> columns{
      {capitalised(page.words.nouns.job.one), Role::text, ids},
      {"Decision", Role::choice, std::vector<std::string>(ids.size(), "left out")}};
  if (fleet == nullptr) {
    for (const Index item : solution.items) columns[1].cells[item] = "taken";
    return columns;
  }
  columns.push_back({capitalised(page.words.nouns.machine.one), Role::owner,
                     std::vector<std::string>(ids.size())});
  for (std::size_t k = 0; k < solution.items.size(); ++k) {
    const Index job = fleet->job_of(solution.items[k]);
    columns[1].cells[job] = "taken";
    columns[2].cells[job] = fleet->machines[solution.machines[k]].id;
  }
  if (solution.items.size() == ids.size()) columns.erase(columns.begin() + 1);
  return columns;
}

// A column of the options: each job shows its chosen one's cell, or the cell that all its own
// share.
SearchColumn by_job(SearchColumn column, const Fleet& fleet, const Solution& solution) {
  std::vector<std::string> cells(fleet.job_ids.size());
  std::vector<bool> is_met(cells.size());
  for (Index item = 0; item < column.cells.size(); ++item) {
    const Index job = fleet.job_of(item);
    if (!is_met[job]) cells[job] = column.cells[item];
    if (cells[job] != column.cells[item]) cells[job].clear();
    is_met[job] = true;
  }
  for (const Index item : solution.items) cells[fleet.job_of(item)] = column.cells[item];
  column.cells = std::move(cells);
  return column;
}

void add_shown_columns(const ResultPage& page, std::vector<std::string> present,
                       std::vector<SearchColumn>& columns) {
  const Problem& problem = page.problem;
  const Table jobs = job_table_of(problem);
  for (const std::string& name : page.words.columns) {
    if (std::ranges::any_of(present, std::bind_front(is_same_name, name))) continue;
    present.push_back(name);
    if (!cells_of(jobs, name).empty()) {
      columns.push_back(shown_column(page.words, jobs, name));
    } else if (problem.fleet && !cells_of(problem.table, name).empty() &&
               problem.table.row_count() == problem.ids.size()) {
      columns.push_back(by_job(shown_column(page.words, problem.table, name), *problem.fleet,
                               page.result.solution));
    }
  }
}

}  // namespace

SearchColumn shown_column(const Words& words, const Table& table, const std::string& name) {
  const std::vector<std::string_view> cells = cells_of(table, name);
  SearchColumn column{.heading = words.heading(capitalised(name), name),
                      .role = SearchColumn::Role::text,
                      .cells = {cells.begin(), cells.end()}};
  const std::string unit = words.unit_of(name);
  if (unit.empty()) return column;
  std::vector<std::uint32_t> filled;
  for (std::uint32_t row = 0; row < cells.size(); ++row) {
    if (!cells[row].empty()) filled.push_back(row);
  }
  try {
    const std::vector<double> numbers = table.rows(filled).numbers(name);
    for (std::size_t k = 0; k < filled.size(); ++k) {
      column.cells[filled[k]] = in_column(in_full(numbers[k]), unit);
    }
    column.role = SearchColumn::Role::number;
  } catch (const InputError&) {
    return column;  // a cell such as "n/a" is no reason to lose the page
  }
  return column;
}

std::string items_part(const ResultPage& page) {
  const Problem& problem = page.problem;
  const Solution& solution = page.result.solution;
  const Words& words = page.words;
  std::vector<SearchColumn> columns = decision_columns(page);
  const std::size_t count = columns.front().cells.size();
  if (count == 0) return "";
  std::vector<SearchColumn> figures;
  std::vector<std::string> present{"id"};
  for (const auto& [name, sizes] : resource_sizes(problem)) {
    const bool is_all_zero = std::ranges::count(sizes, 0.0) == std::ssize(sizes);
    if (name == "size" && is_all_zero && cells_of(problem.table, name).empty()) continue;
    figures.push_back(figures_column(page, name == "size" ? words.nouns.size : name, name, sizes));
    present.push_back(name);
  }
  std::string remarks;
  if (const std::span<const double> rewards = shown_rewards(problem); !rewards.empty()) {
    figures.push_back(figures_column(page, words.reward, "reward", rewards));
    present.emplace_back("reward");
  } else if (problem.reward->capability<ItemRewards>() == nullptr) {
    remarks = "The " + words.reward + " belongs to the whole set, so no row has one of its own. ";
  }
  add_shown_columns(page, std::move(present), columns);
  std::ranges::move(figures, std::back_inserter(columns));
  const bool takes_all = solution.items.size() == count;
  if (problem.fleet && !problem.fleet->takes_any_job && !takes_all) {
    remarks += "A row that is left out shows the range over its options.";
  }
  return section(
      escaped(capitalised(words.nouns.job.many) + (takes_all ? "" : " taken and left out")),
      search_table(columns) + caption(escaped(remarks)));
}

}  // namespace normpack::report
