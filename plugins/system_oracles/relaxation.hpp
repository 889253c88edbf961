#pragma once

#include <span>
#include <vector>

#include "exact/exact_method.hpp"

namespace normpack::oracles {

// One linear budget in integers. The rewards, and the weights of the items that have one, each
// sum to at most 2^(weight_bits / 2).
struct IntegerBudget {
  std::span<const Weight> rewards;  // 0 for an item that is fixed or left out
  std::span<const Weight> weights;
  Weight capacity = 0;  // what the fixed items leave
  std::span<const Index> fixed;
  Stop stop;
};

struct Relaxed {
  std::vector<Index> items;  // within the capacity, and independent with the fixed ones
  Weight bound = 0;          // on the reward of any such set
};

// Solves the Lagrangian dual of the budget row, with one heaviest set for each Newton step:
//
//   bound = min over u >= 0 of  u C + max over independent S of (r(S) - u w(S)).
//
// At the best u, one maximiser fits C and another exceeds it. They are patched into a set that
// earns at least bound - max r_i, or bound - 2 max r_i in a matching. Ends early if stopped, or
// once the bound is at most `cutoff`; the bound holds all the same.
[[nodiscard]] Relaxed relax_and_patch(const ExactMethod& method, const IntegerBudget& budget,
                                      Weight cutoff);

}  // namespace normpack::oracles
