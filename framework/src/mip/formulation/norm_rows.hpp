#pragma once

#include "mip/formulation/linear_vector.hpp"

namespace normpack::mip {

// Writes what can bind of a budget on the vector.
void add_budget_rows(Program& program, LinearVector& vector, const model::VectorBudget& budget);

}  // namespace normpack::mip
