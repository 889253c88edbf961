#pragma once

#include <span>
#include <string>
#include <vector>

#include "model/model.hpp"
#include "normpack/usage.hpp"

namespace normpack::run {

// The order of a result, which decides the last bits of its sums.
[[nodiscard]] Solution in_table_order(const Solution& solution);

// What the budget sees of the solution.
[[nodiscard]] std::vector<View::Part> parts_seen(const Problem& problem, const Budget& budget,
                                                 const Solution& solution);

// Empty if the part is missing.
[[nodiscard]] Entries entries_in(std::span<const View::Part> parts, std::uint64_t number);

// The budget with the limit of one of its parts.
[[nodiscard]] Budget budget_in(const Budget& budget, std::uint64_t part);

// As BudgetDetail::parts, but a budget that would have none gets one with no name.
[[nodiscard]] std::vector<PartUse> part_uses(const Budget& budget,
                                             std::span<const View::Part> parts);

// The budgets that fail before any choice is made. No choice lowers an entry, so they always fail.
[[nodiscard]] std::vector<std::string> broken_by_bases(const model::Model& model);

}  // namespace normpack::run
