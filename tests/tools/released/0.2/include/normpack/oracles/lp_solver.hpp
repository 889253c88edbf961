#pragma once

#include <cstdint>
#include <limits>
#include <memory>
#include <span>
#include <string_view>
#include <vector>

#include "normpack/component.hpp"
#include "normpack/stop.hpp"

namespace normpack {

// The solver's word, to within its tolerances of about 1e-7. A caller that needs a true bound
// computes one from the duals.
struct LpAnswer {
  enum class Outcome : std::uint8_t {
    optimal,
    infeasible,
    unbounded,
    stopped,
    abandoned  // by the solver, in numerical trouble
  };

  Outcome outcome = Outcome::stopped;
  // The rest is set only if the outcome is optimal.
  double objective = 0;
  std::vector<double> values;  // by column: a basic solution
  // By row: what the objective gains for each unit by which the row's bounds rise. So a row held
  // by its upper bound has a dual of at least 0.
  std::vector<double> duals;
};

// Maximises a linear objective. It may be changed between solves, and each solve starts from the
// last basis. Rows and columns are numbered from 0 as they are added. For one thread at a time.
class LinearProgram {
 public:
  static constexpr double infinity = std::numeric_limits<double>::infinity();

  // A row's coefficient in a column that exists already, or the reverse; one for each at most.
  struct Entry {
    Index index = 0;
    double coefficient = 0;
  };
  // Best of order 1: the solver may scale the objective and the matrix, but tolerances are
  // absolute.
  struct Bounds {
    double lower = -infinity;
    double upper = infinity;
  };

  virtual ~LinearProgram() = default;

  virtual Index add_row(Bounds bounds, std::span<const Entry> columns) = 0;
  virtual Index add_column(double objective, Bounds bounds, std::span<const Entry> rows) = 0;

  virtual void set_row_bounds(Index row, Bounds bounds) = 0;
  virtual void set_column_bounds(Index column, Bounds bounds) = 0;
  virtual void set_objective(Index column, double objective) = 0;

  [[nodiscard]] virtual LpAnswer solve(const Stop& stop) = 0;
};

// Solves linear programs by the simplex method. It prints nothing and leaves signals alone.
class LpSolver : public Component {
 public:
  static constexpr std::string_view kind = "lp_solver";

  // With no rows or columns yet.
  [[nodiscard]] virtual std::unique_ptr<LinearProgram> new_program() const = 0;
};

}  // namespace normpack
