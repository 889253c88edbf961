#pragma once

#include <cstdint>
#include <vector>

#include "presolve/rules/domains.hpp"

namespace normpack::presolve {

// What one row says, given the domains.
struct RowFindings {
  enum class State : std::uint8_t { open, redundant, infeasible };
  using Term = RuleRow::Term;

  State state = State::open;
  std::vector<Term> excluded = {};  // choices that would break it
  std::vector<Term> needed = {};    // the terms of jobs that must make one of theirs
};

// Bounds a row's total by the least and the most that each job can add, since a job makes at most
// one choice. O(terms) for each row. Integers are compared exactly, and other totals get a margin
// for rounding on top of the tolerance of TotalRange.
class Activity {
 public:
  explicit Activity(const Domains& domains);

  [[nodiscard]] RowFindings examine(const RuleRow& row);

 private:
  struct Share {
    double least = 0;
    double most = 0;
    Index certain_terms = 0;  // that count whenever their item is chosen
    bool is_seen = false;
    bool may_be_zero = true;
  };

  [[nodiscard]] RowFindings::State state_by_parts(const RuleRow& row) const;
  // Fills `terms_`, `jobs_` and their shares.
  void collect(const RuleRow& row);

  const Domains* domains_;
  std::vector<Share> shares_;  // by job
  std::vector<Index> jobs_;
  std::vector<RuleRow::Term> terms_;  // the live ones
};

}  // namespace normpack::presolve
