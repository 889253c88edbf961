#pragma once

#include <span>
#include <string>
#include <vector>

#include "normpack/diagnosis.hpp"
#include "normpack/run.hpp"

// Finds a conflict by the deletion filter: a member is dropped if the rest is proved infeasible,
// and is needed if the rest has a solution. What is left undecided is asked again with more work.
// Rows are filtered likewise, in blocks that are halved, so k of n cost about 2 k log(n / k) runs.
namespace normpack::api {

// Everything that constrains the problem, which is a conflict if it is infeasible.
[[nodiscard]] std::vector<ConflictMember> all_members(const Problem& problem);

// For a run that is proved infeasible, within its limits. `found` is true at every step, so it
// survives a component's failure.
void diagnose(Run& run, Diagnosis& found);

// What a short search shows to be wrong with a conflict that a result claims.
[[nodiscard]] std::vector<std::string> faults_in_conflict(const Problem& problem,
                                                          const SolverOptions& options,
                                                          std::span<const std::string> names);

// For diagnosis_of.
void attach(const Diagnosis& diagnosis, Result& result);

}  // namespace normpack::api
