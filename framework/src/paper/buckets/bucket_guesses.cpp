#include "paper/buckets/bucket_guesses.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "normpack/toolkit/compensated_sum.hpp"
#include "parallel/packing.hpp"

namespace normpack::paper {
namespace {

constexpr std::uint64_t work_per_bucket = 20;

}  // namespace

BucketGuesses::BucketGuesses(const presolve::Candidates& candidates, const RewardBuckets& buckets,
                             BucketCompletion completion)
    : candidates_(&candidates),
      buckets_(&buckets),
      completion_(std::move(completion)),
      reward_from_(buckets.count() + 1),
      richest_reward_(std::ranges::max(candidates.rewards)),
      estimates_(buckets),
      counts_(buckets.count()),
      earned_by_(buckets.count() + 1) {
  CompensatedSum total;
  for (std::size_t bucket = buckets.count(); bucket-- > 0;) {
    total.add(candidates.reward(buckets[bucket].ranks));
    reward_from_[bucket] = total.value();
  }
}

double BucketGuesses::bound_at_end(double reward) const {
  return completion_.factor * bucket_factor(buckets_->precision()) * reward;
}

void BucketGuesses::follow(const Solution& suggestion, GuessSearch& search) {
  suggested_ranks_ = candidates_->ranks(suggestion);
  const ScaledTotal estimate = buckets_->scaled_total(suggested_ranks_);
  if (estimate == 0) return;
  const CountGrid grid(*buckets_, estimate);
  const BucketCounts assumed = grid.guess_for(suggested_ranks_);
  try_guess(assumed, search);
  if (completion_.factor == 1) {
    raise_on_grid(grid, assumed, search);
    return;
  }
  for (const double share : {1.0, 1.03, 0.97, 1.1, 0.9, 1.25, 0.8})
    raise_past_factor(share, search);
}

// The assumed guess rounds down twice, so higher counts on the same grid often fit too.
void BucketGuesses::raise_on_grid(const CountGrid& grid, const BucketCounts& assumed,
                                  GuessSearch& search) {
  BucketCounts counts;
  for (const std::vector<Index>& part : buckets_->split(suggested_ranks_)) {
    counts.push_back(grid.round_down(counts.size(), part.size()));
  }
  if (counts != assumed && search.goes_on()) try_guess(counts, search);
  for (std::size_t bucket = 0; bucket < counts.size() && search.goes_on(); ++bucket) {
    raise_count(grid, bucket, counts, search);
  }
}

// The completion takes only 1 / factor of each count, so counts that many times higher often fit.
// Bucket by bucket, this asks for `share` times as many items as the suggestion has so far, or as
// near to that as succeeds. From the suggestion's poorest bucket on, it asks for all that fit.
void BucketGuesses::raise_past_factor(double share, GuessSearch& search) {
  const auto times = [](double factor, std::size_t count) {
    return static_cast<std::size_t>(factor * static_cast<double>(count));
  };
  const std::vector<std::vector<Index>> parts = buckets_->split(suggested_ranks_);
  std::size_t suggested_in_all = 0;
  for (const std::vector<Index>& part : parts) suggested_in_all += part.size();

  BucketCounts counts(parts.size());
  std::size_t suggested = 0;
  std::size_t available = 0;
  std::size_t taken = 0;
  for (std::size_t bucket = 0; bucket < counts.size() && search.goes_on(); ++bucket) {
    suggested += parts[bucket].size();
    available += (*buckets_)[bucket].ranks.size();
    const std::size_t asked_before = times(completion_.factor, taken);
    const auto succeeds = [&](std::size_t items) {
      counts[bucket] = times(completion_.factor, items) - asked_before;
      return try_guess(counts, search).has_value();
    };
    const bool fills_up = suggested == suggested_in_all;
    std::size_t highest = fills_up ? available : std::min(available, times(share, suggested));
    // The likeliest number comes first: the suggestion's, or else just one more.
    for (std::size_t items = fills_up ? taken + 1 : highest; taken < highest && search.goes_on();
         items = std::midpoint(highest, taken)) {
      if (succeeds(items)) {
        taken = items;
      } else {
        highest = items - 1;
      }
    }
    counts[bucket] = times(completion_.factor, taken) - asked_before;
  }
}

bool BucketGuesses::advance(GuessSearch& search) {
  const Run& run = search.run();
  // A pool starts on a grid before the higher ones have shown whether it is needed.
  if (search.is_shared() && grid_ && estimates_.last_is_below(run.reward())) leave_grid();
  if (!grid_) {
    grid_ = estimates_.next_between(std::max(richest_reward_, run.reward()), run.upper_bound());
  }
  if (!grid_) return false;
  if (!std::exchange(must_backtrack_, false) && fixed_ < counts_.size() &&
      may_improve(run, fixed_)) {
    earned_by_[fixed_ + 1] =
        raise_count(*grid_, fixed_, counts_, search).value_or(earned_by_[fixed_]);
    ++fixed_;
  } else if (!backtrack(*grid_, search)) {
    leave_grid();
  }
  search.spend(work_per_bucket);
  return true;
}

// The lower counts of the richest bucket that has any worth trying.
std::optional<parallel::PackedNode> BucketGuesses::give_part(double /*least_bound*/,
                                                             const GuessSearch& search) {
  if (must_backtrack_) return std::nullopt;
  for (std::size_t bucket = pinned_; bucket < fixed_; ++bucket) {
    if (counts_[bucket] == 0 || !may_improve(search.run(), bucket + 1)) continue;
    pinned_ = bucket + 1;
    return parallel::PackedNode{
        parallel::no_bound,
        parallel::pack_parts(estimates_.hand_over(), counts_, earned_by_, bucket)};
  }
  return std::nullopt;
}

void BucketGuesses::take_part(const parallel::PackedNode& part) {
  std::string estimates;
  parallel::unpack_parts(part.bytes, estimates, counts_, earned_by_, pinned_);
  grid_ = estimates_.take_over(estimates);
  fixed_ = pinned_ + 1;
  std::ranges::fill(std::span(counts_).subspan(fixed_), 0);
  must_backtrack_ = true;
}

bool BucketGuesses::may_improve(const Run& run, std::size_t fixed) const {
  return run.can_improve(earned_by_[fixed] + reward_from_[fixed]);
}

void BucketGuesses::leave_grid() {
  grid_.reset();
  std::ranges::fill(counts_, 0);
  fixed_ = pinned_ = 0;
  must_backtrack_ = false;
}

// Lowers the last count that is worth lowering. False if there is none.
bool BucketGuesses::backtrack(const CountGrid& grid, GuessSearch& search) {
  for (; fixed_ > pinned_; --fixed_) {
    const std::size_t bucket = fixed_ - 1;
    if (counts_[bucket] > 0 && may_improve(search.run(), fixed_)) {
      counts_[bucket] = grid.round_down(bucket, counts_[bucket] - 1);
      earned_by_[fixed_] = counts_[bucket] == 0
                               ? earned_by_[bucket]
                               : try_guess(counts_, search).value_or(earned_by_[fixed_]);
      return true;
    }
    counts_[bucket] = 0;
  }
  return false;
}

// Bisects for the highest count on the grid that still succeeds.
std::optional<double> BucketGuesses::raise_count(const CountGrid& grid, std::size_t bucket,
                                                 BucketCounts& counts, GuessSearch& search) {
  search.spend(work_per_bucket * counts.size());
  std::optional<double> earned;
  std::size_t lowest = counts[bucket];
  std::size_t highest = grid.most_for(bucket, counts);
  while (lowest < highest && search.goes_on()) {
    const std::size_t middle = highest - ((highest - lowest) / 2);
    const std::size_t before = std::exchange(counts[bucket], grid.round_down(bucket, middle));
    if (counts[bucket] == before) {
      lowest = middle;
    } else if (const std::optional<double> reward = try_guess(counts, search)) {
      earned = reward;
      lowest = middle;
    } else {
      highest = std::exchange(counts[bucket], before) - 1;
    }
  }
  return earned;
}

std::optional<double> BucketGuesses::try_guess(const BucketCounts& counts, GuessSearch& search) {
  search.count_guess(completion_.work);
  const std::optional<std::vector<Index>> ranks = completion_.complete(counts);
  if (!ranks) return std::nullopt;
  const double reward = candidates_->reward(*ranks);
  if (reward > search.run().reward()) {
    std::string branch = completion_.branch;
    if (fixes_every_item(counts, *ranks)) branch += "; the guess is in effect the whole solution";
    Solution solution = candidates_->solution(*ranks);
    if (completion_.machines) solution.machines = completion_.machines();
    search.offer(std::move(solution), std::move(branch));
  }
  return reward;
}

// True if the completion repeats the suggestion, or takes each bucket in full or not at all.
bool BucketGuesses::fixes_every_item(const BucketCounts& counts,
                                     const std::vector<Index>& ranks) const {
  if (ranks == suggested_ranks_) return true;
  const std::vector<std::vector<Index>> parts = buckets_->split(ranks);
  for (std::size_t bucket = 0; bucket < counts.size(); ++bucket) {
    if (counts[bucket] != parts[bucket].size()) return false;
    if (counts[bucket] != 0 && counts[bucket] != (*buckets_)[bucket].ranks.size()) return false;
  }
  return true;
}

}  // namespace normpack::paper
