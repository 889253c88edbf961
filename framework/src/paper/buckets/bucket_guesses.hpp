#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "paper/buckets/count_grid.hpp"
#include "paper/buckets/reward_buckets.hpp"
#include "paper/search/guess_search.hpp"
#include "presolve/selection/candidates.hpp"

namespace normpack::paper {

// How an algorithm turns counts into a solution. A partial guess is one whose later counts are 0.
struct BucketCompletion {
  // The rising ranks of a feasible set, or nothing if the guess fails. It must not fail on counts
  // that are at most those of a feasible set, so a count that fails is above the right one.
  std::function<std::optional<std::vector<Index>>(const BucketCounts&)> complete;
  // The set earns at least 1 / factor of what that many items from each bucket would at least earn,
  // on every guess that succeeds. Pruning rests on this alone, so the set may hold any items.
  double factor = 1;
  std::uint64_t work = 0;  // of one call
  std::string branch;
  // With a fleet: the machine of each item of the set that was last completed.
  std::function<std::vector<Index>()> machines = {};
};

// The count vectors of every estimate of the optimum: highest estimate first, and within one depth
// first from the richest bucket and the highest count. The candidates and buckets must outlive it.
class BucketGuesses : public GuessSpace {
 public:
  BucketGuesses(const presolve::Candidates& candidates, const RewardBuckets& buckets,
                BucketCompletion completion);

  void follow(const Solution& suggestion, GuessSearch& search) override;
  [[nodiscard]] bool advance(GuessSearch& search) override;
  [[nodiscard]] double bound_at_end(double reward) const override;
  [[nodiscard]] std::optional<parallel::PackedNode> give_part(double least_bound,
                                                              const GuessSearch& search) override;
  void take_part(const parallel::PackedNode& part) override;

 private:
  // Both return the completion's reward, if a guess succeeded.
  std::optional<double> try_guess(const BucketCounts& counts, GuessSearch& search);
  std::optional<double> raise_count(const CountGrid& grid, std::size_t bucket, BucketCounts& counts,
                                    GuessSearch& search);

  void raise_on_grid(const CountGrid& grid, const BucketCounts& assumed, GuessSearch& search);
  void raise_past_factor(double share, GuessSearch& search);

  [[nodiscard]] bool may_improve(const Run& run, std::size_t fixed) const;
  void leave_grid();
  [[nodiscard]] bool backtrack(const CountGrid& grid, GuessSearch& search);
  [[nodiscard]] bool fixes_every_item(const BucketCounts& counts,
                                      const std::vector<Index>& ranks) const;

  const presolve::Candidates* candidates_;
  const RewardBuckets* buckets_;
  BucketCompletion completion_;
  std::vector<double> reward_from_;  // of all items in a bucket and the later ones
  double richest_reward_;            // of one candidate, so the optimum earns at least this
  std::vector<Index> suggested_ranks_;

  OptimumEstimates estimates_;
  std::optional<CountGrid> grid_;
  BucketCounts counts_;
  std::size_t fixed_ = 0;          // the buckets that have their count
  std::size_t pinned_ = 0;         // of those, the ones whose lower counts were given away
  bool must_backtrack_ = false;    // the giver keeps the guesses that begin with these counts
  std::vector<double> earned_by_;  // by the partial guess, for each number of fixed buckets
};

}  // namespace normpack::paper
