#pragma once

#include "normpack/registry.hpp"

namespace normpack::paper {

// identical_bicriteria (the paper's `identicalbiptas`): max r(S) over assignments to identical
// machines with f(loads) <= B, for an additive r and true norms.
//
// It has the guesses of knapsack_ptas. For the right guess, the smallest jobs of each bucket can
// take the places of the optimum's, so a balancer of factor v places them with
//
//   f(loads) <= v B  and  OPT <= (1 + e) / (1 - e)^2 x r(S).
//
// There are (n / e)^O(1 / e^2) guesses, each with one call to the balancer.

void add_identical_bicriteria(Registry& registry);

}  // namespace normpack::paper
