#pragma once

#include <cmath>
#include <cstdint>
#include <memory>
#include <set>
#include <span>
#include <vector>

#include "auto/minimum/loads/bins.hpp"
#include "normpack/oracles/lp_solver.hpp"
#include "normpack/run.hpp"

namespace normpack::automatic {

// Gilmore and Gomory's LP, by column generation: a column is a set of jobs that fits a type of bin.
// The solver only proposes prices p for the jobs. If K_t is the most that fits a bin of type t, any
// packing costs at least
//
//   p(all jobs) + the sum over the types of count_t min(0, cost_t - K_t),
//
// and none exists if p(all jobs) is more than all bins can hold.
class ConfigurationLp {
 public:
  using Configuration = std::vector<Index>;  // classes of equal jobs, rising, with repeats

  // Whether the types and classes are few enough, and a bin holds so few jobs that it may help.
  [[nodiscard]] static bool suits(const Bins& bins, std::size_t bins_in_use);

  // `costs` are by bin. It starts with those of the known configurations that fit, and adds its own
  // to them; they stay valid while only the rooms change. All but the bins must outlive it.
  ConfigurationLp(Run& run, const LpSolver& solver, Bins bins, std::span<const double> costs,
                  std::set<Configuration>& known);

  // Each bin of a packing, by job, becomes a column.
  void add_packing(std::span<const Index> bin_of);
  // One solve of the LP, and one search for columns.
  void iterate();

  // Infinite if there is no packing.
  [[nodiscard]] double bound() const { return bound_; }
  // About the LP's value so far, above which no bound can rise; infinite until the jobs fit.
  [[nodiscard]] double estimate() const { return estimate_; }
  [[nodiscard]] bool finished() const { return is_finished_; }

 private:
  struct Class {
    Index first = 0;  // a job or a bin
    Index count = 0;
    double cost = 0;  // of a bin
  };

  [[nodiscard]] bool fits(const Configuration& jobs, const Class& type) const;
  bool add_column(const Configuration& jobs, Index type);
  // Returns whether it has added a column.
  bool price(std::span<const double> duals, std::uint64_t most_nodes);

  Run* run_;
  Bins bins_;
  std::set<Configuration>* known_;
  std::vector<Class> classes_;
  std::vector<Index> class_of_;  // by job
  std::vector<Class> types_;
  double cost_unit_ = 1;
  std::unique_ptr<LinearProgram> program_;
  std::set<std::pair<Index, Configuration>> columns_;
  std::size_t solved_columns_ = 0;
  double bound_ = 0;
  double estimate_ = HUGE_VAL;
  bool is_finished_ = false;
};

}  // namespace normpack::automatic
