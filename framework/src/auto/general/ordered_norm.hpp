#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "normpack/norm.hpp"

namespace normpack::automatic {

// tail x sum(v) + the sum over the steps of weight x Top_count(v)
struct OrderedNorm {
  struct Step {
    std::size_t count = 0;
    double weight = 0;
  };

  // For vectors no longer than the weights, which must not rise.
  [[nodiscard]] static OrderedNorm of(std::span<const double> weights);

  // The value at 0, 1, ..., `most` ones, which is concave in their number.
  [[nodiscard]] std::vector<double> totals(std::size_t most) const;
  [[nodiscard]] double value(Entries entries) const;
  // With at most `most` steps, and nowhere above this norm.
  [[nodiscard]] OrderedNorm coarsened(std::size_t most) const;

  std::vector<Step> steps;  // by rising count
  double tail = 0;
};

// Top_k(v) = min over t of k t + sum (v - t)+. So with any thresholds t, an ordered norm is at most
// a constant plus a cost for each entry, and at the entries that gave the thresholds it is equal.
class ThresholdCost {
 public:
  ThresholdCost() = default;
  // Each step's threshold is the entry at its count, times `scale`.
  ThresholdCost(const OrderedNorm& norm, Entries entries, double scale);

  [[nodiscard]] double constant() const { return constant_; }
  [[nodiscard]] double at(double entry) const {
    if (pieces_.empty() || entry <= pieces_.front().start) return slope_ * entry;
    std::size_t low = 0;
    for (std::size_t width = pieces_.size(); width > 1; width -= width / 2) {
      if (pieces_[low + (width / 2)].start < entry) low += width / 2;
    }
    return pieces_[low].cost + (pieces_[low].slope * (entry - pieces_[low].start));
  }

 private:
  struct Piece {
    double start = 0;
    double cost = 0;  // at the start
    double slope = 0;
  };

  double constant_ = 0;
  double slope_ = 0;  // below the first piece
  std::vector<Piece> pieces_;
};

}  // namespace normpack::automatic
