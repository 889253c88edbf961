#pragma once

#include <vector>

#include "normpack/oracles/milp_solver.hpp"

namespace normpack::coin {

// COIN-OR's primal and dual tolerance. It is absolute, so it means something only after scaling.
inline constexpr double tolerance = 1e-7;

// A model as COIN-OR takes it: minimising, packed by row, and scaled by powers of two. Terms too
// small to pivot on are left out and their rows loosened, so no feasible point is lost.
struct ScaledModel {
  explicit ScaledModel(const LinearModel& model);

  [[nodiscard]] double cost_of(double objective) const;
  [[nodiscard]] double objective_of(double cost) const;

  std::vector<double> costs;
  std::vector<double> column_lower;
  std::vector<double> column_upper;
  std::vector<int> row_starts = {0};
  std::vector<int> term_columns;
  std::vector<double> term_coefficients;
  std::vector<double> row_lower;
  std::vector<double> row_upper;

  int cost_exponent = 0;  // cost = -objective x 2^cost_exponent
  double least_cost = 0;  // with no rows at all
  double margin = 0;      // how far above its true optimum an LP's cost may be reported
};

}  // namespace normpack::coin
