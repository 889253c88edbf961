#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "paper/buckets/reward_buckets.hpp"

namespace normpack::paper {

// A guess: how many items to take for each bucket.
using BucketCounts = std::vector<std::size_t>;

// With K buckets, let share = e x estimate / K. The paper guesses the number s of shares that the
// optimum earns from each bucket, at most (1 + 1/e) K in all, and takes ceil(s x share / top)
// items. The arithmetic is in integers, since one item too many makes the right guess infeasible.
class CountGrid {
 public:
  CountGrid(const RewardBuckets& buckets, ScaledTotal estimate);

  // The guess that the proof assumes if these candidates are the optimum.
  [[nodiscard]] BucketCounts guess_for(std::span<const Index> ranks) const;

  // The highest count on the grid that is at most `count`.
  [[nodiscard]] std::size_t round_down(std::size_t bucket, std::size_t count) const;
  // The most that the bucket can be asked for, given its items and the shares that the others use.
  [[nodiscard]] std::size_t most_for(std::size_t bucket, const BucketCounts& counts) const;
  // Whether no count is skipped. Lower estimates then add no guess.
  [[nodiscard]] bool has_every_count() const;

 private:
  [[nodiscard]] ScaledTotal count_for(std::size_t bucket, ScaledTotal shares) const;
  [[nodiscard]] ScaledTotal shares_in(ScaledTotal reward) const;

  const RewardBuckets* buckets_;
  ScaledTotal estimate_;
  ScaledTotal shares_in_estimate_;
};

// The grids of all estimates of the scaled optimum, highest first. The buckets must outlive it.
class OptimumEstimates {
 public:
  explicit OptimumEstimates(const RewardBuckets& buckets);

  // Passes over the estimates that only an optimum outside these two rewards would need.
  [[nodiscard]] std::optional<CountGrid> next_between(double least, double most);
  // Whether the last estimate would be passed over by now.
  [[nodiscard]] bool last_is_below(double least) const;

  // Serialises the last grid for another worker, and gives away the lower estimates if this still
  // has them. `take_over` returns that grid.
  [[nodiscard]] std::string hand_over();
  [[nodiscard]] CountGrid take_over(const std::string& bytes);

 private:
  [[nodiscard]] ScaledTotal last_estimate() const;

  const RewardBuckets* buckets_;
  ScaledTotal highest_uncovered_ = 0;  // scaled optima above this have had their estimate
  ScaledTotal last_highest_ = 0;       // the highest scaled optimum that the last estimate is for
};

}  // namespace normpack::paper
