#pragma once

#include <numeric>
#include <span>
#include <vector>

#include "normpack/component.hpp"

namespace normpack::automatic {

// A set of candidates, as a column of the Dantzig-Wolfe master.
struct Column {
  std::vector<Index> ranks;
  double reward = 0;
  std::vector<double> slacks;  // the unused share of each row, negative if it is exceeded
  double share = 0;            // in the fractional solution

  // reward + u x slacks
  [[nodiscard]] double priced(std::span<const double> multipliers) const {
    return std::inner_product(slacks.begin(), slacks.end(), multipliers.begin(), reward);
  }
};

}  // namespace normpack::automatic
