#pragma once

#include <vector>

#include "auto/minimum/limit_bisection.hpp"
#include "auto/minimum/location/sites.hpp"
#include "base/quick_random.hpp"
#include "kernels/cover/set_cover.hpp"

namespace normpack::automatic {

// The p-center problem: the least radius within which the open sites cover all clients.
class CenterSearch {
 public:
  // Whether the objective is the largest cost, with no rents or capacities.
  [[nodiscard]] static bool serves(const Sites& sites);

  // Both must outlive it.
  CenterSearch(Run& run, const Sites& sites);

  // Asks about one radius: by local search, and then by branch and bound.
  void step();

 private:
  [[nodiscard]] kernels::SetCover cover_within(double radius) const;
  void offer(std::span<const Index> columns);

  Run* run_;
  const Sites* sites_;
  std::vector<double> costs_;  // by item
  std::vector<double> radii_;  // the distinct ones, rising
  std::size_t refuted_ = 0;    // how many of those are too small
  std::size_t found_;          // the least that is known to do
  LimitBisection bisection_;
  base::QuickRandom random_;
};

}  // namespace normpack::automatic
