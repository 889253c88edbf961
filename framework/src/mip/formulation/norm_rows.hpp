#pragma once

#include "mip/formulation/linear_vector.hpp"

namespace normpack::mip {

// Writes the parts of the budget that can bind. The budget must outlive the program.
void add_budget_rows(Program& program, LinearVector& vector, const model::VectorBudget& budget);

// From a relaxed norm that has a subgradient and that the rising columns clearly break, if any.
[[nodiscard]] std::optional<LinearModel::Row> subgradient_cut(const Program& program,
                                                              const LinearVector& vector,
                                                              std::span<const Index> columns);

}  // namespace normpack::mip
