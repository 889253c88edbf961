#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "presolve/rules/domains.hpp"

// Rows that limit how many of some free items are chosen, beside those fixed to 1. The model must
// not be one whose jobs may go anywhere.
namespace normpack::presolve {

struct CountRow {
  std::vector<Index> items;  // distinct
  std::int64_t fewest = 0;
  std::int64_t most = 0;  // below `fewest` if no number will do
};

// The same as the row, if its free items have one coefficient.
[[nodiscard]] std::optional<CountRow> count_row_of(const RuleRow& row, const Domains& domains);

// The rows of a system that lists them. Its k-th item is `items[k]`, or else k.
[[nodiscard]] std::vector<CountRow> count_rows_of(const LinearRows& system,
                                                  std::span<const Index> items,
                                                  const Domains& domains);

// At most one choice for each job, and one if it is required.
[[nodiscard]] std::vector<CountRow> job_rows(const Domains& domains);

// How many of the smallest sizes fit in each entry, or each part, of the budget's vector. Every
// solution meets these rows. They say all that the budget does if it is a sum or a maximum of
// equal sizes.
[[nodiscard]] std::vector<CountRow> count_rows_of(const model::Model& model,
                                                  const model::VectorBudget& budget,
                                                  const Domains& domains);

// Whether the norm has one weight for the first `length` positions.
[[nodiscard]] bool is_sum(const Norm& norm, std::size_t length);

}  // namespace normpack::presolve
