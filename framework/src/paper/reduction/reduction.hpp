#pragma once

#include "normpack/registry.hpp"

namespace normpack::paper {

// reduction (the paper's `lbredn` and `sepflredn`): max r(S) over assignments with f(loads) <= B,
// for true norms and a monotone submodular r. It returns the better solution of two subproblems:
//
//   OPT_s: the limits are B / G, solved by a bicriteria algorithm of factor P and violation G;
//   OPT_1: each machine has at most one job, solved within the limits with factor a.
//
// Cutting each machine's jobs into pieces of 1 / G of its load, and the single jobs between, gives
//
//   OPT <= min(G (OPT_s + OPT_1), ceil(G) OPT_s + (ceil(G) - 1) OPT_1).
//
// The factor is the same expression in P and a. The cost is that of the two solves.

void add_reduction(Registry& registry);

}  // namespace normpack::paper
