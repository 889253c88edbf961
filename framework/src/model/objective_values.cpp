#include "model/objective_values.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "model/exactness.hpp"

namespace normpack::model {
namespace {

constexpr double most_steps = 1e12;  // in a value, so that rounding stays far below one
constexpr double rounding = 1e-14;

std::vector<double> distinct(std::vector<double> numbers) {
  std::ranges::sort(numbers);
  numbers.erase(std::ranges::unique(numbers).begin(), numbers.end());
  return numbers;
}

// Every total is a sum of some of these.
std::vector<double> amounts_of(const Vector& vector) {
  std::vector<double> amounts(vector.sizes.begin(), vector.sizes.end());
  amounts.insert(amounts.end(), vector.bases.begin(), vector.bases.end());
  return amounts;
}

// A capacity of 0 divides nothing.
std::vector<double> distinct_divisors(const Model& model, const Vector& vector) {
  if (vector.over != View::Over::machines) return {1};
  std::vector<double> divisors = distinct(vector.divisors(*model.problem->fleet));
  std::erase(divisors, 0);
  return divisors;
}

}  // namespace

std::size_t most_entries(const Model& model, Index vector) {
  const Fleet* fleet = model.problem->fleet.get();
  if (fleet == nullptr) return model.problem->sizes.size();
  return model.vectors[vector].over == View::Over::choices ? fleet->job_ids.size()
                                                           : fleet->machines.size();
}

ObjectiveValues::ObjectiveValues(const Model& model, std::span<const ObjectiveTerm> terms) {
  std::vector<ObjectiveTerm> weighed(terms.begin(), terms.end());
  std::erase_if(weighed, [](const ObjectiveTerm& term) { return term.weight == 0; });
  const auto is_ordered = [](const ObjectiveTerm& term) {
    return term.norm->capability<OrderedWeights>() != nullptr;
  };
  if (weighed.empty() || !std::ranges::all_of(weighed, is_ordered)) return;
  find_step(model, weighed);
  if (step_.step() == 0 && weighed.size() == 1) find_divisors(model, weighed.front());
}

void ObjectiveValues::find_step(const Model& model, std::span<const ObjectiveTerm> terms) {
  std::vector<double> numbers;  // each value is a sum of multiples of these
  double ceiling = 0;
  for (const ObjectiveTerm& term : terms) {
    const std::vector<double> amounts = amounts_of(model.vectors[term.vector]);
    const std::vector<double> divisors = distinct_divisors(model, model.vectors[term.vector]);
    const double total = std::reduce(amounts.begin(), amounts.end());
    if (total == 0 || divisors.empty()) continue;
    const double own = base::CommonStep(amounts).step();
    if (own == 0 || divisors.size() > 1) return;
    const std::vector<double> weights = distinct(term.norm->capability<OrderedWeights>()->weights(
        std::max<std::size_t>(1, most_entries(model, term.vector))));
    for (const double weight : weights) {
      if (weight > 0) numbers.push_back(term.weight * weight * own / divisors.front());
    }
    ceiling += term.weight * weights.back() * total / divisors.front();
  }
  if (numbers.empty()) return;
  step_ = base::CommonStep(numbers);
  if (step_.step() == 0) {
    // As for the mean of three sizes.
    const double unit = std::ranges::min(numbers);
    for (double& number : numbers) number /= unit;
    step_ = base::CommonStep(numbers).times(unit);
  }
  if (!(ceiling <= most_steps * step_.step())) step_ = {};
}

void ObjectiveValues::find_divisors(const Model& model, const ObjectiveTerm& term) {
  constexpr std::size_t most_divisors = 4096;
  const Vector& vector = model.vectors[term.vector];
  const std::vector<double> weights = term.norm->capability<OrderedWeights>()->weights(2);
  const std::vector<double> amounts = amounts_of(vector);
  if (weights[0] == 0 || weights[1] > 0 || vector.has_parts() || !are_integers(amounts) ||
      std::reduce(amounts.begin(), amounts.end()) > most_steps) {
    return;
  }
  load_step_ = base::CommonStep(amounts).step();
  weight_ = term.weight;
  first_weight_ = weights[0];
  divisors_ = distinct_divisors(model, vector);
  if (load_step_ == 0 || divisors_.size() > most_divisors) divisors_.clear();
}

double ObjectiveValues::round_up(double bound) const {
  if (!std::isfinite(bound) || bound <= 0) return bound;
  if (divisors_.empty()) return -step_.round_down(-bound);
  double least = HUGE_VAL;
  for (const double divisor : divisors_) {
    least = std::min(least, at(std::ceil(bound * (1 - rounding) / at(1, divisor)), divisor));
  }
  return std::isfinite(least) ? least : bound;
}

double ObjectiveValues::below(double value) const {
  if (step_.step() > 0) return std::max(0.0, -step_.round_down(1.5 * step_.step() - value));
  if (divisors_.empty()) return value * (1 - 1e-11);
  double highest = 0;
  for (const double divisor : divisors_) {
    const double steps = std::ceil(value * (1 - rounding) / at(1, divisor)) - 1;
    highest = std::max(highest, at(steps, divisor));
  }
  return highest;
}

}  // namespace normpack::model
