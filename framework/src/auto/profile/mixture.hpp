#pragma once

#include <span>
#include <vector>

#include "normpack/component.hpp"

namespace normpack::automatic {

// A set of candidates, as the multipliers see it.
struct Column {
  std::vector<Index> ranks;
  double reward = 0;
  std::vector<double> slacks;  // the unused share of each row, negative if it is exceeded
  double share = 0;            // in the last mixture

  [[nodiscard]] double priced(std::span<const double> multipliers) const;
};

struct Mixture {
  std::vector<double> multipliers;
  double value = 0;      // the most that a column earns at them
  bool at_edge = false;  // a wider box would give other multipliers
};

// The multipliers within `radius` of `centre`, and not negative, at which the best column earns
// least. By duality, it also sets the shares of the best mixture of columns that fits the rows.
// This is a dense simplex, as there are few rows; no bound relies on its accuracy.
[[nodiscard]] Mixture best_mixture(std::span<Column> columns, std::span<const double> centre,
                                   double radius);

}  // namespace normpack::automatic
