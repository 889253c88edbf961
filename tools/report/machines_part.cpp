#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "report/chart.hpp"
#include "report/html.hpp"
#include "report/load_column.hpp"
#include "report/load_table.hpp"
#include "report/numbers.hpp"
#include "report/result_parts.hpp"
#include "report/search_table.hpp"
#include "report/wording.hpp"

namespace normpack::report {
namespace {

constexpr std::size_t most_drawn_machines = 16;

// The largest jobs one by one, and those too thin to see as one part.
std::string jobs_strip(const ResultPage& page, Index machine, double highest_load) {
  const Problem& problem = page.problem;
  const Solution& solution = page.result.solution;
  const Fleet& fleet = *problem.fleet;
  std::vector<Index> items;
  for (std::size_t k = 0; k < solution.items.size(); ++k) {
    if (solution.machines[k] == machine) items.push_back(solution.items[k]);
  }
  std::ranges::sort(items, {}, [&](Index item) { return std::pair(-problem.sizes[item], item); });

  Strip strip({.to = highest_load});
  double drawn = 0;
  double thin_load = 0;
  std::size_t thin_count = 0;
  for (const Index item : items) {
    const double load = problem.sizes[item] / fleet.machines[machine].speed;
    if (load <= highest_load / 80) {
      thin_load += load;
      ++thin_count;
      continue;
    }
    const std::string& id = problem.ids[item];
    strip.add_part(drawn, drawn + load, id, fmt::format("load {} from {}", amount(load), id));
    drawn += load;
  }
  if (thin_count > 0) {
    const std::string name = "(" + page.words.nouns.job.counted(thin_count) + ", small)";
    strip.add_part(drawn, drawn + thin_load, name, name);
  }
  return strip.html();
}

// The machines' own columns among those that the config asks for.
std::vector<SearchColumn> machine_columns(const ResultPage& page) {
  const Table machines = machine_table_of(page.problem);
  std::vector<SearchColumn> columns;
  for (const std::string& name : page.words.columns) {
    if (name == "id" || cells_of(machines, name).empty()) continue;
    columns.push_back(shown_column(page.words, machines, name));
  }
  return columns;
}

class MachineTables {
 public:
  explicit MachineTables(const ResultPage& page)
      : page_(&page), loads_(page.problem, page.result.solution), own_(machine_columns(page)) {
    for (const ResourceLoads& column : loads_.columns) {
      columns_.emplace_back(page, loads_, column);
    }
  }

  [[nodiscard]] std::string html() const {
    std::vector<Index> drawn = loads_.order;
    if (fleet().most_used < drawn.size()) {  // most are closed
      std::erase_if(drawn, [&](Index i) { return loads_.use.counts[i] == 0 && !is_loaded(i); });
    }
    const bool is_cut = drawn.size() > most_drawn_machines;
    if (is_cut) drawn.resize(most_drawn_machines);
    std::string html;
    if (!drawn.empty()) {
      html = fullest(drawn) +
             caption(escaped(
                 fmt::format("{}{} Click a name to list its {}.",
                             is_cut ? fmt::format("These are the {} fullest. ", drawn.size()) : "",
                             load_remark(), page_->words.nouns.job.many)));
    }
    return drawn.size() < loads_.order.size() ? html + every_machine() : html;
  }

 private:
  [[nodiscard]] const Fleet& fleet() const { return *loads_.fleet; }
  [[nodiscard]] bool is_loaded(Index machine) const {
    return std::ranges::any_of(
        columns_, [&](const LoadColumn& column) { return (*column.loads)[machine] > 0; });
  }
  [[nodiscard]] bool shows_speeds() const {
    return !loads_.has_resources &&
           std::ranges::any_of(fleet().machines, [](const Machine& one) { return one.speed != 1; });
  }

  [[nodiscard]] std::string load_remark() const {
    if (!loads_.has_resources) {
      return "A load is the total " + page_->words.nouns.size +
             (shows_speeds() ? " divided by the speed." : ".");
    }
    const auto has_ceiling = [](const LoadColumn& column) { return std::isfinite(column.ceiling); };
    return std::ranges::any_of(columns_, has_ceiling)
               ? "A load includes any base. A mark is the limit, and a bar within 1% of it is "
                 "orange."
               : "A load includes any base. A full bar is the highest load in its column.";
  }

