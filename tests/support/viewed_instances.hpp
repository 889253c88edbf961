#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "instances.hpp"
#include "normpack/view.hpp"

namespace normpack::test {

struct ViewedShape {
  // The most jobs. A selection has up to 5/3 as many items. Brute force suits up to about 8.
  std::size_t size = 6;
  std::size_t most_machines = 3;
  // Drawn from: selection, and the types of FleetShape.
  std::vector<std::string> types = {"selection", "selection", "assignment", "facility_location",
                                    "related",   "identical", "identical"};
  InstanceShape norms = {};
  bool systems = true;
  bool submodular = true;      // whether the reward may be
  bool opaque_reward = false;  // which milp refuses
};

// A problem in which at least one budget has a view, the same for a seed on every machine. The
// seeds mix every `over` with groups, parts, limits by part, choices and machines that do not
// count, bases, capacities of 0, `open`, shared views, decimals, exact fits, and machines that
// differ in one column only. In a few, the bases break a budget. is_feasible, brute_force_optimum
// and check_promises serve them all.
[[nodiscard]] Instance viewed_instance(unsigned seed, const ViewedShape& shape = {});

// By part, the entries above 0, largest first. It reads only the view's data, and shares no code
// with the library.
[[nodiscard]] std::map<std::uint64_t, std::vector<double>> entries_by_part(
    const Problem& problem, const View& view, const Solution& solution);

}  // namespace normpack::test
