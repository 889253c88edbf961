#include "paper/sum_reduction/sum_budgets.hpp"

#include <algorithm>
#include <functional>

#include "model/room_for_sums.hpp"
#include "normpack/toolkit/compensated_sum.hpp"

namespace normpack::paper {

bool reduces_to_sums(const Norm& norm, std::size_t length) {
  if (norm.capability<SeparableForm>() != nullptr) return true;
  const auto* ordered = norm.capability<OrderedWeights>();
  if (ordered == nullptr) return false;
  const std::vector<double> weights = ordered->weights(length);
  const auto is_partial = [&](double weight) { return 0 < weight && weight < weights.front(); };
  return std::ranges::count_if(weights, is_partial) <= 1;
}

SumBudgets::SumBudgets(const presolve::Candidates& candidates,
                       const std::optional<presolve::NormLimit>& limit)
    : candidates_(&candidates) {
  at_zero_.costs.resize(candidates.count());
  if (!limit) return;
  if (const auto* separable = limit->norm->capability<SeparableForm>()) {
    std::ranges::transform(candidates.sizes, at_zero_.costs.begin(),
                           [&](double size) { return separable->cost(size, limit->limit); });
    at_zero_.capacity =
        model::RoomForSums(at_zero_.costs).added_to(separable->capacity(limit->limit));
    return;
  }

  CompensatedSum total;
  for (const double weight :
       limit->norm->capability<OrderedWeights>()->weights(candidates.count())) {
    if (weight == 0) break;
    first_weight_ = std::max(first_weight_, weight);
    total.add(weight);
    ++head_length_;
  }
  total_weight_ = total.value();
  // The costs and capacities are integers if all of these are.
  std::vector<double> factors = candidates.sizes;
  factors.insert(factors.end(), {first_weight_, total_weight_});
  at_zero_.capacity = model::RoomForSums(factors).added_to(limit->limit);

  // The threshold is the entry at the last weighted position, so enough others must be as large.
  for (std::size_t rank = candidates.count(); rank > 0 && rank >= head_length_; --rank) {
    const double size = candidates.sizes[rank - 1];
    if (total_weight_ * size > at_zero_.capacity) break;
    if (size > thresholds_.back()) thresholds_.push_back(size);
  }
}

std::size_t SumBudgets::tightest_for(std::span<const Index> ranks) const {
  if (!has_thresholds() || ranks.size() < head_length_) return 0;
  const double entry = candidates_->sizes[ranks[head_length_ - 1]];
  return std::ranges::upper_bound(thresholds_, entry) - thresholds_.begin() - 1;
}

presolve::BudgetRow SumBudgets::covering(std::size_t first, std::size_t last) const {
  presolve::BudgetRow row = at_zero_;
  if (!has_thresholds()) return row;
  // The tolerance was computed from the full limit, so an exact fit survives the subtraction.
  row.capacity -= total_weight_ * thresholds_[first];
  std::ranges::transform(candidates_->sizes, row.costs.begin(), [&](double size) {
    return first_weight_ * std::max(0.0, size - thresholds_[last]);
  });
  return row;
}

double fractional_bound(const presolve::Candidates& candidates, const presolve::BudgetRow& row) {
  struct Piece {
    double density;
    Index rank;
  };
  std::vector<Piece> pieces;
  CompensatedSum reward;
  for (Index rank = 0; rank < candidates.count(); ++rank) {
    if (row.costs[rank] == 0) {
      reward.add(candidates.rewards[rank]);
    } else if (row.costs[rank] <= row.capacity) {
      // Costs relative to the capacity keep the densities in range at any scale of sizes.
      pieces.push_back({candidates.rewards[rank] / (row.costs[rank] / row.capacity), rank});
    }
  }

  // Partitioning at the median density finds the break item in linear time.
  CompensatedSum used;
  for (std::span<Piece> open = pieces; !open.empty();) {
    const std::size_t half = (open.size() + 1) / 2;
    std::ranges::nth_element(open, open.begin() + static_cast<std::ptrdiff_t>(half - 1),
                             std::greater{}, &Piece::density);
    CompensatedSum used_with_half = used;
    for (const Piece& piece : open.first(half)) used_with_half.add(row.costs[piece.rank]);
    if (used_with_half.value() <= row.capacity) {
      for (const Piece& piece : open.first(half)) reward.add(candidates.rewards[piece.rank]);
      used = used_with_half;
      open = open.subspan(half);
    } else if (half > 1) {
      open = open.first(half);
    } else {
      const Index split = open.front().rank;
      reward.add(candidates.rewards[split] * ((row.capacity - used.value()) / row.costs[split]));
      break;
    }
  }
  constexpr double rounding_margin = 1 + 1e-14;
  return reward.value() * rounding_margin;
}

}  // namespace normpack::paper
