#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "algorithms/auto/fleet/search/guide.hpp"
#include "algorithms/auto/quick_random.hpp"

namespace normpack {

// Takes turns at annealing from the latest guide, from a dive and from the best solution, for
// longer each time.
class SolutionSearch {
 public:
  SolutionSearch(Run& run, const FleetModel& model);

  void suggest(Guide guide);
  // The guides so far belong to other rows.
  void forget_guides();
  [[nodiscard]] bool has_guide() const { return latest_ != nullptr; }

  // Returns the loads of what it found, which the rows may have let through wrongly.
  std::vector<double> step(const LoadRows& rows, const PricedFleet& fleet);
  [[nodiscard]] std::uint64_t work() const { return annealing_work_ + dive_work_; }

 private:
  [[nodiscard]] std::size_t affordable_dive_steps() const;
  [[nodiscard]] Plan dive(const LoadRows& rows, const PricedFleet& fleet, std::size_t steps);
  [[nodiscard]] Plan start_afresh(const LoadRows& rows, const Guide& guide);
  [[nodiscard]] Plan improve(const LoadRows& rows, const Guide& guide, Plan start, double heat);

  Run* run_;
  const FleetModel* model_;
  QuickRandom random_;
  std::shared_ptr<const Guide> latest_;
  std::shared_ptr<const Guide> best_;  // the one that led to the best solution
  std::uint64_t turns_ = 0;
  std::uint64_t dives_ = 0;
  std::uint64_t annealing_work_ = 0;
  std::uint64_t dive_work_ = 0;
};

}  // namespace normpack
