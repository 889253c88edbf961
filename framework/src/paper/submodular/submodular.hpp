#pragma once

#include "normpack/registry.hpp"

namespace normpack::paper {

// submodular_knapsack (the paper's `subnbknapthm` and `improvsubnbknapthm`): max r(S) subject to
// f(p_S) <= B, for a monotone submodular r and any monotone symmetric f.
//
// The optimum's items at geometric positions cut the candidates into size buckets, and a set within
// a quota for each bucket is entrywise at most the optimum. A guess is a reward target for each
// bucket, which a cardinality maximiser of factor b must reach. That earns 1 / (b + 1) of the best
// set within the quotas. Up to 1 + epsilon, the factors and the numbers of guesses are
//
//   basic:     2 b + 3                       n^O(1 / epsilon)
//   improved:  (b + 1) (1 + 2 e) / (1 - e)   n^O(1 / e^2)
void add_submodular_knapsack(Registry& registry);

// submodular_bicriteria (the paper's `submodlb`): max r(S) over schedules on identical or related
// machines with f(loads) <= B, for a monotone submodular r and true norms.
//
// A guess is a work w_g for each group g of machines. Group by group, a knapsack maximiser of
// factor b picks remaining jobs with p_j <= w_g and sum p_j <= |g| w_g. Then
//
//   f(loads) <= 3 B  and  OPT <= (b + 1) r(S), times 1 + 2 e on related machines.
//
// Each guess costs up to one maximiser call for each group.
void add_submodular_bicriteria(Registry& registry);

}  // namespace normpack::paper
