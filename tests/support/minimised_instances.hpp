#pragma once

#include "normpack/objective.hpp"
#include "ruled_instances.hpp"

namespace normpack::test {

// A problem with an objective, the same for a seed on every machine. Its terms are some of the
// budgets of a viewed or a ruled instance. The seeds mix weights, serving all, and floors on any
// reward. brute_force_optimum gives minus the least objective, and check_promises serves them too.
[[nodiscard]] Instance minimised_instance(unsigned seed, const ViewedShape& shape = {});

// It reads only the terms' data, and shares no code with the library.
[[nodiscard]] double objective_by_hand(const Problem& problem, const Solution& solution);

}  // namespace normpack::test