  [[nodiscard]] std::string load_bar(std::size_t k, Index machine) const {
    const double load = (*columns_[k].loads)[machine];
    const double ceiling = columns_[k].ceiling;
    const double end = std::max(loads_.highest[k], std::isfinite(ceiling) ? ceiling : 0);
    if (end == 0 || std::isinf(end)) return "";
    Strip strip({.to = end});
    strip.add_bar(0, end, "neutral pale");
    strip.add_bar(0, load, load >= 0.99 * ceiling ? "c1" : "c0");
    if (std::isfinite(ceiling)) strip.add_mark(ceiling, "ink");
    return strip.html();
  }

  [[nodiscard]] std::string load_figure(std::size_t k, Index machine) const {
    return columns_[k].shown((*columns_[k].loads)[machine]);
  }

  [[nodiscard]] std::string fullest(const std::vector<Index>& drawn) const {
    const Nouns& nouns = page_->words.nouns;
    std::vector<Heading> headings{{escaped(capitalised(nouns.machine.one)), "text"}};
    for (const SearchColumn& column : own_) {
      headings.push_back(
          {isolated(column.heading), column.role == SearchColumn::Role::text ? "text" : "number"});
    }
    if (!loads_.has_resources)
      headings.push_back({"", own_.empty() ? "picture wide" : "picture half"});
    for (const LoadColumn& column : columns_) headings.push_back({isolated(column.heading)});
    headings.push_back({escaped(capitalised(nouns.job.many))});
    std::vector<Cells> rows;
    for (const Index i : drawn) {
      const Machine& machine = fleet().machines[i];
      Cells& cells = rows.emplace_back(1, owner_button(machine.id));
      if (shows_speeds()) cells.front() += below("speed " + in_full(machine.speed));
      for (const SearchColumn& column : own_) cells.push_back(isolated(column.cells[i]));
      if (!loads_.has_resources) cells.push_back(jobs_strip(*page_, i, loads_.highest.front()));
      for (std::size_t k = 0; k < columns_.size(); ++k) {
        cells.push_back(load_figure(k, i) + (loads_.has_resources ? load_bar(k, i) : ""));
      }
      cells.push_back(nouns.number(loads_.use.counts[i]));
    }
    return table(headings, rows);
  }

  [[nodiscard]] std::string every_machine() const {
    const Nouns& nouns = page_->words.nouns;
    const bool has_speeds = shows_speeds();
    std::vector<SearchColumn> columns{{capitalised(nouns.machine.one), SearchColumn::Role::key}};
    for (const SearchColumn& column : own_) columns.push_back({column.heading, column.role});
    if (has_speeds) columns.push_back({"Speed"});
    for (const LoadColumn& column : columns_) columns.push_back({column.heading});
    columns.push_back({capitalised(nouns.job.many)});
    for (const Index i : loads_.order) {
      Cells cells{fleet().machines[i].id};
      for (const SearchColumn& column : own_) cells.push_back(column.cells[i]);
      if (has_speeds) cells.push_back(in_full(fleet().machines[i].speed));
      for (std::size_t k = 0; k < columns_.size(); ++k) cells.push_back(load_figure(k, i));
      cells.push_back(nouns.number(loads_.use.counts[i]));
      append_row(columns, std::move(cells));
    }
    return folded_table("All " + nouns.machine.counted(loads_.order.size()), columns);
  }

  const ResultPage* page_;
  LoadTable loads_;
  std::vector<SearchColumn> own_;
  std::vector<LoadColumn> columns_;
};

}  // namespace

std::string machines_part(const ResultPage& page) {
  if (!page.problem.fleet || page.problem.fleet->machines.empty()) return "";
  return section(escaped(capitalised(page.words.nouns.machine.many)), MachineTables(page).html());
}

}  // namespace normpack::report
