#pragma once

#include <cstddef>
#include <numeric>
#include <vector>

#include "normpack/component.hpp"

namespace normpack::base {

// 0, 1, 2 and so on.
[[nodiscard]] inline std::vector<Index> indices_below(std::size_t end) {
  std::vector<Index> indices(end);
  std::iota(indices.begin(), indices.end(), Index{0});
  return indices;
}

}  // namespace normpack::base
