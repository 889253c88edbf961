#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "normpack/problem.hpp"
#include "normpack/rule.hpp"
#include "normpack/view.hpp"

// Every problem in one form, over 0/1 choices x (an item, or a job on a machine):
//
//   maximise    reward(x),  or else  -sum_t weight_t norm_t(v_t(x))
//   subject to  norm_b(v_b(x)) <= limit_b         for each budget b
//               lowest_r <= a_r x <= highest_r    for each row r of a rule
//               reward(x) >= reward_floor
//               x is independent in each system, serves a job at most once, and opens at most
//               `most_used` machines
//
// Minimising is maximising the negative, so that the engines have one sense. Only the rows and the
// floor can make taking less infeasible.
namespace normpack::model {

using Vector = View;

// Its norm carries no view.
struct VectorBudget : Budget {
  Index vector = 0;
  const BudgetView* source = nullptr;  // for the parts' limits and names, if it has any

  // The budget as it holds for one part of its vector.
  [[nodiscard]] VectorBudget in_part(std::uint64_t part) const;
};

struct ObjectiveTerm {
  std::shared_ptr<const Norm> norm;
  Index vector = 0;
  double weight = 1;
  std::string name = {};
  const BudgetView* source = nullptr;

  // As a budget on each of its parts.
  [[nodiscard]] VectorBudget limited_to(double limit) const {
    return {{name, norm, limit}, vector, source};
  }
};

// A view of a problem, which must outlive it. Its first vector is Vector::of, even if no budget
// sees that.
struct Model {
  explicit Model(const Problem& source);

  const Problem* problem;  // for the choices, the systems, the fleet and the reward
  std::vector<Vector> vectors;
  std::vector<VectorBudget> budgets;
  std::vector<NamedRule> rules;
  std::vector<Index> kept_open;  // machines that count as open and used, even with no job; rising
  std::optional<double> reward_floor;    // unless a rule states it, as for an additive reward
  std::vector<ObjectiveTerm> minimised;  // empty if the reward is maximised

  // Whether this is the paper's problem: the most reward under budgets on Vector::of alone. Then
  // the empty solution is feasible, and so is any part of a feasible one.
  [[nodiscard]] bool is_packing() const;
  // Whether any part of a feasible solution is feasible, and the reward is maximised.
  [[nodiscard]] bool is_downward_closed() const {
    return !has_rows() && !reward_floor && minimised.empty();
  }
  [[nodiscard]] bool has_rows() const;
  [[nodiscard]] bool minimises() const { return !minimised.empty(); }
  // Whether a budget or a term sees the vector.
  [[nodiscard]] bool sees(Index vector) const;
  // Those that weigh something, each with no limit.
  [[nodiscard]] std::vector<VectorBudget> terms_as_budgets() const;

  // An unknown item, a machine that is not the item's, or an item or job taken twice. No other
  // function may be given a solution with such a fault.
  [[nodiscard]] std::optional<std::string> fault_in_form(const Solution& solution) const;

  [[nodiscard]] std::vector<double> entries(Index vector, const Solution& solution) const {
    return vectors[vector].entries(problem->fleet.get(), solution, kept_open);
  }
  [[nodiscard]] std::vector<Vector::Part> parts(Index vector, const Solution& solution) const {
    return vectors[vector].parts(problem->fleet.get(), solution, kept_open);
  }
  // Before its weight.
  [[nodiscard]] double value_of(const ObjectiveTerm& term, const Solution& solution) const;
  // What is maximised. Rewards count with their signs.
  [[nodiscard]] double objective(const Solution& solution) const;

  // Constraints that no further choice can repair: the budgets, with each limit times `violation`;
  // and the systems and the number of open machines, in words.
  [[nodiscard]] bool is_within_budgets(const Solution& solution, double violation = 1) const;
  [[nodiscard]] bool is_within(const VectorBudget& budget, const Solution& solution) const;
  [[nodiscard]] std::vector<std::string> faults_in_grouping(const Solution& solution) const;
  // The rules and the floor that it breaks, in words.
  [[nodiscard]] std::vector<std::string> faults_in_rules(const Solution& solution) const;
  // All of the above, in words; empty if it is feasible.
  [[nodiscard]] std::vector<std::string> faults(const Solution& solution, double violation) const;
};

}  // namespace normpack::model
