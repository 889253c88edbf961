#pragma once

#include <string_view>

#include "normpack/component.hpp"

namespace normpack {

// What one entry costs, for a gauge norm: convex, non-decreasing, 0 at 0 and not 0 everywhere.
class Cost : public Component {
 public:
  static constexpr std::string_view kind = "cost";

  // For any size from 0 to infinity. May overflow to infinity.
  [[nodiscard]] virtual double at(double size) const = 0;
  // The slope just above `size`.
  [[nodiscard]] virtual double slope(double size) const = 0;
};

}  // namespace normpack
