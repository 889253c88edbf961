#pragma once

#include "normpack/registry.hpp"

namespace normpack::paper {

// top_split (the paper's `toplgen`): max r(S) over assignments with Top_k(loads) <= B.
//
// At most k loads exceed B / k, so those sum to at most B. Both restrictions below are feasible for
// the top norm, and
//
//   OPT <= OPT(sum of loads <= B) + OPT(each load <= B / k).
//
// It solves each once and returns the better, so its factor is the sum of the solvers' factors.

void add_top_split(Registry& registry);

}  // namespace normpack::paper
