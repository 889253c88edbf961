#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "normpack/arguments.hpp"
#include "normpack/problem.hpp"
#include "normpack/run.hpp"
#include "presolve/fixings.hpp"

namespace normpack::presolve {

// The items left by presolve: those that earn something and are feasible alone. They are ranked
// largest first, and by reward among equal sizes, so that rising ranks give sorted entries. The
// rewards are those of single items, so their sums are only bounds unless the reward is additive.
struct Candidates {
  std::vector<Index> items;  // by rank, as are the next two
  std::vector<double> sizes;
  std::vector<double> rewards;

  [[nodiscard]] std::size_t count() const { return items.size(); }
  [[nodiscard]] Solution solution(std::span<const Index> ranks) const;
  [[nodiscard]] double reward(std::span<const Index> ranks) const;
  // The ranks must rise.
  [[nodiscard]] std::vector<double> entries(std::span<const Index> ranks) const;
  // The rising ranks of those of the solution's items that are candidates.
  [[nodiscard]] std::vector<Index> ranks(const Solution& solution) const;
  // From numbers by rank, with 0 for the problem's other items.
  [[nodiscard]] std::vector<double> by_item(std::span<const double> by_rank,
                                            std::size_t item_count) const;
  // The item that earns most. There must be one.
  [[nodiscard]] Index richest_item() const;
};

// How far a size lies above the next one, or above 0 if it is the last.
[[nodiscard]] inline double drop_after(Entries sizes, std::size_t rank) {
  return sizes[rank] - (rank + 1 < sizes.size() ? sizes[rank + 1] : 0);
}

// A multiplier is a reward over an amount. Throws a RunError if that could overflow or underflow.
void require_comparable(double reward, double amount);

// Also bounds the run by the candidates' total reward.
[[nodiscard]] Candidates find_candidates(Run& run);

[[nodiscard]] inline bool is_additive(const Reward& reward) {
  return reward.capability<ItemRewards>() != nullptr;
}

}  // namespace normpack::presolve
