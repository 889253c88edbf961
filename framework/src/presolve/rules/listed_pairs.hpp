#pragma once

#include <cstddef>

#include "model/model.hpp"

// For jobs that may go anywhere: the same problem with an option for each pair, numbered job x
// machines + machine. Its rows then name no machine.
namespace normpack::presolve {

// The options and the terms that it would have.
[[nodiscard]] std::size_t size_with_listed_pairs(const model::Model& model);

// Its reward has no signs, and its rules have only their rows.
[[nodiscard]] Problem with_listed_pairs(const model::Model& model);

}  // namespace normpack::presolve
