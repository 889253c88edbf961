#pragma once

#include <vector>

#include "normpack/arguments.hpp"
#include "normpack/parameter.hpp"
#include "normpack/solve.hpp"

// The keys of a config that belong to no component.
namespace normpack::api {

[[nodiscard]] std::vector<Parameter> top_level_keys();
[[nodiscard]] std::vector<Parameter> budget_keys();
[[nodiscard]] std::vector<Parameter> solver_keys();

inline constexpr const char* budget_list =
    "a list of one or more budgets, each {name, norm, limit}";

[[nodiscard]] SolverOptions read_solver_options(const Arguments& solver);

}  // namespace normpack::api
