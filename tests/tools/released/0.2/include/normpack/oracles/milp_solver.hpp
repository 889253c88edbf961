#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <limits>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "normpack/component.hpp"
#include "normpack/stop.hpp"

namespace normpack {

// Maximise a linear objective over bounded columns, subject to sparse rows.
struct LinearModel {
  static constexpr double infinity = std::numeric_limits<double>::infinity();

  // Both bounds are finite, and best of order 1: solvers scale rows but not columns.
  struct Column {
    double objective = 0;
    double lower = 0;
    double upper = 1;
    bool is_integer = false;
  };
  struct Term {
    Index column = 0;
    double coefficient = 0;
  };
  // lower <= the sum of the terms <= upper, with at most one term for a column.
  struct Row {
    std::vector<Term> terms;
    double lower = -infinity;
    double upper = infinity;
  };

  Index add_column(const Column& column) {
    columns.push_back(column);
    return static_cast<Index>(columns.size() - 1);
  }

  std::vector<Column> columns;
  std::vector<Row> rows;
};

// A caller's word on a point. It settles every point that has the same whole columns.
struct MilpReview {
  // They cut off no solution that beats `best_objective`. The solver may drop them again.
  std::vector<LinearModel::Row> rows = {};
  double best_objective = -LinearModel::infinity;  // of all the solutions that the caller has
  bool is_enough = false;                          // the search should end
};

struct MilpOptions {
  Stop stop = {};
  double gap = 0;             // enough when (bound - objective) / |bound| is at most this
  double objective_step = 0;  // every point's objective is a multiple of this; 0 if unknown
  // Of a solution that the caller has. It counts as a point found, also for the gap.
  double known_objective = -LinearModel::infinity;
  // Sees each better point, and returns whether the search should go on.
  std::function<bool(std::span<const double>)> on_point = {};
  // Sees each tighter bound, as MilpAnswer::bound defines it.
  std::function<void(double)> on_bound = {};
  // For a model that lacks rows. A solver that can add rows as it searches calls this in place of
  // on_point, and returns no point; others pass it over. It may be shown any point that is whole
  // where it must be, even one that breaks a row. `bound` is that of the part of the search where
  // the point is the best, or else minus infinity.
  std::function<MilpReview(std::span<const double> point, double bound)> review = {};
};

struct MilpAnswer {
  enum class Outcome : std::uint8_t {
    searched,  // to the end; with no point, the known objective is within the gap
    stopped,   // by the stop or by on_point
    abandoned  // by the solver, in numerical trouble
  };

  Outcome outcome = Outcome::stopped;
  // A value for each column. The solver's tolerances may admit a point that breaks a row slightly.
  std::optional<std::vector<double>> point;
  // No point has a higher objective, whatever the outcome. Includes a margin for rounding,
  // so it may lie above even an optimal point's objective. Runs take it as proved.
  double bound = LinearModel::infinity;
  std::size_t nodes = 0;
  bool was_short_of_memory = false;  // the stop's memory limit changed the course of the search
};

// Solves mixed-integer linear programs. It prints nothing and leaves signals alone.
class MilpSolver : public Component {
 public:
  static constexpr std::string_view kind = "milp_solver";

  [[nodiscard]] virtual MilpAnswer solve(const LinearModel& model,
                                         const MilpOptions& options) const = 0;
};

}  // namespace normpack
