#pragma once

#include <map>
#include <ranges>
#include <utility>

#include "mip/formulation/program.hpp"
#include "presolve/norm_limits.hpp"

namespace normpack::mip {

inline constexpr double rounding_room = 1 + 1e-9;  // by which a relaxation's limits are loosened

using Openings = std::map<Index, Index>;  // by machine, the column y_i if it has one

// One part of a vector of the model, as expressions in the columns. Norms see nothing else of the
// choices.
struct LinearVector {
  // (constant + terms) / divisor
  struct Entry {
    Index number = 0;  // of its machine, group, job or item
    std::vector<LinearModel::Term> terms = {};
    double constant = 0;
    double divisor = 1;
    double step = 0;     // divides the terms' coefficients; 0 unless all numbers are integers
    double most = 0;     // the highest feasible constant + terms
    double highest = 0;  // the same as an entry
    std::optional<LinearModel::Term> value = {};  // one term that is at least the entry
  };

  const model::Vector* source = nullptr;
  std::uint64_t part = 0;
  std::vector<model::VectorBudget> budgets = {};  // as they hold in this part
  double highest_alone = 0;                       // that they admit of a single entry
  // Each entry is a constant, or has terms of which a solution takes at most one.
  bool is_binary = false;
  std::vector<Entry> entries = {};   // those that can be above 0, the highest first
  std::vector<double> highest = {};  // no entries that the program allows are above these
  std::size_t most_nonzero = 0;      // in a feasible solution
  std::vector<presolve::NormLimit> relaxed = {};  // the norms on it that have no exact rows
  // Over `used`: a choice, and the column that stands for it in the terms.
  std::vector<std::pair<Index, Index>> indicators = {};

  [[nodiscard]] bool admits(Entries values) const;
  // The rising columns of the terms that these rising choices set to 1, among others.
  [[nodiscard]] std::vector<Index> ones(std::span<const Index> choices) const;
  // For labels: the budget's name, and the part's if there are several.
  [[nodiscard]] std::vector<std::string> names_of(const model::VectorBudget& budget) const;
  [[nodiscard]] std::string name_of(const Entry& entry, const Problem& problem) const;
};

// Completes a vector whose terms are choices, and writes the rows that limit single entries.
void add_vector(Program& program, LinearVector& vector, const Openings& openings);

// Gives a `value` to each entry that has terms.
void add_entry_columns(Program& program, LinearVector& vector);

// The first number below `end` that fails a test which passes up to some point, or else `end`.
template <class Test>
std::size_t first_to_fail(std::size_t end, const Test& passes) {
  const auto numbers = std::views::iota(std::size_t{0}, end);
  return static_cast<std::size_t>(std::ranges::partition_point(numbers, passes) - numbers.begin());
}

}  // namespace normpack::mip
