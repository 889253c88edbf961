#pragma once

#include "normpack/registry.hpp"

namespace normpack::paper {

// config_lp (the paper's `normsepfl-bi`): max r(S) over assignments with f(loads) <= B, for an
// additive r and true norms. A guess gives each machine i a threshold t_i on its load. Over the
// independent sets C of machine i whose load is at most t_i, the configuration LP is
//
//   max sum r_i(C) x_iC  subject to  sum_C x_iC <= 1 for each machine i,
//                                    sum_{i, C with j} x_iC <= 1 for each job j,  x >= 0,
//
// with a row for each class of machines that share a threshold. Column generation solves it, priced
// by single_facility oracles of factor b. For any dual prices u >= 0 on the jobs, without classes,
//
//   LP <= sum_j u_j + sum_i max_C sum_{j in C} (r_ij - u_j),
//
// so no bound rests on the LP solver. Each machine then draws one C with probability x_iC. The
// factor is 1.582 b (1 + epsilon) in expectation, and the violation (1 + 3 e)(1 + 4 e) times the
// oracles'. Each guess costs an LP, and the guesses are exponentially many in m.
//
// max_config_lp takes only limits on the highest load. Then t_i is that limit, and one LP is
// enough.
void add_config_lp(Registry& registry);

}  // namespace normpack::paper
