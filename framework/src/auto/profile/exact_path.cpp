#include "auto/profile/exact_path.hpp"

#include <algorithm>
#include <cstdint>
#include <limits>
#include <utility>

#include "auto/profile/position_kernel.hpp"

namespace normpack::automatic {
namespace {

constexpr double unreachable = -std::numeric_limits<double>::infinity();

// A word for each position holds the decisions of this many successive candidates.
constexpr std::size_t group_length = 64;

// The most that the candidates from some rank on can earn, by the count of those before them. It
// moves from the smallest candidate to the largest.
class Suffix {
 public:
  Suffix(const Region& region, const PricedItems& items)
      : region_(&region), items_(&items), values_(region.ceiling.back() + std::size_t{2}) {
    std::size_t words = 0;
    for (std::size_t first = 0; first < region.choices.size(); first += group_length) {
      const std::size_t last = std::min(region.choices.size(), first + group_length) - 1;
      group_starts_.push_back(words);
      words += region.ceiling[last] - region.floor[first] + 1;
    }
    taken_.resize(words);
  }

  void extend_to(std::size_t rank) {
    const Choice choice = region_->choices[rank];
    if (choice == Choice::out) return;
    const Index lowest = region_->floor[rank];
    const Index highest = region_->ceiling[rank];
    const double gain = items_->gains[rank];
    const double size = items_->sizes[rank];
    if (choice == Choice::in) {
      for (Index k = lowest; k <= highest; ++k) {
        values_[k] = values_[k + 1] + (gain - (size * items_->weights[k]));
      }
      return;
    }
    if (lowest < region_->floor[rank + 1]) values_[lowest] = unreachable;
    if (highest == region_->ceiling[rank + 1]) values_[highest + 1] = unreachable;
    kernel_({.values = &values_[lowest],
             .weights = &items_->weights[lowest],
             .taken = &taken_[word(rank, lowest)],
             .length = highest - lowest + std::size_t{1},
             .gain = gain,
             .size = size,
             .bit = bit(rank)});
  }

  [[nodiscard]] double value(Index count) const { return values_[count]; }

  [[nodiscard]] bool takes(std::size_t rank, Index count) const {
    const Choice choice = region_->choices[rank];
    return choice == Choice::open ? (taken_[word(rank, count)] & bit(rank)) != 0
                                  : choice == Choice::in;
  }

 private:
  [[nodiscard]] std::size_t word(std::size_t rank, Index count) const {
    const std::size_t group = rank / group_length;
    return group_starts_[group] + (count - region_->floor[group * group_length]);
  }
  static std::uint64_t bit(std::size_t rank) { return std::uint64_t{1} << (rank % group_length); }

  const Region* region_;
  const PricedItems* items_;
  PositionKernel kernel_ = position_kernels().front();
  std::vector<double> values_;
  std::vector<std::size_t> group_starts_;
  std::vector<std::uint64_t> taken_;
};

// Every cell's suffix value, last rank and highest count first, to be read from the back.
std::vector<double> suffix_values(const Region& region, const PricedItems& items) {
  std::vector<double> table;
  table.reserve(region.cell_count());
  Suffix suffix(region, items);
  for (std::size_t rank = region.choices.size(); rank > 0; --rank) {
    for (Index count = region.ceiling[rank] + 1; count-- > region.floor[rank];) {
      table.push_back(suffix.value(count));
    }
    suffix.extend_to(rank - 1);
  }
  return table;
}

// Keeps the highest value that it has cut off.
struct Cutoff {
  double cutoff = 0;
  double best_removed = unreachable;

  bool removes(double value) {
    if (value > cutoff) return false;
    best_removed = std::max(best_removed, value);
    return true;
  }
};

}  // namespace

std::vector<Index> best_set_in(const Region& region, const PricedItems& items) {
  Suffix suffix(region, items);
  for (std::size_t rank = region.choices.size(); rank-- > 0;) suffix.extend_to(rank);
  std::vector<Index> ranks;
  ranks.reserve(region.ceiling.back());
  for (Index rank = 0; rank < region.choices.size(); ++rank) {
    if (suffix.takes(rank, static_cast<Index>(ranks.size()))) ranks.push_back(rank);
  }
  return ranks;
}

double fix_by_paths(Region& region, const PricedItems& items, double cutoff) {
  const std::vector<double> table = suffix_values(region, items);
  auto suffix = table.rbegin();
  // By count + 1, so that there is a place for the count below 0.
  std::vector<double> prefix(region.ceiling.back() + std::size_t{3}, unreachable);
  prefix[1] = 0;
  Cutoff fixing{.cutoff = cutoff};

  for (std::size_t rank = 0; rank < region.choices.size(); ++rank) {
    Choice& choice = region.choices[rank];
    const double gain = choice == Choice::out ? unreachable : items.gains[rank];
    const double leave_gain = choice == Choice::in ? unreachable : 0;
    const Index lowest = region.floor[rank + 1];
    const Index highest = region.ceiling[rank + 1];
    double best_taking = unreachable;
    double best_leaving = unreachable;
    Index first_kept = highest + 1;
    Index last_kept = 0;
    double one_fewer = std::exchange(prefix[lowest], unreachable);
    for (Index count = lowest; count <= highest; ++count, ++suffix) {
      const double weight = items.weights[std::max<Index>(count, 1) - 1];
      const double taking = one_fewer + (gain - (items.sizes[rank] * weight));
      one_fewer = prefix[count + 1];
      const double leaving = one_fewer + leave_gain;
      prefix[count + 1] = std::max(taking, leaving);
      best_taking = std::max(best_taking, taking + *suffix);
      best_leaving = std::max(best_leaving, leaving + *suffix);
      if (fixing.removes(prefix[count + 1] + *suffix)) continue;
      first_kept = std::min(first_kept, count);
      last_kept = count;
    }
    region.floor[rank + 1] = first_kept;
    region.ceiling[rank + 1] = last_kept;
    if (fixing.removes(best_taking)) {
      choice = Choice::out;
    } else if (fixing.removes(best_leaving)) {
      choice = Choice::in;
    }
  }
  return fixing.best_removed;
}

}  // namespace normpack::automatic
