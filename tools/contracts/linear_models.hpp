#pragma once

#include <cstddef>
#include <span>
#include <string>

#include "contracts/random_source.hpp"
#include "normpack/oracles/milp_solver.hpp"

// Small models with integer data, for both kinds of solver. Here a column's bounds may be infinite.
namespace normpack::contracts {

// Solvers have tolerances of about 1e-7, which add up over a model.
inline constexpr double solver_tolerance = 1e-5;

// With more, the numbers of exact_optimum could overflow.
inline constexpr std::size_t most_continuous_columns = 4;

[[nodiscard]] double draw_coefficient(RandomSource& random);
// Bounds only, with no terms yet.
[[nodiscard]] LinearModel::Row draw_row_bounds(RandomSource& random);
[[nodiscard]] LinearModel::Row draw_row(std::size_t column_count, RandomSource& random);

// Minus infinity if the model is infeasible, and infinity if it is unbounded.
[[nodiscard]] double exact_optimum(const LinearModel& model);

[[nodiscard]] double activity_of(const LinearModel::Row& row, std::span<const double> point);
// The point's objective. One that is not feasible is a Breach.
[[nodiscard]] double checked_objective(const LinearModel& model, std::span<const double> point);

// Such as "1 <= 2 x0 - 1 x2 <= 4".
[[nodiscard]] std::string as_inequality(const LinearModel::Row& row);

}  // namespace normpack::contracts
