#pragma once

#include "normpack/registry.hpp"

namespace normpack::paper {

// multiple_choice_fptas: assignments under one sum budget, where the machines do not interact. That
// is a multiple-choice knapsack, not the plain one that the paper's `toplgen` names:
//
//   max sum r_ij x_ij  subject to  sum (p_ij / speed_i) x_ij <= B,  sum_i x_ij <= 1,  x binary.
//
// The factor is 1 + epsilon, in O(options x jobs / epsilon) time at worst.

void add_multiple_choice_fptas(Registry& registry);

}  // namespace normpack::paper
