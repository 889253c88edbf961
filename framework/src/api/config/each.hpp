#pragma once

#include "host/columns/problem_columns.hpp"
#include "host/columns/where.hpp"
#include "normpack/arguments.hpp"
#include "normpack/view.hpp"

namespace normpack::api {

[[nodiscard]] double read_single_limit(const Arguments& keys);

// Reads the keys `each` and `limit` into the parts of a view that has its bases, and into their
// names and limits. Returns the budget's own limit: the highest that is finite, if any is. Values
// that have no limit leave the matches. A term of the objective has no key `limit`.
[[nodiscard]] double read_each(const Arguments& keys, host::ProblemColumns& columns,
                               host::Matches& matches, View& view, BudgetView& parts,
                               bool has_limit);

}  // namespace normpack::api
