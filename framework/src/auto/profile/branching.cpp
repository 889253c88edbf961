#include "auto/profile/branching.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "presolve/selection/candidates.hpp"

namespace normpack::automatic {
namespace {

// The profiles of the fractional solution's columns, read one rank at a time.
class ColumnCounts {
 public:
  struct Spread {
    Index least = 0;
    Index most = 0;
    double mean = 0;
    double taken = 0;  // the share that took the last candidate
  };

  ColumnCounts(const Region& region, std::span<const Column> columns) : region_(&region) {
    for (const Column& column : columns) {
      if (column.share > 0) cursors_.push_back({.column = &column});
    }
  }

  // Counts are held within the region, which a relaxed column may leave.
  Spread next() {
    Spread spread{.least = region_->ceiling[rank_ + 1], .most = region_->floor[rank_ + 1]};
    for (Cursor& cursor : cursors_) {
      const std::vector<Index>& ranks = cursor.column->ranks;
      if (cursor.count < ranks.size() && ranks[cursor.count] == rank_) {
        ++cursor.count;
        spread.taken += cursor.column->share;
      }
      cursor.held =
          std::clamp(cursor.count, region_->floor[rank_ + 1], region_->ceiling[rank_ + 1]);
      spread.least = std::min(spread.least, cursor.held);
      spread.most = std::max(spread.most, cursor.held);
      spread.mean += cursor.column->share * cursor.held;
    }
    ++rank_;
    return spread;
  }

  template <class Function>
  [[nodiscard]] double mean_of(Function function) const {
    double mean = 0;
    for (const Cursor& cursor : cursors_) mean += cursor.column->share * function(cursor.held);
    return mean;
  }

 private:
  struct Cursor {
    const Column* column = nullptr;
    Index count = 0;
    Index held = 0;
  };

  const Region* region_;
  std::vector<Cursor> cursors_;
  Index rank_ = 0;
};

Index count_below_mean(const ColumnCounts::Spread& spread) {
  return std::clamp(static_cast<Index>(spread.mean), spread.least, spread.most - 1);
}

}  // namespace

std::optional<Split> split_profiles(const Region& region, const PricedItems& items,
                                    std::span<const Column> columns) {
  std::vector<double> totals(items.weights.size() + 1);
  std::partial_sum(items.weights.begin(), items.weights.end(), totals.begin() + 1);

  struct Level {
    Index rank;
    ColumnCounts::Spread spread;
    double gain_so_far;
  };
  std::vector<Level> levels;
  double total_gain = 0;
  ColumnCounts counts(region, columns);
  for (Index rank = 1; rank <= items.sizes.size(); ++rank) {
    const ColumnCounts::Spread spread = counts.next();
    const double drop = presolve::drop_after(items.sizes, rank - 1);
    if (drop == 0 || spread.least >= spread.most ||
        items.weights[spread.least] == items.weights[spread.most - 1]) {
      continue;
    }
    const Index below = count_below_mean(spread);
    const double at_mean = totals[below] + ((spread.mean - below) * items.weights[below]);
    const double gain = at_mean - counts.mean_of([&](Index count) { return totals[count]; });
    total_gain += drop * std::max(0.0, gain);
    levels.push_back({.rank = rank, .spread = spread, .gain_so_far = total_gain});
  }
  if (levels.empty()) return std::nullopt;

  const Level& median = *std::ranges::lower_bound(levels, total_gain / 2, {}, &Level::gain_so_far);
  const auto [least, most, mean, taken] = median.spread;
  const double chord = (totals[most] - totals[least]) / (most - least);
  Index step = least + 1;
  while (step + 1 < most && items.weights[step] > chord) ++step;
  return Split{.branch = {.kind = Branch::Kind::at_most, .rank = median.rank, .count = step},
               .stake = total_gain};
}

std::optional<Split> split_counts(const Region& region, std::span<const double> sizes,
                                  std::span<const Column> columns) {
  double mean_reward = 0;
  for (const Column& column : columns) {
    mean_reward += column.share * column.reward / static_cast<double>(column.ranks.size() + 1);
  }

  // Halving the area between the profiles takes far fewer nodes than splitting where it is widest.
  std::vector<Split> splits;
  std::vector<double> areas;
  double area = 0;
  ColumnCounts counts(region, columns);
  for (Index rank = 1; rank <= sizes.size(); ++rank) {
    const ColumnCounts::Spread spread = counts.next();
    if (spread.least >= spread.most) continue;
    const double width = counts.mean_of([&](Index count) { return std::abs(count - spread.mean); });
    area += width * (presolve::drop_after(sizes, rank - 1) + (1e-12 * sizes[0]));
    areas.push_back(area);
    splits.push_back(
        {.branch = {.kind = Branch::Kind::at_most, .rank = rank, .count = count_below_mean(spread)},
         .stake = std::min(width, 1.0) * mean_reward});
  }
  if (splits.empty()) return std::nullopt;
  return splits[std::ranges::lower_bound(areas, area / 2) - areas.begin()];
}

std::optional<Split> split_choice(const Region& region, std::span<const double> rewards,
                                  std::span<const Column> columns) {
  std::optional<Split> split;
  double most_at_stake = 0;
  ColumnCounts counts(region, columns);
  for (Index rank = 0; rank < rewards.size(); ++rank) {
    const double taken = counts.next().taken;
    const double undecided = std::min(taken, 1 - taken);
    if (region.choices[rank] != Choice::open || undecided < 1e-9) continue;
    if (undecided * rewards[rank] <= most_at_stake) continue;
    most_at_stake = undecided * rewards[rank];
    split = {.branch = {.kind = Branch::Kind::leave, .rank = rank}, .stake = most_at_stake};
  }
  return split;
}

Branch split_below(const Region& region, std::span<const Index> ranks) {
  Branch branch;
  Index widest = 0;
  for (const bool to_heaviest : {false, true}) {
    Index count = 0;
    for (Index rank = 1; rank < region.floor.size(); ++rank) {
      count += static_cast<Index>(count < ranks.size() && ranks[count] == rank - 1);
      const Index top = to_heaviest ? region.ceiling[rank] : std::min(count, region.ceiling[rank]);
      if (top <= region.floor[rank] + widest) continue;
      widest = top - region.floor[rank];
      branch.rank = rank;
      branch.count = region.floor[rank] + ((widest - 1) / 2);
    }
    if (widest > 0) break;
  }
  return branch;
}

}  // namespace normpack::automatic
