#pragma once

#include <vector>

#include "host/registry/record.hpp"
#include "host/registry/wiring.hpp"
#include "normpack/problem.hpp"

namespace normpack::api {

// The config's list of budgets, which may be left out. An unnamed one has no name yet.
[[nodiscard]] std::vector<Budget> read_budgets(const host::Wiring& wiring, const Value& list,
                                               host::Record& top);

// Names them, and puts them before any that the problem has brought, so that each keeps its
// position in the list. `top` holds the config's keys.
void add_budgets(Problem& problem, std::vector<Budget> budgets, const Arguments& top);

}  // namespace normpack::api
