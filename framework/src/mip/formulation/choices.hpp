#pragma once

#include "mip/formulation/fixed_vector.hpp"
#include "normpack/run.hpp"

// Presolve for a program: its choices are those that earn something alone or that a rule may need,
// and that the fixed ones leave room for. `vectors` are those that a budget sees.
namespace normpack::mip {

// Of the whole model, less machines that some optimum leaves idle. Also bounds the run.
void list_all_choices(Program& program, Run& run, std::span<FixedVector> vectors);

// Lists no pair outside `free`.
void list_choices(Program& program, const Solution& free, std::span<FixedVector> vectors);

// About the coefficients that each choice brings, besides those of norms and rewards.
[[nodiscard]] std::size_t terms_per_choice(const model::Model& model);

}  // namespace normpack::mip
