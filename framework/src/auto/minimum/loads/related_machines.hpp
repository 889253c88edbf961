#pragma once

#include <memory>
#include <span>
#include <vector>

#include "base/quick_random.hpp"
#include "normpack/run.hpp"
#include "presolve/rules/domains.hpp"

namespace normpack::automatic {

// Equal or related machines: every job may go anywhere, nothing else is asked, and all terms see
// one vector of loads.
struct RelatedMachines {
  // Null if the model has another form.
  [[nodiscard]] static std::unique_ptr<RelatedMachines> of(const Run& run,
                                                           const presolve::Domains& domains);

  // By job: the largest first, each where it ends soonest.
  [[nodiscard]] std::vector<Index> largest_first() const;
  // For a makespan, or for true norms on equal machines; otherwise 0. It has no margin for
  // rounding.
  [[nodiscard]] double lower_bound(const model::Model& model) const;

  std::span<const double> sizes;  // by job
  std::vector<Index> pins;        // by job
  std::vector<double> speeds;
  std::vector<double> bases;
  std::vector<Index> falling = {};  // the jobs, by size
};

// Evens out two machines at a time, one of them often the fullest, by trying every way to share a
// few of their jobs. That never raises a makespan, nor a true norm on equal machines.
class PairExchanges {
 public:
  PairExchanges(const RelatedMachines& machines, std::vector<Index> machine_of);

  [[nodiscard]] const std::vector<Index>& machine_of() const { return machine_of_; }
  // Returns the work that it has done.
  std::uint64_t search(std::uint64_t work, base::QuickRandom& random, const Stop& stop);

 private:
  [[nodiscard]] double load(Index machine) const {
    return totals_[machine] / machines_->speeds[machine];
  }
  void exchange(Index one, Index other, base::QuickRandom& random);

  const RelatedMachines* machines_;
  std::vector<Index> machine_of_;
  std::vector<std::vector<Index>> jobs_;  // by machine: those that may move
  std::vector<double> totals_;
  std::vector<Index> pool_;
  std::vector<double> sums_;  // of its subsets
  std::uint64_t work_ = 0;
};

}  // namespace normpack::automatic
