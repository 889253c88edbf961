#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "normpack/run.hpp"

// Heuristics and bounds for any reward and problem type, each through an additive subproblem.
namespace normpack::automatic {

struct AdditiveAnswer {
  Solution solution;
  double bound = 0;
};

// Solves the run's problem under these rewards, with about that much work, and offers the answer.
AdditiveAnswer solve_additive(Run& run, std::vector<double> rewards, std::uint64_t most_work);

// A linearisation of the reward: the members' marginal gains in greedy order, which sum to their
// reward, and each other item's gain over all members. A job's options share one gain.
[[nodiscard]] std::vector<double> gains_in_turn(const Run& run, std::span<const Index> members);

// By submodularity, f(X) <= f(S) + sum_{j in X} f(j | S) for every S. Maximises the right side over
// X, for a few greedy prefixes S of the incumbent.
void bound_by_gains(Run& run, std::uint64_t most_work);

}  // namespace normpack::automatic
