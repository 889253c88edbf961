#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <span>
#include <string_view>
#include <vector>

#include "normpack/budget.hpp"
#include "normpack/oracles/oracle.hpp"

namespace normpack {

struct BalanceQuery {
  Entries sizes;                    // of the jobs, all of which must be placed
  std::size_t machine_count = 1;    // at least 1
  std::span<const Budget> budgets;  // true norms of the loads
  double epsilon = 0;               // positive, for a balancer whose factor has one
  // A long search gives up after about this many elementary steps, each roughly a nanosecond.
  std::uint64_t most_work = std::numeric_limits<std::uint64_t>::max();
  Stop stop;
};

struct Balancing {
  std::vector<Index> machines;  // one for each job
  bool complete = true;         // false if it gave up or was stopped: the factor may not hold
  std::uint64_t work = 0;       // spent on searching
};

// Minimum-norm load balancing on identical machines.
class Balancer : public Oracle {
 public:
  static constexpr std::string_view kind = "balancer";

  // If some placement is within the budgets, the answer is within each limit times the factor.
  [[nodiscard]] virtual Balancing balance(const BalanceQuery& query) const = 0;
};

}  // namespace normpack
