#pragma once

#include <optional>
#include <vector>

#include "presolve/rules/domains.hpp"

// Problems with no objective, for the engines that maximise. Each has the model's items.
namespace normpack::automatic {

// The model's demand as a reward: it has a solution exactly if this problem has one that earns the
// target. The demand is the floor, or else that every job be served, or else nothing.
struct Demand {
  explicit Demand(const model::Model& model);

  // Its last budgets are the terms that weigh something and have no parts, with no limit yet.
  Problem problem;
  std::vector<const model::ObjectiveTerm*> terms;
  double target = 0;
};

// For linear costs, where the rules only ask that all be served and the rest is a packing. Each job
// earns a bonus less its cost. Any bonus gives a bound, and a high one solutions that serve all.
class BonusPacking {
 public:
  [[nodiscard]] static std::optional<BonusPacking> of(const model::Model& model,
                                                      const presolve::Domains& domains);

  [[nodiscard]] const Problem& problem() const { return problem_; }
  [[nodiscard]] double all_bonuses() const { return all_bonuses_; }
  void raise_bonuses();

 private:
  Problem problem_;
  std::vector<double> costs_;    // by item; infinite if it is not live
  std::vector<double> highest_;  // by job
  double extra_ = 0;
  double all_bonuses_ = 0;
};

}  // namespace normpack::automatic
