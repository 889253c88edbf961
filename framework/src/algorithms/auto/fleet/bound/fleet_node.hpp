#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <vector>

#include "algorithms/auto/fleet/bound/price_descent.hpp"

namespace normpack {

struct FleetNode {
  Subproblem subproblem;
  std::shared_ptr<const std::vector<double>> prices;
  double bound = 0;
  DescentPlan plan;
  bool may_repeat = false;

  [[nodiscard]] std::size_t bytes() const {
    return sizeof(FleetNode) + subproblem.bytes() + (prices->size() * sizeof(double));
  }
  [[nodiscard]] std::string packed() const;
  void unpack(const std::string& bytes);
};

}  // namespace normpack
