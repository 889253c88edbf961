#pragma once

#include <cstdint>
#include <memory>
#include <set>
#include <utility>
#include <vector>

#include "normpack/oracles/lp_solver.hpp"
#include "paper/config_lp/lagrangian.hpp"

namespace normpack::paper {

// A configuration with its weight in a solution of the LP.
struct WeightedColumn {
  Index opening = 0;
  Configuration pairs;
  double weight = 0;
};

// The warm start that one guess leaves for the next.
struct ColumnMemory {
  explicit ColumnMemory(const presolve::Pairs& pairs);

  std::vector<double> job_prices;
  std::vector<std::vector<Configuration>> configurations;  // by machine: the latest that were used
};

// The configuration LP of one layout. Each machine mixes configurations, of weight at most 1 in
// all, so that no job is covered more than once and no class is overfilled.
//
// A job may be covered further at the cost of its best reward. That changes no optimum, since it
// could leave a configuration for less, but it bounds the prices and lets few columns go far.
class ColumnGeneration {
 public:
  // Seeds the columns, for about `seeding_work`. All arguments must outlive this.
  ColumnGeneration(Pricer& pricer, const LpSolver& solver, const Layout& layout,
                   ColumnMemory& memory, std::uint64_t seeding_work);

  // Solves over the columns so far, and adds those that the oracles find. Says whether the LP is
  // solved: within 1 + gap of its bound, or with no column to add and so within the oracles'
  // factor.
  [[nodiscard]] bool step(double gap);
  // Leaves the prices and the used configurations in the memory.
  void remember() const;

  [[nodiscard]] double value() const { return value_; }
  [[nodiscard]] double bound() const { return centre_.bound; }
  [[nodiscard]] const std::vector<WeightedColumn>& solution() const { return solution_; }

 private:
  void add_rows();
  void seed(std::uint64_t work);
  void add_disjoint_columns(double price_share);
  [[nodiscard]] bool is_full() const;
  bool add_column(Index opening, const Configuration& pairs);
  [[nodiscard]] std::vector<LinearProgram::Entry> entries_for(Index opening,
                                                              const Configuration& pairs) const;
  [[nodiscard]] bool add_priced_columns(const std::vector<double>& duals, double smoothing);

  Pricer* pricer_;
  const Layout* layout_;
  ColumnMemory* memory_;
  std::unique_ptr<LinearProgram> program_;
  Index job_count_;        // the first rows and the first columns are the jobs'
  Index first_class_row_;  // after one row for each machine

  using Column = std::pair<Index, Configuration>;
  std::set<Column> known_;
  std::vector<const Column*> columns_;
  std::size_t solved_columns_ = 0;
  std::size_t column_bytes_ = 0;

  PricedLayout centre_;  // the stability centre: the best prices, with the least bound of all
  std::vector<WeightedColumn> solution_;
  double value_ = 0;
};

}  // namespace normpack::paper
