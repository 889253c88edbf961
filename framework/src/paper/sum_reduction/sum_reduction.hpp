#pragma once

#include "normpack/registry.hpp"

namespace normpack::paper {

// sum_reduction (the paper's `toplsizechar`): max r(S) subject to f(p_S) <= B and S independent,
// for an additive r and one separable or top norm. A separable norm is one knapsack row. For a top
// norm,
//
//   Top_k(p_S) <= B  <=>  sum_{i in S} max(0, p_i - t) <= B - k t  for some t in {0, p_1..p_n}.
//
// A budgeted oracle solves the row of each threshold t that the fractional knapsack bound does not
// prune: at most n + 1 calls. The optimum satisfies one of the rows, so the factor is the oracle's.

void add_sum_reduction(Registry& registry);

}  // namespace normpack::paper
