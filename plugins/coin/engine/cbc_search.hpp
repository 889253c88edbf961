#pragma once

#include <cstddef>
#include <vector>

#include "normpack/stop.hpp"
#include "scaled_model.hpp"

namespace normpack::coin {

// How many nodes CBC can search in its share of the memory limit; 0 if it has no room to start.
[[nodiscard]] std::size_t affordable_cbc_nodes(const ScaledModel& model, const Stop& stop);

// The best point that CBC finds with an objective above the cutoff, or else an empty one. Nothing
// else that CBC says is used, since it rests on tolerances.
[[nodiscard]] std::vector<double> point_from_cbc(const ScaledModel& model, double cutoff,
                                                 std::size_t most_nodes, const Stop& stop);

}  // namespace normpack::coin
