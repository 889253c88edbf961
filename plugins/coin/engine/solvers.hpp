#pragma once

#include <cstddef>
#include <memory>

#include "normpack/oracles/lp_solver.hpp"
#include "normpack/oracles/metered_milp.hpp"

namespace normpack::coin {

[[nodiscard]] std::unique_ptr<LinearProgram> new_clp_program();
[[nodiscard]] MilpAnswer solve_by_proof_tree(const LinearModel& model, const MilpOptions& options,
                                             std::size_t nodes_before_cbc);
// CBC gets no turn: it counts no work, and its global state keeps it from repeating.
[[nodiscard]] MilpAnswer solve_by_metered_tree(const LinearModel& model, const MilpOptions& options,
                                               const MeteredMilp::Meter& meter);

// What the engine's library exports, under the name normpack_coin_solvers.
struct Solvers {
  decltype(&new_clp_program) new_program;
  decltype(&solve_by_proof_tree) solve_milp;
  decltype(&solve_by_metered_tree) solve_metered_milp;
};

}  // namespace normpack::coin
