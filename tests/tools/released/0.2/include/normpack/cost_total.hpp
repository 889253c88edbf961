#pragma once

#include <string_view>

#include "normpack/norm.hpp"

namespace normpack {

// The capability of a norm that keeps the entries' costs within a total that the user states.
// People are then shown the cost against that total, in place of the value against the limit.
class CostTotal {
 public:
  static constexpr std::string_view capability_name = "cost_total";

  virtual ~CostTotal() = default;

  // For a finite limit above 0: at most the total exactly when the entries are within the limit.
  [[nodiscard]] virtual double summed_cost(Entries entries, double limit) const = 0;
  [[nodiscard]] virtual double total() const = 0;
};

}  // namespace normpack
