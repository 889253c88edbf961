#pragma once

#include <map>
#include <tuple>
#include <vector>

#include "auto/general/columns.hpp"
#include "mip/formulation/program.hpp"

namespace normpack::automatic {

inline constexpr double relaxed_room = 1 + 1e-11;  // by which limits are loosened, for rounding

// One part of a vector, in the relaxation's columns. It has either sizes or totals.
struct LinearPart {
  using Term = LinearModel::Term;
  // (base + term) x scale
  struct Total {
    std::optional<Term> term;
    double base = 0;
    double scale = 1;
    double highest = 0;
  };

  // At values that are shares of the columns' upper bounds, which the terms have absorbed.
  [[nodiscard]] std::vector<double> entries_at(std::span<const double> values) const;

  std::vector<Term> sizes;  // each an entry if its 0/1 column is 1; the largest first
  std::vector<Total> totals;
};

// Writes the columns and rows that define a model's vectors, and those that limit single entries.
// Where the entry of a job depends on which machine of a pool it goes to, the pool's total is split
// freely among them. What cannot be written so is left out, which only lowers entries.
class LinearParts {
 public:
  // Adds a 0/1 column for each machine that counts as used, with x <= y for its choices.
  LinearParts(mip::Program& program, const Constraints& constraints, const Columns& columns);

  // By part; empty for a vector with no limits but its capacities.
  [[nodiscard]] std::vector<LinearPart> add(const NumberedVector& vector);
  // Of the last vector, by entry: the row that defines its total, or absent_item.
  [[nodiscard]] const std::vector<Index>& total_rows() const { return total_rows_; }
  [[nodiscard]] bool has_left_out_a_vector() const { return has_left_out_; }

 private:
  using Terms = std::vector<LinearModel::Term>;
  // Of the vector, or null for one in which all choices count alike; the item key; the machine.
  using OpeningKey = std::tuple<const NumberedVector*, Index, Index>;
  // A column for each machine and item key, shared by the vectors with these sizes and keys.
  struct Loads {
    const NumberedVector* vector;
    std::map<std::pair<Index, Index>, Index> first_columns;  // by item key and pool
  };

  void add_openings(const NumberedVector& vector);
  [[nodiscard]] std::vector<Terms> terms_over_used(const NumberedVector& vector) const;
  [[nodiscard]] std::vector<Terms> terms_of_choices(const NumberedVector& vector);
  void add_pooled_terms(const NumberedVector& vector, const std::vector<Index>& mixed,
                        std::vector<Terms>& terms);
  [[nodiscard]] Index first_load(Loads& loads, Index item_key, Index pool);
  [[nodiscard]] LinearPart::Total add_total(const NumberedVector& vector, Index entry, Terms terms);

  mip::Program* program_;
  const Columns* columns_;
  std::vector<std::vector<Index>> by_pool_;  // its columns
  std::map<OpeningKey, Index> openings_;
  std::vector<Loads> loads_;
  std::vector<Index> total_rows_;
  Index binary_count_ = 0;
  bool has_left_out_ = false;
};

}  // namespace normpack::automatic
