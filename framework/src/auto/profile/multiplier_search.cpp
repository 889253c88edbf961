#include "auto/profile/multiplier_search.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace normpack::automatic {

MultiplierSearch::MultiplierSearch(std::vector<double> start, double cutoff,
                                   std::size_t most_columns)
    : multipliers_(std::move(start)),
      cutoff_(cutoff),
      most_columns_(most_columns),
      best_multipliers_(multipliers_) {}

bool MultiplierSearch::observe(Column column, double margin) {
  if (const double bound = column.priced(multipliers_) + margin; bound < bound_) {
    bound_ = bound;
    margin_ = margin;
    best_multipliers_ = multipliers_;
  }
  columns_.push_back(std::move(column));
  if (bound_ <= cutoff_) return false;

  if (radius_ == 0) {
    radius_ = std::max(0.02 * std::accumulate(multipliers_.begin(), multipliers_.end(), 0.0),
                       1e-3 * bound_);
  }
  const Mixture mixture = best_mixture(columns_, best_multipliers_, radius_);
  const bool converged =
      bound_ - mixture.value <= std::max(3 * margin_, 0.02 * (mixture.value - cutoff_));
  if ((converged && !mixture.at_edge) || columns_.size() >= most_columns_ ||
      radius_ > 1e9 * bound_) {
    return false;
  }
  if (mixture.at_edge) radius_ *= 3;
  multipliers_ = mixture.multipliers;
  return true;
}

}  // namespace normpack::automatic
