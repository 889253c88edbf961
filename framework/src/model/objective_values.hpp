#pragma once

#include <vector>

#include "base/common_step.hpp"
#include "model/model.hpp"

namespace normpack::model {

// The length of the longest vector that any part of it can have.
[[nodiscard]] std::size_t most_entries(const Model& model, Index vector);

// What is known of the values that a sum of a model's terms can take. Ordered norms on sizes with a
// common step have one too, unless machines divide them differently. The largest of such loads is
// still a multiple of the step over some machine's divisor.
class ObjectiveValues {
 public:
  ObjectiveValues() = default;  // nothing is known
  ObjectiveValues(const Model& model, std::span<const ObjectiveTerm> terms);

  [[nodiscard]] const base::CommonStep& step() const { return step_; }
  // Still a lower bound.
  [[nodiscard]] double round_up(double bound) const;
  // The highest that a value below this one can be. If that is not known, a little less.
  [[nodiscard]] double below(double value) const;

 private:
  void find_step(const Model& model, std::span<const ObjectiveTerm> terms);
  void find_divisors(const Model& model, const ObjectiveTerm& term);
  // The objective at a largest load of so many steps.
  [[nodiscard]] double at(double steps, double divisor) const {
    return weight_ * (first_weight_ * (steps * load_step_ / divisor));
  }

  base::CommonStep step_;
  std::vector<double> divisors_;  // distinct; empty unless the objective is such a largest load
  double load_step_ = 0;
  double weight_ = 1;
  double first_weight_ = 1;
};

}  // namespace normpack::model
