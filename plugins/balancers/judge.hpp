#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "normpack/oracles/balancer.hpp"
#include "placement.hpp"

namespace normpack::balancers {

// Tests loads, given in any order, against a query's budgets, and counts the work.
class Judge {
 public:
  explicit Judge(const BalanceQuery& query);

  // A little less than the query's, so that rounding cannot take a placement past the promise.
  [[nodiscard]] double epsilon() const { return 0.999 * query_->epsilon; }
  [[nodiscard]] bool accepts(const Placement& placement);
  // For loads whose norms are at most those of some placements: whether none of those can fit.
  [[nodiscard]] bool rules_out(std::vector<double> lower_loads);

  [[nodiscard]] std::size_t memory_limit() const { return query_->stop.memory_limit; }
  void spend(std::uint64_t work) { work_ += work; }
  [[nodiscard]] std::uint64_t work() const { return work_; }
  [[nodiscard]] bool must_end() const {
    return work_ > query_->most_work || query_->stop.requested();
  }

 private:
  bool is_within(std::vector<double> loads, std::span<const Budget> budgets);

  const BalanceQuery* query_;
  std::vector<Budget> relaxed_;
  std::uint64_t work_ = 0;
};

}  // namespace normpack::balancers
