#pragma once

#include "normpack/registry.hpp"

namespace normpack::paper {

// threshold_matroid (the paper's `append-budgviol`): max r(S) subject to f(p_S) <= B and S
// independent, for an additive r and true norms.
//
// A guess bounds the optimum's sorted sizes, with sizes and positions rounded by 1 + e. It is a
// quota q_c for each size class c, from the largest down, and so a laminar matroid:
//
//   M = {S : |S in classes 1..c| <= q_c for every c}.
//
// An mwis oracle maximises r over the sets of M that are independent. The optimum lies in the M of
// some guess whose sets all have f <= (1 + 3 e + e^2) B, so that is the violation, and the factor
// is the oracle's. There are (n / e)^O(1 / e) guesses, each with one oracle call.

void add_threshold_matroid(Registry& registry);

}  // namespace normpack::paper
