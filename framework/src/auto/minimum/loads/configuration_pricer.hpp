#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "normpack/component.hpp"

namespace normpack::automatic {

struct PricedSize {
  Index number = 0;
  Index copies = 0;
  double price = 0;  // above 0
  std::span<const double> sizes;
};

struct Pricing {
  std::vector<std::vector<Index>> configurations =
      {};            // rising numbers, each worth more than asked
  double bound = 0;  // on the price of any that fits
  std::uint64_t work = 0;
};

// A bounded knapsack with several resources and few items in it, by depth-first search. A node
// keeps the jobs that still fit, and takes Dantzig's bound on the sum of the resources. It seeks
// the best configuration for each first job, so that one call gives many columns.
[[nodiscard]] Pricing price_configurations(std::span<const PricedSize> jobs,
                                           std::span<const double> room, double least_price,
                                           std::uint64_t most_nodes);

}  // namespace normpack::automatic
