#pragma once

#include <cstddef>
#include <vector>

#include "normpack/oracles/milp_solver.hpp"

namespace normpack::coin {

// The best that a search has found and proved, and all that it tells its caller.
class Incumbent {
 public:
  // Both must outlive it.
  Incumbent(const LinearModel& model, const MilpOptions& options);

  // Takes a point that is whole where it must be, from a part of the search with that bound.
  // Returns the rows that the caller's review adds.
  [[nodiscard]] std::vector<LinearModel::Row> take(const std::vector<double>& point, double bound);
  // Whether the caller has the last word on points, so that any may be shown to it.
  [[nodiscard]] bool is_reviewed() const { return static_cast<bool>(options_->review); }
  [[nodiscard]] double objective_at(const std::vector<double>& point) const;
  [[nodiscard]] double objective() const { return objective_; }

  // A part of the search with at most this bound is not worth a look.
  [[nodiscard]] double cutoff() const { return cutoff_; }
  // Whether the bound is so near the objective that only rounding may lie between them.
  [[nodiscard]] bool ties_with(double bound) const;

  // Counts a part that the search leaves out towards its final bound.
  void pass_over(double bound);
  // Takes the highest bound of the parts still to be searched.
  void report(double open_bound);

  [[nodiscard]] bool must_stop() const { return is_dismissed_ || options_->stop.requested(); }
  [[nodiscard]] MilpAnswer answer(bool has_searched_all, std::size_t nodes) const;

 private:
  void raise(double objective);

  const LinearModel* model_;
  const MilpOptions* options_;
  double objective_ = -LinearModel::infinity;  // of the best point, or the known one
  double cutoff_ = -LinearModel::infinity;
  double passed_over_ = -LinearModel::infinity;
  bool is_dismissed_ = false;
  MilpAnswer answer_;
};

}  // namespace normpack::coin
