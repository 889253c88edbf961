#pragma once

#include <memory>

#include "model/model.hpp"
#include "normpack/run.hpp"

// A run as the built-in engines see it. Its `reward` and `upper_bound` are in terms of the model's
// objective. Unless the model is downward closed, it starts with no incumbent and a reward of
// -infinity; a bound of -infinity then proves the model infeasible.
namespace normpack::run {

[[nodiscard]] const model::Model& model_of(const Run& run);

[[nodiscard]] bool has_incumbent(const Run& run);

[[nodiscard]] std::unique_ptr<Run> run_of(model::Model model, const SolverOptions& options);

}  // namespace normpack::run
