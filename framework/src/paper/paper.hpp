#pragma once

#include "normpack/registry.hpp"

namespace normpack::paper {

// The algorithms of "Approximation Algorithms for Norm-Budgeted Packing Problems", called "the
// paper" here and cited by its LaTeX labels. Each solves a case of
//
//   OPT = max r(S)  subject to  f(entries of S) <= B for each budget (f, B), and S independent,
//
// where the entries are the sizes p of the chosen items, or the machines' loads. There are n items
// or jobs and m machines, and e is an algorithm's inner epsilon. A factor c means OPT <= c r(S). A
// violation v means f <= v B, while OPT stays the optimum within B. docs/paper/algorithms.md and
// the pages that it links list every departure from the paper.
void add_paper_algorithms(Registry& registry);

}  // namespace normpack::paper
