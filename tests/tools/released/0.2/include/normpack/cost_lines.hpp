#pragma once

#include <string_view>
#include <vector>

namespace normpack {

// The capability of a convex piecewise-linear Cost, and of a norm whose SeparableForm has such a
// cost. It lets `export` write that norm on loads of any sizes.
class CostLines {
 public:
  static constexpr std::string_view capability_name = "cost_lines";

  struct Line {
    double slope = 0;
    double at_zero = 0;
  };

  virtual ~CostLines() = default;

  // The cost of an entry under this limit is the highest of the lines. That of a Cost is
  // at(entry / limit), for a limit above 0.
  [[nodiscard]] virtual std::vector<Line> lines(double limit) const = 0;
};

}  // namespace normpack
