#pragma once

#include <cstdint>
#include <vector>

#include "model/model.hpp"

namespace normpack::presolve {

// What holds in every feasible solution of a model. A selection's items are its jobs, and are on
// machine 0.
struct Domains {
  static constexpr Index anywhere = RuleRow::any_machine;

  // With nothing fixed.
  explicit Domains(const Problem& problem);

  [[nodiscard]] Index job_of(Index item) const {
    return fleet != nullptr ? fleet->job_of(item) : item;
  }
  [[nodiscard]] bool takes_any_job() const { return fleet != nullptr && fleet->takes_any_job; }
  // The only machine that the item may be on, or `anywhere`.
  [[nodiscard]] Index machine_of(Index item) const {
    if (fleet == nullptr) return 0;
    return fleet->takes_any_job ? pins[item] : fleet->options[item].machine;
  }
  // Whether it is a choice that is fixed to 1.
  [[nodiscard]] bool is_fixed(Index item) const {
    const Index job = job_of(item);
    return is_live[item] && is_required[job] && live_counts[job] == 1 &&
           machine_of(item) != anywhere;
  }
  [[nodiscard]] bool is_free(Index item) const { return is_live[item] && !is_fixed(item); }
  [[nodiscard]] Solution fixed() const;

  const Fleet* fleet;
  bool is_infeasible = false;      // if so, the rest means nothing
  std::vector<bool> is_live;       // by item: whether it is not fixed to 0
  std::vector<Index> live_counts;  // by job
  std::vector<bool> is_required;   // by job
  std::vector<Index> pins;         // by job, if jobs may go anywhere
  // The rows that a solution within these domains might still break. The model's rules own them.
  std::vector<const RuleRow*> open_rows;
  std::uint64_t work = 0;
};

}  // namespace normpack::presolve
