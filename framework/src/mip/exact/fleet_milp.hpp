#pragma once

#include <cstddef>
#include <optional>
#include <set>
#include <span>
#include <vector>

#include "normpack/oracles/milp_solver.hpp"
#include "presolve/fleet/pairs.hpp"
#include "presolve/selection/budget_rows.hpp"

namespace normpack::mip {

// Weights past the most machines that can be in use meet only zeros, so levelling them changes
// nothing and saves thresholds.
[[nodiscard]] std::vector<double> levelled(std::vector<double> weights, const Fleet& fleet);

// If not all machines may be in use, adds for each the column that says whether it is, and the
// limit on them. The model's first columns say which pairs are chosen.
[[nodiscard]] std::vector<std::optional<Index>> add_openings(LinearModel& model,
                                                             const Problem& problem,
                                                             const presolve::Pairs& pairs);

// A fleet's budgets and its limit on the machines in use, in a model whose first columns say which
// pairs are chosen. The rows may admit too much, so `admits` has the last word.
class FleetMilp {
 public:
  // Adds its columns and rows to the model. The run and the pairs must outlive it.
  FleetMilp(Run& run, const presolve::Pairs& pairs, LinearModel& model);

  [[nodiscard]] bool admits(std::span<const Index> numbers) const;

  // From the subgradient of a norm that the pairs' loads break. There is none if no such norm is
  // clearly broken, or if a row against these pairs has been tried.
  [[nodiscard]] std::optional<LinearModel::Row> tangent_row(std::span<const Index> numbers);

 private:
  // A machine's load is at most its column times `highest`.
  struct Load {
    Index machine = 0;
    Index column = 0;
    double highest = 0;
  };

  void add_loads(LinearModel& model, const std::vector<std::optional<Index>>& openings);
  void add_norm(LinearModel& model, const presolve::NormLimit& part);
  void add_ordered(LinearModel& model, std::vector<double> weights, double limit) const;
  void add_separable(LinearModel& model, const SeparableForm& form, double limit) const;

  Run* run_;
  const presolve::Pairs* pairs_;
  std::vector<Load> loads_;  // of the machines that can have one, the highest first
  std::vector<presolve::NormLimit> with_tangents_;
  std::set<std::vector<Index>> tried_;
};

// About as many terms as its rows would have, counted without listing the pairs.
[[nodiscard]] std::size_t count_fleet_terms(const Problem& problem);

}  // namespace normpack::mip
