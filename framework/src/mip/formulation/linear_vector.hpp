#pragma once

#include <map>
#include <ranges>

#include "mip/formulation/program.hpp"
#include "presolve/norm_limits.hpp"

namespace normpack::mip {

inline constexpr double rounding_room = 1 + 1e-9;  // by which a relaxation's limits are loosened

using Openings = std::map<Index, Index>;  // by machine, the column y_i if it has one

// A vector of the model as expressions in the columns. Norms see nothing else of the choices.
struct LinearVector {
  // (constant + terms) / divisor
  struct Entry {
    Index machine = 0;
    std::vector<LinearModel::Term> terms = {};
    double constant = 0;
    double divisor = 1;
    double step = 0;     // divides the terms' coefficients; 0 unless all numbers are integers
    double most = 0;     // the highest feasible constant + terms
    double highest = 0;  // the same as an entry
    std::optional<LinearModel::Term> value = {};  // one term that is at least the entry
  };

  std::vector<Entry> entries;    // those that can be above 0, the highest first
  std::vector<double> highest;   // no entries that the program allows are above these
  std::size_t most_nonzero = 0;  // in a feasible solution
  bool is_binary = false;        // each entry is a constant, or a multiple of one 0/1 column
  std::vector<presolve::NormLimit> relaxed;  // the norms on it that have no exact rows
};

// Also writes the rows that limit single entries.
[[nodiscard]] LinearVector add_vector(Program& program, Run& run, const model::Vector& source,
                                      const Openings& openings);

// Gives a `value` to each entry that has terms.
void add_entry_columns(Program& program, LinearVector& vector);

// The first number below `end` that fails a test which passes up to some point, or else `end`.
template <class Test>
std::size_t first_to_fail(std::size_t end, const Test& passes) {
  const auto numbers = std::views::iota(std::size_t{0}, end);
  return static_cast<std::size_t>(std::ranges::partition_point(numbers, passes) - numbers.begin());
}

}  // namespace normpack::mip
