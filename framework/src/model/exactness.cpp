#include "model/exactness.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <functional>
#include <numeric>
#include <span>

#include "normpack/reward_shapes.hpp"

namespace normpack::model {
namespace {

// A machine's jobs are summed before its speed divides them.
double total_at_limit(const Problem& problem, const Budget& budget) {
  if (!problem.fleet) return budget.limit;
  double fastest = 1;
  for (const Machine& machine : problem.fleet->machines) fastest = std::max(fastest, machine.speed);
  return budget.limit * fastest;
}

bool are_integers_past_exact_sums(std::span<const double> numbers) {
  double room = 0x1p53;  // exact until it is negative
  for (const double number : numbers) {
    if (number != std::floor(number)) return false;
    room -= number;
  }
  return room < 0;
}

}  // namespace

bool are_integers(std::span<const double> numbers) {
  return std::ranges::all_of(numbers, [](double number) { return number == std::floor(number); });
}

std::vector<double> highest_entries(const Problem& problem) {
  if (!problem.fleet) return problem.sizes;
  const double all_jobs = std::accumulate(problem.sizes.begin(), problem.sizes.end(), 0.0);
  std::vector<double> loads;
  loads.reserve(problem.fleet->machines.size());
  for (const Machine& machine : problem.fleet->machines) {
    double total = problem.fleet->takes_any_job ? all_jobs : 0;
    for (const Index item : machine.options) total += problem.sizes[item];
    loads.push_back(total / machine.speed);
  }
  return loads;
}

bool compares_exactly(const Problem& problem, const Budget& budget) {
  const double total = total_at_limit(problem, budget);
  if (total < 0x1p53) return true;
  std::uint64_t step = 0;
  for (const double size : problem.sizes) {
    if (size != std::floor(size) || size >= 0x1p63) return true;  // such data count as decimals
    step = std::gcd(step, static_cast<std::uint64_t>(size));
  }
  if (static_cast<double>(step) > 1e-12 * total) return true;

  std::vector<double> everything = highest_entries(problem);
  std::ranges::sort(everything, std::greater{});
  return budget.norm->within(everything, budget.limit * (1 - 1e-9));
}

std::optional<std::string> fault_in_size_totals(const Problem& problem) {
  if (!std::isfinite(std::accumulate(problem.sizes.begin(), problem.sizes.end(), 0.0))) {
    return "the sizes sum to more than a number can hold (1.8e308); give them in a larger unit";
  }
  for (const Budget& budget : problem.budgets) {
    if (compares_exactly(problem, budget)) continue;
    return "the budget '" + budget.name +
           "' lets whole sizes total 2^53 or more, where they cannot be summed exactly; give "
           "them in a larger unit";
  }
  return std::nullopt;
}

std::optional<std::string> fault_in_reward_totals(const Problem& problem) {
  const Reward& reward = *problem.reward;
  bool is_inexact = false;
  if (const auto* additive = reward.capability<ItemRewards>()) {
    is_inexact = are_integers_past_exact_sums(additive->item_rewards());
  } else if (const auto* parts = reward.capability<RewardSummands>()) {
    is_inexact = are_integers_past_exact_sums(parts->summands()) &&
                 reward_ceiling(reward, problem.sizes.size()) >= 0x1p53;
  }
  if (!is_inexact) return std::nullopt;
  return "the whole-number rewards sum to more than 2^53, past which sums are not exact; give "
         "them in a larger unit";
}

}  // namespace normpack::model
