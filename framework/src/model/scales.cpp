#include "model/scales.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <limits>

#include "io/text/wording.hpp"
#include "model/exactness.hpp"
#include "normpack/objective.hpp"
#include "normpack/reward_shapes.hpp"
#include "normpack/view.hpp"

namespace normpack::model {
namespace {

std::vector<double> falling_entries(const Problem& problem, const View& view) {
  std::vector<double> entries = highest_entries(problem, view);
  std::ranges::sort(entries, std::greater{});
  return entries;
}

std::optional<std::string> fault_in_weights(const Problem& problem, const Objective& objective) {
  constexpr double largest = std::numeric_limits<double>::max();
  for (const auto& [measure, weight] : objective.terms) {
    const View view = view_seen_by(problem, measure);
    const std::vector<double> highest = highest_entries(problem, view);
    const auto* ordered = measure.norm->capability<OrderedWeights>();
    if (highest.empty() || (ordered == nullptr && weight <= 1)) continue;
    const double factor = weight * (ordered != nullptr ? ordered->weights(1).front() : 1);
    if (weight == 0 || factor * std::ranges::max(highest) < 1e200) continue;
    const double room = largest / std::max(weight, 1.0) /
                        static_cast<double>(objective.terms.size()) / view.item_part_count /
                        view.machine_part_count;
    const std::vector<double> entries = falling_entries(problem, view);
    if (measure.norm->within(entries, room)) continue;
    // Other norms may be infinite by design.
    if (ordered == nullptr && !measure.norm->within(entries, largest)) continue;
    return fmt::format(
        "in the term {}, the weights can make the objective more than a number can hold "
        "(1.8e308); scale them down",
        io::in_quotes(measure.name));
  }
  return std::nullopt;
}

// No two numbers that are not extreme are too far apart, even when summed.
bool is_extreme(double number) { return number > 0 && (number < 1e-110 || number > 1e110); }

// As a search does, it passes over choices that earn nothing or cannot fit.
std::optional<std::string> fault_in_budget(const Problem& problem, const Budget& budget) {
  const View view = view_seen_by(problem, budget);
  if (view.over == View::Over::used) return std::nullopt;
  const Reward& reward = *problem.reward;
  const auto* additive = reward.capability<ItemRewards>();
  const bool has_extreme_reward = additive != nullptr
                                      ? std::ranges::any_of(additive->item_rewards(), is_extreme)
                                      : reward.capability<SumOfTerms>() != nullptr &&
                                            is_extreme(reward_ceiling(reward, view.sizes.size()));
  if (!has_extreme_reward && !is_extreme(budget.limit) &&
      std::ranges::none_of(view.sizes, is_extreme)) {
    return std::nullopt;
  }
  if (budget.admits(falling_entries(problem, view))) return std::nullopt;

  const double divisor =
      view.over == View::Over::machines ? std::ranges::max(view.divisors(*problem.fleet)) : 1;
  const std::vector<double> rewards = rewards_alone(reward, view.sizes.size());
  double total = 0;
  double largest = 0;
  for (std::size_t item = 0; divisor > 0 && item < rewards.size(); ++item) {
    const double entry = view.sizes[item] / divisor;
    if (rewards[item] <= 0 || !budget.admits({&entry, 1})) continue;
    total += rewards[item];
    largest = std::max(largest, view.sizes[item]);
  }
  if (largest == 0) return std::nullopt;
  std::optional<std::string> fault = fault_in_ratio(total, largest);
  if (!fault) fault = fault_in_ratio(total, budget.limit);
  if (!fault) return std::nullopt;
  return fmt::format("in the budget {}, {}", io::in_quotes(budget.name), *fault);
}

}  // namespace

View view_seen_by(const Problem& problem, const Budget& budget) {
  const BudgetView* own = view_of(budget);
  return own != nullptr ? *own->view : View::of(problem);
}

std::optional<std::string> fault_in_ratio(double reward, double amount) {
  constexpr double most_digits = 250;
  if (amount == 0 || std::abs(std::log10(reward) - std::log10(amount)) < most_digits) {
    return std::nullopt;
  }
  return "the rewards are over 250 powers of ten away from the sizes or a limit, too far for a "
         "true bound; give them in other units";
}

std::optional<std::string> fault_in_scales(const Problem& problem) {
  if (const Objective* objective = objective_of(problem)) {
    return fault_in_weights(problem, *objective);
  }
  for (const Budget& budget : problem.budgets) {
    if (std::isinf(budget.limit)) continue;
    if (auto fault = fault_in_budget(problem, budget)) return fault;
  }
  return std::nullopt;
}

}  // namespace normpack::model
