#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "base/common_step.hpp"
#include "model/derived_rewards.hpp"
#include "normpack/reward_shapes.hpp"
#include "support/case_counter.hpp"
#include "support/random_source.hpp"
#include "support/rewards.hpp"

namespace normpack::test {
namespace {

std::vector<Index> members_of(std::size_t set) {
  std::vector<Index> items;
  for (Index item = 0; (set >> item) != 0; ++item) {
    if (((set >> item) & 1U) != 0) items.push_back(item);
  }
  return items;
}

// By the bits of a set.
std::vector<double> all_values(const Reward& reward, std::size_t count) {
  std::vector<double> values(std::size_t{1} << count);
  for (std::size_t set = 0; set < values.size(); ++set) values[set] = reward.value(members_of(set));
  return values;
}

// The most by which a gain is negative, or grows with the set.
double worst_breach(const std::vector<double>& values) {
  double worst = std::abs(values[0]);
  for (std::size_t set = 0; set < values.size(); ++set) {
    for (std::size_t one = 1; one < values.size(); one *= 2) {
      const double gain = values[set | one] - values[set];
      worst = std::max(worst, -gain);
      for (std::size_t other = 1; other < one; other *= 2) {
        worst = std::max(worst, values[set | one | other] - values[set | other] - gain);
      }
    }
  }
  return worst;
}

// Over a random walk that asks about every item at each step.
double worst_state_error(const Reward& reward, const std::vector<double>& values, std::size_t count,
                         RandomSource& random) {
  const auto state = make_state(reward);
  std::size_t set = 0;
  double worst = 0;
  for (int step = 0; step < 60 && count > 0; ++step) {
    for (Index item = 0; item < count; ++item) {
      const std::size_t bit = std::size_t{1} << item;
      const double told = (set & bit) != 0 ? state->loss(item) : state->gain(item);
      if (!(told >= 0)) return HUGE_VAL;
      worst = std::max(worst, std::abs(told - (values[set | bit] - values[set & ~bit])));
    }
    const auto item = static_cast<Index>(random.below(count));
    set ^= std::size_t{1} << item;
    if (((set >> item) & 1U) != 0) {
      state->add(item);
    } else {
      state->remove(item);
    }
  }
  return worst;
}

double value_of_terms(const std::vector<RewardTerm>& terms, std::size_t set) {
  double value = 0;
  for (const RewardTerm& term : terms) {
    double total = 0;
    double largest = 0;
    for (std::size_t k = 0; k < term.items.size(); ++k) {
      if (((set >> term.items[k]) & 1U) == 0) continue;
      total += term.amounts[k];
      largest = std::max(largest, term.amounts[k]);
    }
    value += term.weight * (term.curve ? term.curve->value(total) : largest);
  }
  return value;
}

bool is_well_formed(const RewardTerm& term) {
  const bool has_numbers =
      term.weight > 0 && !term.items.empty() && std::ranges::min(term.amounts) > 0 &&
      std::set(term.items.begin(), term.items.end()).size() == term.amounts.size();
  if (!has_numbers || !term.curve) return has_numbers;
  const ConcaveCurve& curve = *term.curve;
  for (const double at : {0.01, 0.5, 1.5, 5.0}) {
    for (const double total : {0.0, 0.005, 0.4, 0.6, 1.5, 4.0, 6.0, 99.0, 2600.0}) {
      const double best = curve.best_total(at);
      if (curve.value(total) - (at * total) > curve.value(best) - (at * best) + 1e-12) return false;
      if (curve.value(total) > curve.value(at) + (curve.slope(at) * (total - at)) + 1e-12)
        return false;
    }
  }
  return true;
}

// Item k stands for `originals[k]`, and terms hold for sets that have no two for the same.
void check_reward(const Reward& reward, const std::vector<Index>& originals, RandomSource& random) {
  const std::vector<double> values = all_values(reward, originals.size());
  const double rounding = 1e-12 * values.back();
  CHECK(std::isfinite(values.back()));
  CHECK(worst_breach(values) <= rounding);
  CHECK(worst_state_error(reward, values, originals.size(), random) <= rounding);
  CHECK(state_work(reward, 3) > 0);
  if (const auto* parts = reward.capability<RewardSummands>()) {
    const base::CommonStep common_step(parts->summands());
    CHECK(std::ranges::all_of(
        values, [&](double value) { return common_step.round_down(value) >= value - rounding; }));
  }
  const auto* sum = reward.capability<SumOfTerms>();
  if (sum == nullptr) return;
  const std::vector<RewardTerm> terms = sum->terms();
  CHECK(std::ranges::all_of(terms, is_well_formed));
  double worst = 0;
  for (std::size_t set = 0; set < values.size(); ++set) {
    std::set<Index> distinct;
    const auto is_new = [&](Index item) { return distinct.insert(originals[item]).second; };
    if (!std::ranges::all_of(members_of(set), is_new)) continue;
    worst = std::max(worst, std::abs(value_of_terms(terms, set) - values[set]));
  }
  CHECK(worst <= rounding);
}

TEST_CASE("each reward is monotone and submodular, and its capabilities agree with its values") {
  CaseCounter derived_rewards(400);
  for (unsigned seed = 0; seed < 490; ++seed) {
    Instance instance = small_instance(seed, {.most_items = 7, .families = {"sum"}});
    add_random_reward(instance, seed,
                      {.families = {reward_families()[seed % reward_families().size()]}});
    CAPTURE(instance.description);
    const auto& reward = instance.problem.reward;
    RandomSource random(seed);
    std::vector<Index> originals = members_of((std::size_t{1} << instance.problem.ids.size()) - 1);
    check_reward(*reward, originals, random);

    if (reward->capability<ItemRewards>() != nullptr) continue;
    for (Index& original : originals) original = static_cast<Index>(random.below(originals.size()));
    const auto derived = model::reward_through(reward, originals);
    CHECK((derived->capability<SumOfTerms>() == nullptr) ==
          (reward->capability<SumOfTerms>() == nullptr));
    check_reward(*derived, originals, random);
    derived_rewards.add();
  }
}

}  // namespace
}  // namespace normpack::test
