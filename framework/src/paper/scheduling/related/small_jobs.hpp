#pragma once

#include <span>
#include <vector>

#include "paper/scheduling/related/machine_classes.hpp"
#include "paper/scheduling/steps/rounding.hpp"

namespace normpack::paper::ptas {

// Solves the linear program that assigns jobs fractionally, for the most reward, to slow machines
// on which they are small. `rooms` has an entry for each machine of the classes. The portions are
// ready for round_portions.
//
// A job that is small for one class is small for all earlier ones. The constraints are therefore
// nested, and taking jobs greedily by reward per size is optimal.
[[nodiscard]] std::vector<JobPortion> best_small_portions(const presolve::Candidates& jobs,
                                                          std::vector<Index> ranks,
                                                          std::span<const MachineClass> classes,
                                                          std::span<const double> rooms);

}  // namespace normpack::paper::ptas
