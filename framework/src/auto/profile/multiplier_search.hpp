#pragma once

#include <cstddef>
#include <limits>
#include <span>
#include <vector>

#include "auto/profile/mixture.hpp"

namespace normpack::automatic {

// Searches a few multipliers for the least Lagrangian bound, by Kelley's cutting planes within a
// box that follows the best multipliers and grows when they touch it.
class MultiplierSearch {
 public:
  // It ends once the bound is at most `cutoff` or cannot get there.
  MultiplierSearch(std::vector<double> start, double cutoff, std::size_t most_columns);

  // The next to try.
  [[nodiscard]] std::span<const double> multipliers() const { return multipliers_; }
  // Takes the column that earns most at them, to within `margin`, and says whether to go on.
  [[nodiscard]] bool observe(Column column, double margin);

  [[nodiscard]] double bound() const { return bound_; }
  [[nodiscard]] double margin() const { return margin_; }
  [[nodiscard]] const std::vector<double>& best_multipliers() const { return best_multipliers_; }
  [[nodiscard]] std::vector<Column>& columns() { return columns_; }

 private:
  std::vector<double> multipliers_;
  double cutoff_;
  std::size_t most_columns_;
  std::vector<Column> columns_;
  double radius_ = 0;

  std::vector<double> best_multipliers_;
  double bound_ = std::numeric_limits<double>::infinity();
  double margin_ = 0;
};

}  // namespace normpack::automatic
