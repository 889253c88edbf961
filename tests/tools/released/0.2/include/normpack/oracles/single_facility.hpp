#pragma once

#include <limits>
#include <string_view>
#include <vector>

#include "normpack/oracles/budgeted.hpp"

namespace normpack {

struct FacilityAnswer {
  std::vector<Index> items;
  bool complete = true;  // false if cut short: the items are feasible, but the factor may not hold
  // No set within the capacity earns more, up to rounding. An oracle that knows no such bound
  // leaves it, and the caller takes factor x reward.
  double upper_bound = std::numeric_limits<double>::infinity();
};

// Chooses the clients of one facility, or the jobs of one machine, under a capacity. Its factory
// sees that machine's own problem. The same question with no capacity is the MwisOracle's.
class SingleFacilityOracle : public Oracle {
 public:
  static constexpr std::string_view kind = "single_facility";

  // An independent set that weighs at most violation x capacity, and earns at least 1 / factor of
  // the best within the capacity. The oracle may instead end, complete, as soon as it has an upper
  // bound of at most (1 + gap) x reward.
  [[nodiscard]] virtual FacilityAnswer solve(const BudgetedQuery& query, double gap) const = 0;

  [[nodiscard]] virtual Factor violation() const { return {}; }
};

}  // namespace normpack
