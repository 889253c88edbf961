#pragma once

#include "model/model.hpp"

namespace normpack::run {

// The sum of a share from 0 to 1 for each part of a budget and each row that the solution breaks,
// and of 1 for each other fault. It is 0 only if the solution is feasible.
[[nodiscard]] double relative_violation(const model::Model& model, const Solution& solution);

// Whether something is broken that no choice can change: a budget by its bases, `open` by the
// machines kept open, or a row with no terms.
[[nodiscard]] bool is_plainly_infeasible(const model::Model& model);

}  // namespace normpack::run
