#pragma once

#include "mip/export/named_model.hpp"
#include "normpack/run.hpp"

// Models with every row that the problem needs, in its own units. Like that of `milp`, they have no
// column for a choice that earns nothing or is infeasible by itself. The run must never stop.
namespace normpack::mip {

[[nodiscard]] NamedModel whole_selection_model(Run& run);
[[nodiscard]] NamedModel whole_fleet_model(Run& run);

}  // namespace normpack::mip
