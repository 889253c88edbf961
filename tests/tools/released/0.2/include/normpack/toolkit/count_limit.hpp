#pragma once

#include <algorithm>
#include <cstddef>

#include "normpack/system.hpp"

namespace normpack {

// Whether the system's rows show that it is a uniform matroid.
[[nodiscard]] inline bool only_limits_count(const IndependenceSystem& system,
                                            std::size_t item_count) {
  const auto* listed = system.capability<LinearRows>();
  return system.is_matroid() && listed != nullptr &&
         std::ranges::all_of(listed->rows(),
                             [&](const SystemRow& row) { return row.items.size() == item_count; });
}

}  // namespace normpack
