#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <vector>

#include "auto/profile/priced_items.hpp"
#include "auto/profile/region.hpp"

namespace normpack::automatic {

// A region that several nodes share, and the branches that restrict it to this one.
struct Node {
  std::shared_ptr<const Region> base;
  std::vector<Branch> branches;
  Multipliers multipliers;  // the parent's
  double bound = 0;
  bool needs_exact_pass = false;  // the relaxed one has little left to give

  [[nodiscard]] std::size_t bytes() const {
    constexpr std::size_t allocator_overhead = 32;
    const std::size_t multiplier_count =
        multipliers.budgets.size() + (multipliers.system ? multipliers.system->size() : 0);
    return sizeof(Node) + allocator_overhead + (branches.size() * sizeof(Branch)) +
           (multiplier_count * sizeof(double));
  }
  [[nodiscard]] std::string packed() const;
  void unpack(const std::string& bytes);  // into the root
};

}  // namespace normpack::automatic
