#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "normpack/run.hpp"

// Steps for any reward on any problem type, each through a problem with an additive reward.
namespace normpack::automatic {

struct AdditiveAnswer {
  Solution solution;
  double bound = 0;
};

// Solves the run's problem under these rewards, with about that much work, and offers the answer.
AdditiveAnswer solve_additive(Run& run, std::vector<double> rewards, std::uint64_t most_work);

// What each item adds when the members come first, one by one and the best first, and every other
// item follows them alone. The members' gains sum to their reward. A job's options are all alike.
[[nodiscard]] std::vector<double> gains_in_turn(const Run& run, std::span<const Index> members);

// No solution earns more than a set does plus the gains, over that set, of the solution's items.
// Tries that for some beginnings of the best solution.
void bound_by_gains(Run& run, std::uint64_t most_work);

}  // namespace normpack::automatic
