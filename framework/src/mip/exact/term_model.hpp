#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "normpack/oracles/milp_solver.hpp"
#include "normpack/problem.hpp"
#include "normpack/reward_shapes.hpp"

namespace normpack::mip {

// A reward's terms as the objective of a model. Largest amounts and caps are modelled exactly. A
// smooth curve is held under tangents, so the model may overrate a set but never underrates one.
class TermModel {
 public:
  // Column k of the model says whether `items[k]` is chosen, and at most one column of an item is.
  // Takes the objective from those columns, and adds its own columns and rows.
  TermModel(const Problem& problem, std::span<const Index> items, LinearModel& model);

  // For each curve that the point overrates, the tangent that is exact for its chosen items.
  [[nodiscard]] std::vector<LinearModel::Row> tangents_against(std::span<const Index> chosen,
                                                               std::span<const double> point) const;

  // Whether the first rows overrate no set.
  [[nodiscard]] bool is_exact() const;

 private:
  // The curve's value is at most its column times `highest`.
  struct Curved {
    RewardTerm term;
    Index column = 0;
    double highest = 0;
  };

  void add_largest(LinearModel& model, const RewardTerm& term) const;
  void add_curved(LinearModel& model, RewardTerm term);
  [[nodiscard]] LinearModel::Row tangent(const Curved& curved, double total) const;

  std::vector<Index> column_of_;  // by item: the column that is 0 unless it is chosen
  std::vector<Curved> curved_;
};

// At least as many coefficients as the rows of the problem's reward start with.
[[nodiscard]] std::size_t count_reward_terms(const Problem& problem);

}  // namespace normpack::mip
