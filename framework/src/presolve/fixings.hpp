#pragma once

#include <span>
#include <vector>

#include "model/model.hpp"
#include "normpack/run.hpp"

// The first presolve step of every engine for packings: x = 0 for a choice that earns nothing alone
// or is infeasible alone. Both need that taking less stays feasible.
namespace normpack::presolve {

// The run's model. Any but a packing is a RunError, since its bounds would be false.
[[nodiscard]] const model::Model& packing_of(const Run& run);

// As rewards_alone. Past a stop the other items get the run's bound, which no feasible one passes.
[[nodiscard]] std::vector<double> rewards_alone_in(const Run& run);

// The same for a fleet, without listing its pairs.
class FleetFixings {
 public:
  explicit FleetFixings(Run& run);

  // No feasible solution has a higher one.
  [[nodiscard]] double highest_load() const { return highest_load_; }
  [[nodiscard]] std::span<const double> sizes() const { return loads_->sizes; }  // by item
  [[nodiscard]] std::span<const double> rewards() const { return rewards_; }     // of each alone

  // Whether the item may go on the machine, leaving aside the machine's system.
  [[nodiscard]] bool is_free(Index item, Index machine) const {
    return rewards_[item] > 0 &&
           sizes()[item] / loads_->capacity(*fleet_, machine) <= highest_load_;
  }
  // If jobs may go anywhere: the rising jobs that are free on one of these machines.
  [[nodiscard]] std::vector<Index> free_jobs(std::span<const Index> machines) const;

 private:
  const Fleet* fleet_;
  const model::Vector* loads_;
  std::vector<double> rewards_;
  double highest_load_;
};

}  // namespace normpack::presolve
