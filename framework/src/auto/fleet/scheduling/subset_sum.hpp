#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace normpack::automatic {

// The rising positions of sizes that fill the capacity as far as it finds, with large ones where
// there is a choice. The sizes fall. It counts in steps of `size_step` if that is not 0 or too
// fine, and otherwise rounds sizes up to a grid.
[[nodiscard]] std::vector<std::size_t> fullest_subset(std::span<const double> sizes,
                                                      double capacity, double size_step);

}  // namespace normpack::automatic
