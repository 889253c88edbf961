#pragma once

#include <optional>
#include <vector>

#include "model/model.hpp"

namespace normpack::presolve {

// limit - used, with the room for rounding that the limit had.
[[nodiscard]] double limit_less(double limit, double used);

// Budgets that the other choices meet exactly if, with the fixed ones, they meet the model's. Loads
// take the fixed jobs as bases, a sum or another separable norm has less room, and a maximum stays.
// None if some norm allows no such form. The fixed choices must be within the budgets.
[[nodiscard]] std::optional<std::vector<Budget>> budgets_beside(const model::Model& model,
                                                                const Solution& fixed);

}  // namespace normpack::presolve
