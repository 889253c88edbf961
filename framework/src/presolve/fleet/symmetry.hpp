#pragma once

#include <span>
#include <vector>

#include "model/model.hpp"

// Classes of equal machines and of equal jobs. Only a fleet that takes any job has them.
namespace normpack::presolve {

// The machines before this one that could swap all their jobs with it and change nothing.
struct SymmetricMachines {
  Index earlier = 0;   // how many there are
  Index previous = 0;  // the last of them, if any
};

// By machine. Equal speeds are not enough: every vector and row must treat the two alike.
[[nodiscard]] std::vector<SymmetricMachines> symmetric_machines_in(const model::Model& model);

// The given jobs of a packing with these additive rewards, in classes of equal size and reward.
// The classes rise by size and then by reward, and each one's jobs rise.
[[nodiscard]] std::vector<std::vector<Index>> job_classes(const model::Model& model,
                                                          std::span<const double> rewards,
                                                          std::span<const Index> jobs);

}  // namespace normpack::presolve
