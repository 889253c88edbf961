#include "auto/minimum/as_maximum.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "auto/minimum/lower_bound.hpp"
#include "model/derived_rewards.hpp"
#include "model/problem_extension.hpp"
#include "model/simplest_view.hpp"
#include "normpack/toolkit/compensated_sum.hpp"
#include "presolve/rules/count_rows.hpp"

namespace normpack::automatic {
namespace {

// A bound on a count is rounded down soonest. Where jobs may go anywhere, large ones earn more, so
// that a search leaves out small ones, which are easier to place.
std::vector<double> job_weights(const Problem& problem) {
  constexpr double mean_weight = 20;
  std::vector<double> weights(problem.fleet->job_ids.size(), 1);
  const double mean =
      std::reduce(problem.sizes.begin(), problem.sizes.end()) / static_cast<double>(weights.size());
  for (Index job = 0; job < weights.size() && problem.fleet->takes_any_job && std::isnormal(mean);
       ++job) {
    weights[job] += std::round(problem.sizes[job] / mean * mean_weight);
  }
  return weights;
}

// Says whether the term is a sum, and adds each item's cost if so.
bool add_linear_costs(const model::Model& model, const model::ObjectiveTerm& term,
                      std::vector<double>& costs) {
  const View& view = model.vectors[term.vector];
  const Fleet& fleet = *model.problem->fleet;
  if (view.over == View::Over::used || !view.bases.empty() ||
      !presolve::is_sum(*term.norm, model::most_entries(model, term.vector))) {
    return false;
  }
  const double weight = term.weight * term.norm->capability<OrderedWeights>()->weights(1).front();
  const std::vector<double> divisors =
      view.over == View::Over::machines ? view.divisors(fleet) : std::vector<double>();
  for (Index item = 0; item < costs.size(); ++item) {
    const Index machine = fleet.options[item].machine;
    const double size = view.size_of(item, machine);
    if (size > 0)
      costs[item] +=
          weight * size / (divisors.empty() ? 1 : divisors[view.entry_of(item, machine)]);
  }
  return true;
}

}  // namespace

Demand::Demand(const model::Model& model) : problem(*model.problem) {
  const Objective& objective = *objective_of(*model.problem);
  for (std::size_t k = 0; k < objective.terms.size(); ++k) {
    const model::ObjectiveTerm& term = model.minimised[k];
    if (term.weight == 0 || model.vectors[term.vector].has_parts()) continue;
    terms.push_back(&term);
    problem.budgets.push_back(objective.terms[k].measure);
  }
  model::replace_objective(problem, nullptr);
  model::adopt_common_view(problem);

  std::vector<NamedRule> rules = model.rules;
  const auto drop = [&](std::string_view name) {
    return std::erase_if(
               rules, [&](const NamedRule& rule) { return !rule.rule && rule.name == name; }) > 0;
  };
  std::vector<double> rewards(problem.sizes.size());
  if (model.reward_floor || (objective.reward_at_least && drop(model::floor_rule))) {
    target = objective.reward_at_least.value_or(0);
  } else {
    const std::vector<double> weights =
        problem.fleet && drop(model::serve_all_rule) ? job_weights(problem) : std::vector<double>();
    for (Index item = 0; item < rewards.size() && !weights.empty(); ++item)
      rewards[item] = weights[problem.fleet->job_of(item)];
    target = std::reduce(weights.begin(), weights.end());
    problem.reward = model::listed_rewards(std::move(rewards));
  }
  set_rules(problem, std::move(rules));
}

std::optional<BonusPacking> BonusPacking::of(const model::Model& model,
                                             const presolve::Domains& domains) {
  if (!only_serves_all(model, domains) || domains.takes_any_job() || !model.kept_open.empty())
    return std::nullopt;
  BonusPacking found;
  for (const bool is_live : domains.is_live) found.costs_.push_back(is_live ? 0 : HUGE_VAL);
  for (const model::ObjectiveTerm& term : model.minimised) {
    if (term.weight > 0 && !add_linear_costs(model, term, found.costs_)) return std::nullopt;
  }
  found.problem_ = *model.problem;
  found.problem_.whole_has_id = model::bare_id_test(found.problem_);
  model::adopt_common_view(found.problem_);
  if (found.problem_.budgets.empty() || first_with_view(found.problem_) != nullptr)
    return std::nullopt;

  found.highest_.resize(domains.live_counts.size());
  for (Index item = 0; item < found.costs_.size(); ++item) {
    double& highest = found.highest_[domains.job_of(item)];
    if (found.costs_[item] < HUGE_VAL) highest = std::max(highest, found.costs_[item]);
  }
  const double most = found.highest_.empty() ? 0 : std::ranges::max(found.highest_);
  found.extra_ = most > 0 ? most * 0.5 : 1;
  found.raise_bonuses();
  return found;
}

void BonusPacking::raise_bonuses() {
  // So high that rounding would hide the costs, it no longer helps.
  if (extra_ < 1e6 * std::reduce(highest_.begin(), highest_.end(), 1e-300) || all_bonuses_ == 0)
    extra_ *= 4;
  std::vector<double> rewards;
  rewards.reserve(costs_.size());
  for (Index item = 0; item < costs_.size(); ++item) {
    rewards.push_back(
        std::max(0.0, highest_[problem_.fleet->job_of(item)] + extra_ - costs_[item]));
  }
  problem_.reward = model::listed_rewards(std::move(rewards));
  CompensatedSum total;
  for (const double highest : highest_) total.add(highest + extra_);
  all_bonuses_ = total.value();
}

}  // namespace normpack::automatic
