#include "model/exactness.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <functional>
#include <numeric>
#include <span>

#include "model/problem_extension.hpp"
#include "model/scales.hpp"
#include "normpack/reward_shapes.hpp"

namespace normpack::model {
namespace {

// The limits, of the budget and of its parts, that let an entry's sizes total 2^53 or more.
std::vector<double> limits_past_exact_sums(const Budget& budget, double divisor) {
  std::vector<double> limits{budget.limit};
  if (const BudgetView* own = view_of(budget)) {
    for (const auto& [part, limit] : own->limits) limits.push_back(limit);
  }
  std::erase_if(limits,
                [&](double limit) { return std::isinf(limit) || limit * divisor < 0x1p53; });
  return limits;
}

// The greatest common divisor of the sizes and the bases, unless some count as decimals.
std::optional<std::uint64_t> integer_step(const View& view) {
  std::uint64_t step = 0;
  for (const std::span<const double> numbers : {view.sizes, std::span(view.bases)}) {
    for (const double size : numbers) {
      if (size != std::floor(size) || size >= 0x1p63) return std::nullopt;
      step = std::gcd(step, static_cast<std::uint64_t>(size));
    }
  }
  return step;
}

double total_of(std::span<const double> numbers) {
  return std::accumulate(numbers.begin(), numbers.end(), 0.0);
}

std::optional<std::string> fault_in_totals(const Problem& problem, const View& view) {
  if (!std::isfinite(total_of(view.sizes) + total_of(view.bases))) return "sizes sum to";
  if (view.over != View::Over::machines) return std::nullopt;
  const auto is_infinite = [](double number) { return std::isinf(number); };
  if (std::ranges::any_of(view.divisors(*problem.fleet), is_infinite)) return "capacities sum to";
  if (std::ranges::any_of(highest_entries(problem, view), is_infinite)) return "loads could be";
  return std::nullopt;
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
  return highest_entries(problem, View::of(problem));
}

std::vector<double> highest_entries(const Problem& problem, const View& view) {
  std::vector<double> totals;
  const auto add = [&](Index entry, double size) {
    if (entry >= totals.size()) totals.resize(entry + std::size_t{1});
    totals[entry] += size;
  };
  if (view.over == View::Over::choices && view.machine_groups.empty()) {
    for (Index item = 0; item < view.sizes.size(); ++item) {
      add(view.entry_of(item, 0), view.sizes[item]);
    }
    return totals;
  }
  const Fleet& fleet = *problem.fleet;
  for (Index i = 0; i < fleet.machines.size(); ++i) {
    add(view.entry_of(0, i), view.over == View::Over::used ? view.sizes[i] : view.base_of(i));
  }
  if (view.over == View::Over::used) return totals;
  for (Index item = 0; item < fleet.options.size(); ++item) {
    add(view.entry_of(item, fleet.options[item].machine), view.sizes[item]);
  }
  const double all_jobs = fleet.takes_any_job ? total_of(view.sizes) : 0;
  const std::vector<double> divisors = view.divisors(fleet);
  for (std::size_t entry = 0; entry < totals.size(); ++entry) {
    totals[entry] = divisors[entry] > 0 ? (totals[entry] + all_jobs) / divisors[entry] : 0;
  }
  return totals;
}

bool compares_exactly(const Problem& problem, const Budget& budget) {
  const View view = view_seen_by(problem, budget);
  // A machine's jobs are summed before its capacity divides them.
  const double divisor = view.over == View::Over::machines
                             ? std::max(1.0, std::ranges::max(view.divisors(*problem.fleet)))
                             : 1;
  const std::vector<double> limits = limits_past_exact_sums(budget, divisor);
  if (limits.empty()) return true;
  const auto [lowest, highest] = std::ranges::minmax(limits);
  const std::optional<std::uint64_t> step = integer_step(view);
  if (!step || static_cast<double>(*step) > 1e-12 * highest * divisor) return true;

  std::vector<double> everything = highest_entries(problem, view);
  std::ranges::sort(everything, std::greater{});
  if (!everything.empty() && std::isinf(everything.front())) return true;  // another fault
  return budget.norm->within(everything, lowest * (1 - 1e-9));
}

std::optional<std::string> fault_in_size_totals(const Problem& problem) {
  constexpr const char* too_large =
      " more than a number can hold (1.8e308); give them in a larger unit";
  if (const auto fault = fault_in_totals(problem, View::of(problem))) {
    return "the " + *fault + too_large;
  }
  for (const Budget* budget : measures_of(problem)) {
    const BudgetView* own = view_of(*budget);
    if (const auto fault = own != nullptr ? fault_in_totals(problem, *own->view) : std::nullopt) {
      return "in the budget '" + budget->name + "', the " + *fault + too_large;
    }
  }
  if (const Objective* objective = objective_of(problem)) {
    for (const Objective::Term& term : objective->terms) {
      const View view = view_seen_by(problem, term.measure);
      if (!integer_step(view) || !are_integers_past_exact_sums(view.sizes)) continue;
      return "in the term '" + term.measure.name +
             "', whole sizes total 2^53 or more, where they cannot be summed exactly; give them in "
             "a larger unit";
    }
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
