#include <fmt/core.h>

#include <algorithm>
#include <numeric>
#include <utility>

#include "report/chart.hpp"
#include "report/html.hpp"
#include "report/result_parts.hpp"
#include "report/search_table.hpp"
#include "report/wording.hpp"

namespace normpack::report {
namespace {

constexpr std::size_t most_drawn_machines = 16;

// The largest jobs one by one, and those too thin to see as one part.
std::string jobs_strip(const Problem& problem, const Solution& solution, Index machine,
                       double highest_load) {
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
    strip.add_part(drawn, drawn + load, id, fmt::format("load {} from {}", figure(load), id));
    drawn += load;
  }
  if (thin_count > 0) {
    const std::string name = "(" + counted(thin_count, "small " + fleet.job_word) + ")";
    strip.add_part(drawn, drawn + thin_load, name, name);
  }
  return strip.html();
}

std::string every_machine(const Fleet& fleet, const FleetUse& use,
                          const std::vector<Index>& order) {
  std::vector<SearchColumn> columns{{capitalised(fleet.machine_word), SearchColumn::Role::key},
                                    {"Speed"},
                                    {"Load"},
                                    {capitalised(plural(fleet.job_word))}};
  for (const Index machine : order) {
    append_row(columns, {fleet.machines[machine].id, figure(fleet.machines[machine].speed),
                         figure(use.loads[machine]), std::to_string(use.counts[machine])});
  }
  return fmt::format("<details><summary>All {}</summary>{}</details>",
                     escaped(counted(order.size(), fleet.machine_word)), search_table(columns));
}

}  // namespace

std::string machines_part(const Problem& problem, const Solution& solution) {
  if (!problem.fleet || problem.fleet->machines.empty()) return "";
  const Fleet& fleet = *problem.fleet;
  const FleetUse use = fleet_use(problem, solution);
  std::vector<Index> order(fleet.machines.size());
  std::iota(order.begin(), order.end(), Index{0});
  std::ranges::sort(order, {}, [&](Index i) { return std::pair(-use.loads[i], i); });

  const bool has_speeds =
      std::ranges::any_of(fleet.machines, [](const Machine& one) { return one.speed != 1; });
  const bool draws_all = order.size() <= most_drawn_machines;
  std::vector<Cells> rows;
  for (std::size_t k = 0; k < std::min(order.size(), most_drawn_machines); ++k) {
    const Index number = order[k];
    const Machine& machine = fleet.machines[number];
    const std::string speed = has_speeds ? below("speed " + figure(machine.speed)) : "";
    rows.push_back({owner_button(machine.id) + speed,
                    jobs_strip(problem, solution, number, use.loads[order.front()]),
                    figure(use.loads[number]), std::to_string(use.counts[number])});
  }
  std::string html = table({{escaped(capitalised(fleet.machine_word)), "text"},
                            {"", "picture wide"},
                            {"Load"},
                            {escaped(capitalised(plural(fleet.job_word)))}},
                           rows);
  html += caption(escaped(fmt::format(
      "{}A load is the total size{}. Click a {} to list its {}.",
      draws_all ? "" : fmt::format("These are the {} highest loads. ", most_drawn_machines),
      has_speeds ? " divided by the speed" : "", fleet.machine_word, plural(fleet.job_word))));
  if (!draws_all) html += every_machine(fleet, use, order);
  return section(escaped(capitalised(plural(fleet.machine_word))), html);
}

}  // namespace normpack::report
