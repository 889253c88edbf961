#include "presolve/fleet/fastest.hpp"

#include <algorithm>
#include <utility>

#include "base/indices.hpp"

namespace normpack::presolve {

std::vector<Index> fastest_machines(const Fleet& fleet, std::size_t count) {
  std::vector<Index> machines = base::indices_below(fleet.machines.size());
  const auto order = [&](Index i) { return std::pair(-fleet.machines[i].speed, i); };
  std::ranges::nth_element(machines, machines.begin() + static_cast<std::ptrdiff_t>(count), {},
                           order);
  machines.resize(count);
  std::ranges::sort(machines, {}, order);
  return machines;
}

std::size_t most_in_use(const Fleet& fleet) {
  return std::min(fleet.most_used, fleet.job_ids.size());
}

std::vector<Index> fastest_usable(const Fleet& fleet) {
  return fastest_machines(fleet, most_in_use(fleet));
}

std::vector<Index> machines_worth_using(const Fleet& fleet) {
  std::vector<Index> machines =
      fleet.takes_any_job ? fastest_usable(fleet) : fastest_machines(fleet, fleet.machines.size());
  std::ranges::sort(machines);
  return machines;
}

}  // namespace normpack::presolve
