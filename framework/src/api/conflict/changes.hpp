#pragma once

#include <vector>

#include "api/conflict/variant.hpp"
#include "normpack/diagnosis.hpp"

namespace normpack::api {

// One for each limit of a budget, a rule or `open` that the solution passes, with `to` at what it
// needs. That is infinite above a capacity of 0.
[[nodiscard]] std::vector<Change> changes_for(const Variant& variant, Member member,
                                              const Solution& solution);

// The same as a user would make them. Rows or parts that share a limit change together, unless
// just one row is to change. A row that would ask for nothing is given up. Decimals are rounded
// outwards.
[[nodiscard]] std::vector<Change> stated_changes(const Variant& variant, Member member,
                                                 const Solution& solution);

// Whether only whole steps of the member's limits make a difference.
[[nodiscard]] bool is_integral(const Variant& variant, Member member);

}  // namespace normpack::api
