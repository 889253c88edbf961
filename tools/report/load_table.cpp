#include "report/load_table.hpp"

#include <algorithm>
#include <numeric>
#include <tuple>

#include "report/wording.hpp"

namespace normpack::report {

LoadTable::LoadTable(const Problem& problem, const Solution& solution)
    : fleet(problem.fleet.get()),
      use(fleet_use(problem, solution)),
      columns(resource_loads(problem, solution)),
      has_resources(!columns.empty()),
      order(fleet->machines.size()) {
  if (!has_resources) columns.push_back({"Load", use.loads});
  std::vector<double> fullest(order.size());
  std::vector<double> total(order.size());
  for (const auto& [name, loads] : columns) {
    const double most = highest.emplace_back(loads.empty() ? 0 : std::ranges::max(loads));
    for (std::size_t i = 0; i < loads.size() && most > 0; ++i) {
      const double share = loads[i] == most ? 1 : loads[i] / most;
      fullest[i] = std::max(fullest[i], share);
      total[i] += share;
    }
  }
  std::iota(order.begin(), order.end(), Index{0});
  std::ranges::sort(order, {}, [&](Index i) { return std::tuple(-fullest[i], -total[i], i); });
}

std::vector<std::string> LoadTable::headings() const {
  std::vector<std::string> all;
  all.reserve(columns.size() + 1);
  for (const ResourceLoads& column : columns) all.push_back(column.name);
  all.push_back(capitalised(plural(fleet->job_word)));
  return all;
}

std::vector<std::string> LoadTable::cells(Index machine) const {
  std::vector<std::string> all;
  all.reserve(columns.size() + 1);
  for (const ResourceLoads& column : columns) {
    // Rounded up, so that a load above its limit never reads as within it.
    const double load = column.loads[machine];
    all.push_back(figure(has_resources ? rounded_up(load, 4) : load));
  }
  all.push_back(std::to_string(use.counts[machine]));
  return all;
}

}  // namespace normpack::report
