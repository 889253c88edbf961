#pragma once

#include <cstddef>
#include <memory>

#include "normpack/oracles/lp_solver.hpp"
#include "normpack/oracles/milp_solver.hpp"

namespace normpack::coin {

[[nodiscard]] std::unique_ptr<LinearProgram> new_clp_program();
[[nodiscard]] MilpAnswer solve_by_proof_tree(const LinearModel& model, const MilpOptions& options,
                                             std::size_t nodes_before_cbc);

// What the engine's library exports, under the name normpack_coin_solvers.
struct Solvers {
  decltype(&new_clp_program) new_program;
  decltype(&solve_by_proof_tree) solve_milp;
};

}  // namespace normpack::coin
