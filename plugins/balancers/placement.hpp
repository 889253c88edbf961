#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "normpack/oracles/balancer.hpp"

namespace normpack::balancers {

// The machines of the largest few jobs.
class Placement {
 public:
  Placement(Entries sizes, std::size_t machine_count) : sizes_(sizes), loads_(machine_count) {}

  [[nodiscard]] const std::vector<Index>& machines() const { return machines_; }
  [[nodiscard]] const std::vector<double>& loads() const { return loads_; }

  void place_next(Index machine);
  // Puts each further job on the machine with the least load.
  void place_rest();
  // Moves or swaps the job wherever that brings two loads closer, which raises no true norm. Says
  // whether it did. All jobs must be placed.
  bool even_out(std::size_t job);

 private:
  Entries sizes_;
  std::vector<Index> machines_;
  std::vector<double> loads_;
};

// A query's tests of loads, in any order, and the work spent on it.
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
