#pragma once

#include <memory>

#include "model/model.hpp"
#include "model/objective_values.hpp"
#include "normpack/run.hpp"

// A run as the built-in engines see it. Its `reward` and `upper_bound` are in terms of the model's
// objective. Unless the empty solution is feasible, it starts with no incumbent and a reward of
// -infinity; a bound of -infinity then proves the model infeasible.
namespace normpack::run {

[[nodiscard]] const model::Model& model_of(const Run& run);

[[nodiscard]] const model::ObjectiveValues& objective_values(const Run& run);

[[nodiscard]] bool has_incumbent(const Run& run);
// As `offer`, but a solution that is just as good replaces the incumbent too.
void offer_tie(Run& run, Solution solution);

// Keeps the solution if it has the least relative violation so far. One that breaks nothing is
// offered. It costs a test of every budget and rule.
void offer_near_miss(Run& run, Solution solution);
// Null if there is none. A first incumbent does not remove it, since a start may still need repair.
[[nodiscard]] const Solution* near_miss(const Run& run);

[[nodiscard]] std::unique_ptr<Run> run_of(model::Model model, const SolverOptions& options);

}  // namespace normpack::run
