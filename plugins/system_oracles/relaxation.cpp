#include "relaxation.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "exact/greedy.hpp"

namespace normpack::oracles {
namespace {

struct Totalled {
  std::vector<Index> items;
  Weight reward = 0;
  Weight weight = 0;
};

Totalled totalled(std::vector<Index> items, const IntegerBudget& budget) {
  Totalled set{.items = std::move(items)};
  for (const Index item : set.items) {
    set.reward += budget.rewards[item];
    set.weight += budget.weights[item];
  }
  return set;
}

// The multiplier u, as an exact fraction.
struct Multiplier {
  Weight numerator = 0;
  Weight denominator = 1;

  // (reward - u x weight) x denominator
  [[nodiscard]] Weight priced(Weight reward, Weight weight) const {
    return (denominator * reward) - (numerator * weight);
  }
};

Weight change(const Exchange::Step& step, std::span<const Weight> values) {
  if (step.item == no_item) return 0;
  return step.adds ? values[step.item] : -values[step.item];
}

// The gasoline lemma: the priced changes sum to 0 round the cycle, so from the step after their
// lowest running total, no running total is negative.
std::size_t gasoline_start(const Exchange& exchange, std::span<const Weight> priced) {
  std::size_t start = 0;
  Weight lowest = 0;
  Weight total = 0;
  for (std::size_t at = 0; at < exchange.steps.size(); ++at) {
    if (total < lowest && (!exchange.in_pairs || at % 2 == 0)) {
      lowest = total;
      start = at;
    }
    total += change(exchange.steps[at], priced);
  }
  return start;
}

// Makes full exchanges while they fit, and a stretch of the first that does not. With one more
// step, that stretch would pass the capacity at no priced loss, so its reward would pass the bound.
// What is lost is that step, and the first one if it is an addition.
std::vector<Index> patched(const ExactMethod& method, const IntegerBudget& budget,
                           const WeightedQuery& query, const Totalled& under,
                           const Totalled& over) {
  std::vector<bool> chosen = membership(under.items, budget.rewards.size());
  Weight room = budget.capacity - under.weight;
  method.walk(query, under.items, over.items, [&](const Exchange& exchange) {
    const auto& steps = exchange.steps;
    Weight needed = 0;
    for (const auto& step : steps) needed += change(step, budget.weights);
    const bool fits = needed <= room;
    const std::size_t start = gasoline_start(exchange, query.weights);
    for (std::size_t taken = 0; taken < steps.size(); ++taken) {
      const Exchange::Step& step = steps[(start + taken) % steps.size()];
      room -= change(step, budget.weights);
      if (!fits && room < 0) break;
      if (step.item != no_item) chosen[step.item] = step.adds && (fits || taken > 0);
    }
    return fits;
  });
  return members_of(chosen);
}

}  // namespace

// Newton's method: each multiplier makes the sets on either side of the capacity tie. It is optimal
// when no set beats them, a test that integers make exact.
Relaxed relax_and_patch(const ExactMethod& method, const IntegerBudget& budget, Weight cutoff) {
  std::vector<Weight> priced(budget.rewards.size());
  const WeightedQuery query{.weights = priced, .fixed = budget.fixed, .stop = budget.stop};
  Weight bound = std::accumulate(budget.rewards.begin(), budget.rewards.end(), Weight{0});
  Totalled under;
  Totalled over;
  for (Multiplier multiplier; bound > cutoff;
       multiplier = {.numerator = over.reward - under.reward,
                     .denominator = over.weight - under.weight}) {
    for (Index item = 0; item < priced.size(); ++item) {
      const Weight reward = budget.rewards[item];
      priced[item] = reward > 0 ? multiplier.priced(reward, budget.weights[item]) : 0;
    }
    OracleAnswer answer = method.heaviest(query);
    if (!answer.complete) break;
    Totalled best = totalled(std::move(answer.items), budget);
    const bool fits = best.weight <= budget.capacity;
    if (fits && multiplier.numerator == 0)
      return {.items = std::move(best.items), .bound = best.reward};

    bound = std::min(bound, multiplier.priced(best.reward, best.weight - budget.capacity) /
                                multiplier.denominator);
    if (!over.items.empty() && multiplier.priced(best.reward, best.weight) <=
                                   multiplier.priced(under.reward, under.weight)) {
      Totalled patch = totalled(patched(method, budget, query, under, over), budget);
      if (patch.reward > under.reward) under = std::move(patch);
      break;
    }
    (fits ? under : over) = std::move(best);
  }
  return {.items = std::move(under.items), .bound = bound};
}

}  // namespace normpack::oracles
