#pragma once

#include <span>
#include <string_view>

#include "normpack/oracles/oracle.hpp"

namespace normpack {

// Finds a maximum-weight independent set of the problem's system, with no regard to the budgets.
class MwisOracle : public Oracle {
 public:
  static constexpr std::string_view kind = "mwis";

  // One finite number for each item. The answer has no item whose weight is 0 or less. The factor
  // has no epsilon, and holds exactly for whole weights and to within rounding for others.
  [[nodiscard]] virtual OracleAnswer solve(std::span<const double> weights,
                                           const Stop& stop) const = 0;
};

}  // namespace normpack
