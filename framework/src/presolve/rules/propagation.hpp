#pragma once

#include "presolve/rules/domains.hpp"

namespace normpack::presolve {

// Domain propagation. Two steps alternate until neither finds more:
//
//   rows  each row's activity bounds exclude choices, and require or pin jobs; shortest row first
//   room  the choices fixed to 1 must be within the budgets, the systems and `open`, and so must
//         they be with any one more
//
// A required job with one choice left is fixed to it, and with none the model is infeasible. No
// feasible solution is lost. Pairs are never listed, and the work stops at a constant times the
// size of the model.
[[nodiscard]] Domains propagate(const model::Model& model);

}  // namespace normpack::presolve
