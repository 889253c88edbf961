#pragma once

#include <optional>

#include "normpack/problem.hpp"

namespace normpack::paper {

// A top norm of a fleet's loads, perhaps scaled or with a fractional count: equal weights, then at
// most one lower weight, then zeros.
struct TopWeights {
  double first = 0;
  double total = 0;
  bool is_sum = false;  // every machine that may be used has the first weight
};

// Nothing unless the problem has one budget, and its norm shows such weights.
[[nodiscard]] std::optional<TopWeights> top_weights_of(const Problem& problem);

}  // namespace normpack::paper
