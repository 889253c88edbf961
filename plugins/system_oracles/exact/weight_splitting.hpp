#pragma once

#include <vector>

#include "exact_method.hpp"

namespace normpack::oracles {

struct SplitOptimum {
  OracleAnswer answer;
  // Each item's share of its weight in the second matroid; the rest is its share in the first. A
  // common independent set is heaviest exactly when it is so in each matroid by these shares.
  std::vector<Weight> second_shares;
};

// Frank's weight-splitting algorithm for max w(S) over the sets independent in two matroids:
//
//   OPT = min over w = w1 + w2 of  max_{S in M1} w1(S) + max_{S in M2} w2(S).
//
// One shortest augmenting path, by Dijkstra's algorithm, for each of the answer's k items, each
// over at most n k arcs.
[[nodiscard]] SplitOptimum split_weights(const SystemPointer& first, const SystemPointer& second,
                                         const WeightedQuery& query);

}  // namespace normpack::oracles
