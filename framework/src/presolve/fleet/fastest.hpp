#pragma once

#include <cstddef>
#include <vector>

#include "normpack/fleet.hpp"

namespace normpack::presolve {

// The numbers of that many machines, fastest first. The fleet must have as many.
[[nodiscard]] std::vector<Index> fastest_machines(const Fleet& fleet, std::size_t count);

// As many machines as may be used, and at most one for each job.
[[nodiscard]] std::size_t most_in_use(const Fleet& fleet);

// That many of the fastest. If jobs may go anywhere, some optimum uses only these.
[[nodiscard]] std::vector<Index> fastest_usable(const Fleet& fleet);

// The rising numbers of those, or of all machines if they have options.
[[nodiscard]] std::vector<Index> machines_worth_using(const Fleet& fleet);

}  // namespace normpack::presolve
