#pragma once

#include <cstdint>
#include <functional>
#include <string_view>

#include "normpack/oracles/milp_solver.hpp"

namespace normpack {

// The capability of a MILP solver that counts its work, which lets auto give it turns.
class MeteredMilp {
 public:
  static constexpr std::string_view capability_name = "metered_milp";
  // Takes the work since its last call, in steps of roughly a nanosecond, and says whether to stop.
  using Meter = std::function<bool(std::uint64_t)>;

  virtual ~MeteredMilp() = default;

  // As MilpSolver::solve, and it calls the meter after each node. Unless the options' stop ends it,
  // the same input gives the same calls and the same answer.
  [[nodiscard]] virtual MilpAnswer solve_metered(const LinearModel& model,
                                                 const MilpOptions& options,
                                                 const Meter& meter) const = 0;
};

}  // namespace normpack
