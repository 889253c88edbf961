#include "paper/buckets/count_grid.hpp"

#include <algorithm>
#include <utility>

#include "parallel/packing.hpp"

namespace normpack::paper {

CountGrid::CountGrid(const RewardBuckets& buckets, ScaledTotal estimate)
    : buckets_(&buckets),
      estimate_(estimate),
      shares_in_estimate_(ScaledTotal{buckets.precision()} * buckets.count()) {}

ScaledTotal CountGrid::shares_in(ScaledTotal reward) const {
  return reward * shares_in_estimate_ / estimate_;
}

ScaledTotal CountGrid::count_for(std::size_t bucket, ScaledTotal shares) const {
  const ScaledTotal divisor = shares_in_estimate_ * (*buckets_)[bucket].top;
  return (shares * estimate_ + divisor - 1) / divisor;
}

BucketCounts CountGrid::guess_for(std::span<const Index> ranks) const {
  BucketCounts counts;
  for (const std::vector<Index>& part : buckets_->split(ranks)) {
    const ScaledTotal shares = shares_in(buckets_->scaled_total(part));
    counts.push_back(static_cast<std::size_t>(count_for(counts.size(), shares)));
  }
  return counts;
}

std::size_t CountGrid::round_down(std::size_t bucket, std::size_t count) const {
  const ScaledTotal shares = shares_in(ScaledTotal{count} * (*buckets_)[bucket].top);
  return static_cast<std::size_t>(count_for(bucket, shares));
}

std::size_t CountGrid::most_for(std::size_t bucket, const BucketCounts& counts) const {
  ScaledTotal shares_left = shares_in_estimate_ + buckets_->count();
  for (std::size_t other = 0; other < counts.size(); ++other) {
    if (other == bucket || counts[other] == 0) continue;
    const ScaledTotal fewest_shares =
        shares_in(ScaledTotal{counts[other] - 1} * (*buckets_)[other].top) + 1;
    shares_left -= std::min(shares_left, fewest_shares);
  }
  const ScaledTotal items = (*buckets_)[bucket].ranks.size();
  return static_cast<std::size_t>(std::min(items, count_for(bucket, shares_left)));
}

bool CountGrid::has_every_count() const {
  return shares_in((*buckets_)[buckets_->count() - 1].top) >= 1;
}

OptimumEstimates::OptimumEstimates(const RewardBuckets& buckets) : buckets_(&buckets) {
  for (std::size_t bucket = 0; bucket < buckets.count(); ++bucket) {
    highest_uncovered_ += buckets.scaled_total(buckets[bucket].ranks);
  }
}

std::optional<CountGrid> OptimumEstimates::next_between(double least, double most) {
  constexpr double rounding_margin = 1 + 1e-9;
  ScaledTotal highest = highest_uncovered_;
  if (const double bound = buckets_->in_units(most) * rounding_margin;
      bound < static_cast<double>(highest)) {
    highest = static_cast<ScaledTotal>(bound);
  }
  if (highest == 0 || static_cast<double>(highest) < buckets_->in_units(least)) return std::nullopt;

  last_highest_ = highest;
  const ScaledTotal estimate = last_estimate();
  const CountGrid grid(*buckets_, estimate);
  highest_uncovered_ = grid.has_every_count() ? 0 : estimate - 1;
  return grid;
}

bool OptimumEstimates::last_is_below(double least) const {
  return static_cast<double>(last_highest_) < buckets_->in_units(least);
}

std::string OptimumEstimates::hand_over() {
  const ScaledTotal uncovered = std::exchange(highest_uncovered_, 0);
  return parallel::pack_parts(cereal::binary_data(&uncovered, sizeof(ScaledTotal)),
                              cereal::binary_data(&last_highest_, sizeof(ScaledTotal)));
}

CountGrid OptimumEstimates::take_over(const std::string& bytes) {
  auto uncovered = cereal::binary_data(&highest_uncovered_, sizeof(ScaledTotal));
  auto last = cereal::binary_data(&last_highest_, sizeof(ScaledTotal));
  parallel::unpack_parts(bytes, uncovered, last);
  return {*buckets_, last_estimate()};
}

ScaledTotal OptimumEstimates::last_estimate() const {
  return (last_highest_ + 1) * buckets_->precision() / (buckets_->precision() + 1);
}

}  // namespace normpack::paper
