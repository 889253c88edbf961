#pragma once

#include <vector>

#include "normpack/arguments.hpp"
#include "normpack/parameter.hpp"
#include "normpack/solve.hpp"

// The keys of a config that belong to no component.
namespace normpack::api {

[[nodiscard]] std::vector<Parameter> top_level_keys();
[[nodiscard]] std::vector<Parameter> budget_keys();
[[nodiscard]] std::vector<Parameter> term_keys();  // of `minimize`
[[nodiscard]] std::vector<Parameter> solver_keys();
// A budget's `limit` where it is no table.
[[nodiscard]] Parameter single_limit();

inline constexpr const char* budget_list = "a list of budgets, each {name, norm, limit}";
inline constexpr const char* term_list = "a term {norm, weight, ...}, or a list of them";
inline constexpr const char* rule_list = "a list of rules, each {type, name, ...}";

[[nodiscard]] SolverOptions read_solver_options(const Arguments& solver);

}  // namespace normpack::api
