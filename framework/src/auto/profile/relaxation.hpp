#pragma once

#include <cstdint>
#include <limits>
#include <vector>

#include "auto/profile/column.hpp"
#include "auto/profile/priced_items.hpp"
#include "auto/profile/region.hpp"
#include "normpack/stop.hpp"
#include "presolve/selection/budget_rows.hpp"

namespace normpack::automatic {

// Which longest path bounds a region: exact_path.hpp or relaxed_path.hpp.
enum class Pass : std::uint8_t { exact, relaxed };

struct RegionBound {
  Pass pass = Pass::exact;
  double bound = std::numeric_limits<double>::infinity();  // valid, with the margin
  double margin = 0;                                       // for rounding
  Multipliers multipliers;                                 // those that gave the bound
  std::vector<double> charges;  // at them, the system's dual price for each candidate
  double dual_constant = 0;     // and the system's constant term in the bound
  std::vector<Column> columns;  // sets that were best at some multipliers
  bool unfinished = false;      // more steps would lower the bound further
  std::size_t passes = 0;
  std::uint64_t work = 0;  // about the nanoseconds spent
};

// How many sets a search of the multipliers has the memory to keep.
[[nodiscard]] std::size_t affordable_columns(const presolve::Candidates& candidates,
                                             const Stop& stop);

// The Lagrangian relaxation of the budget rows, with a multiplier each.
class Relaxation {
 public:
  Relaxation(const presolve::Candidates& candidates, std::vector<presolve::BudgetRow> rows);

  [[nodiscard]] const std::vector<presolve::BudgetRow>& rows() const { return rows_; }
  // Replaces a row, or appends one after the last.
  void set_row(std::size_t index, presolve::BudgetRow row);

  // About the nanoseconds that one pass takes.
  [[nodiscard]] std::uint64_t work_of(Pass pass, const Region& region) const;

  // Minimises L from these multipliers, until the bound is at most `cutoff` or cannot get there.
  [[nodiscard]] RegionBound bound(const Region& region, Pass pass, std::vector<double> multipliers,
                                  double cutoff, const Stop& stop) const;

  // `charges` come off the rewards, and may be empty.
  [[nodiscard]] PricedItems priced_items(Pass pass, std::span<const double> multipliers,
                                         std::span<const double> charges = {}) const;
  [[nodiscard]] Column best_column(const Region& region, Pass pass,
                                   std::span<const double> multipliers,
                                   std::span<const double> charges = {}) const;
  // How far rounding may take the column's value below the best set's, when some more terms of
  // some more magnitude are summed with it.
  [[nodiscard]] double margin(Pass pass, std::span<const double> multipliers, const Column& column,
                              double more_magnitude = 0, std::size_t more_terms = 0) const;

  // Removes from the region what the bound's multipliers show to earn at most `cutoff`, and returns
  // a bound on what it removed. The region must be propagated again.
  [[nodiscard]] double fix_by_reduced_cost(Region& region, const RegionBound& bound,
                                           double cutoff) const;

 private:
  // The relaxed pass slows with each step in the weights, so it sees them averaged in blocks.
  struct CoarseRow {
    std::vector<double> weights;
    std::vector<double> totals;
  };

  const presolve::Candidates* candidates_;
  double total_reward_;
  std::vector<presolve::BudgetRow> rows_;
  std::vector<CoarseRow> coarse_rows_;
  std::vector<Index> steps_ = {0};
};

}  // namespace normpack::automatic
