#pragma once

#include <vector>

#include "normpack/problem.hpp"
#include "registry/record.hpp"
#include "registry/wiring.hpp"

namespace normpack {

// The config's list of budgets, which may be left out. An unnamed one has no name yet.
[[nodiscard]] std::vector<Budget> read_budgets(const Wiring& wiring, const Value& list,
                                               Record& top);

// Names them, and puts them before any that the problem has brought, so that each keeps its
// position in the list. `top` holds the config's keys.
void add_budgets(Problem& problem, std::vector<Budget> budgets, const Arguments& top);

}  // namespace normpack
