#include "algorithms/paper/selection_steps.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <string>
#include <utility>

#include "normpack/errors.hpp"
#include "search/guess_search.hpp"
#include "search/part_run.hpp"

namespace normpack {
namespace {

std::vector<NormLimit> limits_past_largest_entry(const Problem& problem) {
  std::vector<NormLimit> limits = split_budgets(problem.budgets);
  std::erase_if(limits, [](const NormLimit& limit) {
    const auto* ordered = limit.norm->capability<OrderedWeights>();
    return ordered != nullptr && ordered->weights(2).back() == 0;
  });
  return limits;
}

[[noreturn]] void refuse_budgets(const Arguments& arguments, std::string_view served,
                                 std::string_view fault) {
  arguments.refuse(
      fmt::format("it takes one budget with {}, besides any on the largest size alone, but {}; "
                  "{} take any budgets",
                  served, fault,
                  arguments.problem().system ? "auto and bucket_greedy"
                                             : "auto, knapsack_ptas and bucket_greedy"));
}

}  // namespace

bool take_all_if_they_fit(Run& run, const Candidates& candidates) {
  if (candidates.count() == 0) {
    offer_unguessed(run, {}, "no item both earns and fits");
    return true;
  }
  if (must_drop_everything(run)) {
    offer_unguessed(run, {}, "no guess was completed");
    return true;
  }
  // An offer would ask the system first, which is slow for so many items.
  if (run.problem().system && !run.tolerates(candidates.sizes)) return false;
  if (!offer_unguessed(run, {.items = candidates.items}, "everything fits")) return false;
  run.tighten_bound(run.reward());
  return true;
}

void require_true_norms(const Arguments& arguments) {
  for (const Budget& budget : arguments.problem().budgets) {
    if (budget.norm->is_true_norm()) continue;
    arguments.refuse(
        fmt::format("it needs true norms, convex and homogeneous, but that of budget '{}' is not "
                    "known to be one",
                    budget.name));
  }
}

void require_independent_answer(const Problem& problem, std::span<const Index> items,
                                std::string_view oracle) {
  const auto fail = [&](const std::string& fault) {
    throw RunError(fmt::format("{} {}", oracle, fault));
  };
  std::vector<bool> seen(problem.sizes.size());
  for (const Index item : items) {
    if (item >= seen.size()) fail(fmt::format("chose row {}, which has no item", item + 1ULL));
    if (seen[item]) fail(fmt::format("chose item '{}' twice", problem.ids[item]));
    seen[item] = true;
  }
  if (problem.system && !problem.system->is_independent(items)) {
    fail("chose items that the system does not allow together");
  }
}

std::optional<NormLimit> main_limit(const Problem& problem) {
  const std::vector<NormLimit> limits = limits_past_largest_entry(problem);
  if (limits.empty()) return std::nullopt;
  return limits.front();
}

std::optional<NormLimit> require_one_main_limit(const Arguments& arguments,
                                                std::string_view served) {
  const std::vector<NormLimit> limits = limits_past_largest_entry(arguments.problem());
  if (limits.size() > 1) {
    const std::string& first = limits[0].budget_name;
    const std::string& second = limits[1].budget_name;
    refuse_budgets(arguments, served,
                   first == second ? fmt::format("budget '{}' sets several limits", first)
                                   : fmt::format("there are both '{}' and '{}'", first, second));
  }
  return main_limit(arguments.problem());
}

void refuse_norm(const Arguments& arguments, const NormLimit& limit, std::string_view served) {
  refuse_budgets(arguments, served,
                 fmt::format("the norm of budget '{}' does not show that form", limit.budget_name));
}

std::vector<Index> trimmed_to_fit(Run& run, const Candidates& candidates,
                                  std::vector<Index> ranks) {
  const auto reward_of = [&](Index rank) { return std::pair(candidates.rewards[rank], rank); };
  // Doubling keeps the tests few when the poorest items are also tiny.
  for (std::size_t batch = 1; !ranks.empty() && !run.admits(candidates.entries(ranks));
       batch *= 2) {
    std::ranges::sort(ranks, std::greater{}, reward_of);
    ranks.resize(ranks.size() - std::min(batch, ranks.size()));
    std::ranges::sort(ranks);
  }
  return ranks;
}

}  // namespace normpack
