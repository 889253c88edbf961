#pragma once

#include <span>
#include <string>

#include "contracts/subject.hpp"
#include "contracts/trial.hpp"
#include "normpack/system.hpp"

namespace normpack::contracts {

// Draws one case and tries the subject on it. Throws a Breach or a Refusal unless it passes.
using Contract = void (*)(const Subject&, Trial&);

void try_algorithm(const Subject& subject, Trial& trial);
void try_balancer(const Subject& subject, Trial& trial);
void try_budgeted(const Subject& subject, Trial& trial);
void try_cardinality(const Subject& subject, Trial& trial);
void try_cost(const Subject& subject, Trial& trial);
void try_extension(const Subject& subject, Trial& trial);
void try_heuristic(const Subject& subject, Trial& trial);
void try_knapsack(const Subject& subject, Trial& trial);
void try_lp_solver(const Subject& subject, Trial& trial);
void try_milp_solver(const Subject& subject, Trial& trial);
void try_mwis(const Subject& subject, Trial& trial);
void try_norm(const Subject& subject, Trial& trial);
void try_problem(const Subject& subject, Trial& trial);
void try_reward(const Subject& subject, Trial& trial);
void try_rule(const Subject& subject, Trial& trial);
void try_single_facility(const Subject& subject, Trial& trial);
void try_system(const Subject& subject, Trial& trial);
void try_table_format(const Subject& subject, Trial& trial);
// For a kind with no known contract: only makes the component.
void try_factory(const Subject& subject, Trial& trial);

// The contract of a system over items with these names, wherever it comes from.
void check_system(const IndependenceSystem& system, std::span<const std::string> names,
                  Trial& trial);

}  // namespace normpack::contracts
