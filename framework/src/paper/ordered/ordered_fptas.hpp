#pragma once

#include "normpack/registry.hpp"

namespace normpack::paper {

// ordered_fptas (the paper's `dpknap`): max r(S) subject to sum_k w_k p_(k) <= B, where p_(k) is
// the k-th largest size in S and the weights w do not rise.
//
// Rewards are rounded down to units of epsilon / (1 + epsilon) x L / K, where L <= OPT is a known
// reward and K is the most items that fit. With the items taken largest first, the least norm of k
// items that earn R units is
//
//   T[k][R] = min(T[k][R], T[k - 1][R - r_i] + w_k p_i).
//
// The factor is 1 + epsilon, in O(n^4 / epsilon) time at worst.

void add_ordered_fptas(Registry& registry);

}  // namespace normpack::paper
