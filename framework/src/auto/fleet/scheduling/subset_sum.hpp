#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace normpack::automatic {

// A heuristic for subset sum: the rising positions of the chosen sizes, which must be sorted
// largest first. It prefers large ones. It counts in `size_step`s unless that is 0 or too fine, and
// otherwise rounds sizes up to a grid.
[[nodiscard]] std::vector<std::size_t> fullest_subset(std::span<const double> sizes,
                                                      double capacity, double size_step);

}  // namespace normpack::automatic
