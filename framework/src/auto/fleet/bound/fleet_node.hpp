#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <vector>

#include "auto/fleet/bound/dual_descent.hpp"

namespace normpack::automatic {

struct FleetNode {
  Subproblem subproblem;
  std::shared_ptr<const std::vector<double>> multipliers;
  double bound = 0;
  DescentPlan plan;
  bool may_repeat = false;

  [[nodiscard]] std::size_t bytes() const {
    return sizeof(FleetNode) + subproblem.bytes() + (multipliers->size() * sizeof(double));
  }
  [[nodiscard]] std::string packed() const;
  void unpack(const std::string& bytes);
};

}  // namespace normpack::automatic
