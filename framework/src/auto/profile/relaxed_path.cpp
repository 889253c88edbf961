#include "auto/profile/relaxed_path.hpp"

#include <limits>
#include <numeric>

#include "base/indices.hpp"
#include "presolve/selection/candidates.hpp"

namespace normpack::automatic {
namespace {

// What the smaller candidates can earn is convex in the count k of larger ones, so it is enough to
// hold its differences: cost k is the marginal cost of an entry that follows k others. The costs
// fall with k. Raising the level adds the weights to them; an open candidate merges the two between
// which its gain lies, and shifts the later ones down a position.
//
// Each cost stays in its slot while slots before it are removed, and a block of positions with one
// weight shares an offset. A candidate is in the best set exactly if the slot that it removed lies
// before the one that ends up first.
class MarginalCosts {
 public:
  static constexpr Index no_slot = std::numeric_limits<Index>::max();

  MarginalCosts(std::span<const Index> steps, std::size_t candidates)
      : first_slots_(steps.begin(), steps.end()),
        offsets_(steps.size()),
        costs_(steps.back() + candidates + 2),
        next_live_(base::indices_below(costs_.size())) {}

  void raise_level(double height, std::span<const double> block_weights, double heaviest,
                   double lightest) {
    for (std::size_t block = 0; block < offsets_.size(); ++block) {
      offsets_[block] += height * std::clamp(block_weights[block], lightest, heaviest);
    }
  }

  Index take() { return remove(first_slots_[0], 0); }

  Index take_or_leave(double gain) {
    if (gain <= first_cost(offsets_.size() - 1)) return no_slot;
    if (gain > first_cost(0)) return take();

    std::size_t block = 0;
    for (std::size_t cheaper = offsets_.size() - 1; cheaper - block > 1;) {
      const std::size_t middle = std::midpoint(block, cheaper);
      (first_cost(middle) >= gain ? block : cheaper) = middle;
    }
    Index dearer = first_slots_[block];
    for (Index end = first_slots_[block + 1]; end - dearer > 1;) {
      const Index middle = std::midpoint(dearer, end);
      const Index slot = live_from(middle);
      if (slot < end && costs_[slot] + offsets_[block] >= gain) {
        dearer = slot;
      } else {
        end = middle;
      }
    }
    const Index slot = live_from(dearer + 1);
    if (slot == first_slots_[block + 1]) ++block;
    costs_[dearer] += costs_[slot] + offsets_[block] - gain;
    return remove(slot, block);
  }

  [[nodiscard]] Index first_slot() const { return first_slots_[0]; }

 private:
  [[nodiscard]] double first_cost(std::size_t block) const {
    return costs_[first_slots_[block]] + offsets_[block];
  }

  Index live_from(Index slot) {
    while (next_live_[slot] != slot) slot = next_live_[slot] = next_live_[next_live_[slot]];
    return slot;
  }

  Index remove(Index slot, std::size_t block) {
    next_live_[slot] = slot + 1;
    if (first_slots_[block] == slot) first_slots_[block] = live_from(slot);
    for (std::size_t later = block + 1; later < offsets_.size(); ++later) {
      costs_[first_slots_[later]] += offsets_[later] - offsets_[later - 1];
      first_slots_[later] = live_from(first_slots_[later] + 1);
    }
    return slot;
  }

  std::vector<Index> first_slots_;  // by block; the last block has no end
  std::vector<double> offsets_;
  std::vector<double> costs_;  // by slot
  std::vector<Index> next_live_;
};

double heaviest_weight(const Region& region, const PricedItems& items, std::size_t rank) {
  return items.weights[region.floor[rank]];
}

double lightest_weight(const Region& region, const PricedItems& items, std::size_t rank) {
  return items.weights[charged_position(region, rank, region.ceiling[rank])];
}

}  // namespace

double relaxed_norm(const Region& region, std::span<const double> sizes,
                    std::span<const double> weight_totals, std::span<const Index> ranks) {
  double total = 0;
  Index count = 0;
  for (std::size_t rank = 0; rank < sizes.size(); ++rank) {
    count += static_cast<Index>(count < ranks.size() && ranks[count] == rank);
    const double drop = presolve::drop_after(sizes, rank);
    if (drop == 0) continue;
    const Index position = charged_position(region, rank + 1, count);
    const double beyond = static_cast<double>(count) - position;
    const double weight = weight_totals[position + 1] - weight_totals[position];
    total += drop * (weight_totals[position] + (beyond * weight));
  }
  return total;
}

std::vector<Index> best_relaxed_set(const Region& region, const PricedItems& items,
                                    std::span<const Index> steps) {
  // Only the steps that the region reaches matter.
  std::vector<Index> reached;
  std::vector<double> block_weights;
  for (const Index step : steps) {
    if (step > region.ceiling.back()) break;
    if (step > 0 && items.weights[step] == block_weights.back()) continue;
    reached.push_back(step);
    block_weights.push_back(items.weights[step]);
  }

  const std::size_t count = items.sizes.size();
  MarginalCosts costs(reached, count);
  std::vector<Index> removed(count, MarginalCosts::no_slot);
  for (std::size_t rank = count; rank-- > 0;) {
    if (const double drop = presolve::drop_after(items.sizes, rank); drop > 0) {
      costs.raise_level(drop, block_weights, heaviest_weight(region, items, rank + 1),
                        lightest_weight(region, items, rank + 1));
    }
    if (region.choices[rank] == Choice::in) removed[rank] = costs.take();
    if (region.choices[rank] == Choice::open)
      removed[rank] = costs.take_or_leave(items.gains[rank]);
  }

  std::vector<Index> ranks;
  for (Index rank = 0; rank < count; ++rank) {
    if (removed[rank] < costs.first_slot()) ranks.push_back(rank);
  }
  return ranks;
}

double fix_by_costs(Region& region, const PricedItems& items, double affordable) {
  double least_loss = std::numeric_limits<double>::infinity();
  double dearest = 0;
  double cheapest = 0;
  for (std::size_t rank = items.sizes.size(); rank-- > 0;) {
    const double drop = presolve::drop_after(items.sizes, rank);
    dearest += drop * heaviest_weight(region, items, rank + 1);
    cheapest += drop * lightest_weight(region, items, rank + 1);
    const double loss_if_taken = cheapest - items.gains[rank];
    const double loss = std::max(loss_if_taken, items.gains[rank] - dearest);
    if (region.choices[rank] != Choice::open || loss < affordable) continue;
    region.choices[rank] = loss == loss_if_taken ? Choice::out : Choice::in;
    least_loss = std::min(least_loss, loss);
  }
  return least_loss;
}

}  // namespace normpack::automatic
