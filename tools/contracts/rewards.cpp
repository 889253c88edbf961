#include <algorithm>
#include <cmath>
#include <functional>
#include <iterator>
#include <numeric>
#include <vector>

#include "contracts/item_sets.hpp"
#include "contracts/kinds.hpp"
#include "contracts/test_instance.hpp"
#include "normpack/reward_shapes.hpp"

namespace normpack::contracts {
namespace {

// A reward's value for every set.
class RewardTable : public ItemSets {
 public:
  RewardTable(const Reward& reward, std::span<const std::string> names)
      : ItemSets(names), reward_(&reward), values_(all().size()) {
    for (const Mask set : all()) values_[set] = ask(items_in(set));
    // A gain is a difference of values, so its rounding is in proportion to theirs.
    room_ = (rounding * std::ranges::max(values_)) + 1e-12;
  }

  [[nodiscard]] double ask(const std::vector<Index>& items) const {
    const auto call = [&] { return "value(" + in_order(items) + ")"; };
    const double value = answer_of([&] { return reward_->value(items); }, call);
    if (!std::isfinite(value))
      breach("a value is a finite number", "{} is {}", call(), shown(value));
    return value;
  }
  [[nodiscard]] double at(Mask set) const { return values_[set]; }
  [[nodiscard]] double gain(Mask set, Index item) const { return at(set | only(item)) - at(set); }
  [[nodiscard]] double room() const { return room_; }
  [[nodiscard]] bool is_near(double one, double other) const {
    return std::abs(one - other) <= room_;
  }

  template <class Formula>
  void require_agreement(std::string_view promise, std::string_view witness,
                         const Formula& formula) const {
    for (const Mask set : all()) {
      if (is_near(formula(set), at(set))) continue;
      breach(promise, "value() gives {} for {}, and {} give {}", shown(at(set)), named(set),
             witness, shown(formula(set)));
    }
  }

 private:
  const Reward* reward_;
  std::vector<double> values_;
  double room_ = 0;
};

void check_any_order(const RewardTable& table, RandomSource& random) {
  std::vector<Index> order = items_in(table.everything());
  random.shuffle(order);
  for (const Mask set : table.all()) {
    std::vector<Index> items = order;
    std::erase_if(items, [&](Index item) { return !holds(set, item); });
    const double value = table.ask(items);
    if (table.is_near(value, table.at(set))) continue;
    breach("the order of the items does not matter", "{} earns {}, and {} earns {}",
           table.in_order(items_in(set)), shown(table.at(set)), table.in_order(items),
           shown(value));
  }
}

void check_gains(const RewardTable& table, Mask set) {
  const std::vector<Index> outside = items_in(table.everything() ^ set);
  for (const Index item : outside) {
    if (table.gain(set, item) < -table.room()) {
      breach("a reward is monotone: adding an item never lowers it", "{} earns {}, and {} only {}",
             table.named(set), shown(table.at(set)), table.named(set | only(item)),
             shown(table.at(set | only(item))));
    }
    for (const Index other : outside) {
      const Mask larger = set | only(other);
      if (table.gain(larger, item) <= table.gain(set, item) + table.room() || other == item)
        continue;
      breach("a reward is submodular: an item adds no more to a larger set",
             "item {} adds {} to {}, and {} to {}", table.name(item), shown(table.gain(set, item)),
             table.named(set), shown(table.gain(larger, item)), table.named(larger));
    }
  }
}

void check_item_rewards(std::span<const double> rewards, const RewardTable& table) {
  if (rewards.size() != table.count() || !std::ranges::all_of(rewards, is_amount)) {
    breach("ItemRewards has a finite non-negative number for each item", "it has {} for {} items",
           shown(rewards), table.count());
  }
  table.require_agreement("ItemRewards agrees with value()", "the item_rewards()",
                          [&](Mask set) { return total_of(rewards, set); });
}

void check_reward_state(const IncrementalReward& incremental, const RewardTable& table,
                        Trial& trial) {
  const double work = incremental.state_work(table.count());
  if (std::isnan(work) || work < 0) {
    breach("its work is a number of at least 0", "state_work({}) is {}", table.count(),
           shown(work));
  }
  const auto state = incremental.empty_state();
  if (!state) breach("empty_state() returns a state", "it returned null");
  trial.note("calls to a new state:");
  Mask members = 0;
  for (std::size_t step = 0; trial.random.extends(step, 40); ++step) {
    const auto item = static_cast<Index>(trial.random.below(table.count()));
    const bool is_member = holds(members, item);
    const auto log = [&](const char* for_member, const char* for_other) {
      trial.facts.back() +=
          fmt::format(" {}({})", is_member ? for_member : for_other, table.name(item));
    };
    if (trial.random.one_in(2)) {
      log("remove", "add");
      std::invoke(is_member ? &RewardState::remove : &RewardState::add, *state, item);
      members ^= only(item);
      continue;
    }
    log("loss", "gain");
    const double change = is_member ? state->loss(item) : state->gain(item);
    const Mask without = members & ~only(item);
    if (change >= 0 && table.is_near(change, table.gain(without, item))) continue;
    breach("IncrementalReward agrees with value(), and is never below 0",
           "the last call gives {}, and by value() item {} adds {} to {}", shown(change),
           table.name(item), shown(table.gain(without, item)), table.named(without));
  }
  trial.facts.pop_back();
}

// The tangent at each total must lie on or above the curve, which makes it concave.
void check_curve(const ConcaveCurve& curve, double reach) {
  const std::vector<double> totals{0,         reach / 64, reach / 8, reach / 3,
                                   reach / 2, reach,      2 * reach};
  if (curve.value(0) != 0) breach("a term's curve is 0 at 0", "it is {}", shown(curve.value(0)));
  const double room = (rounding * std::abs(curve.value(2 * reach))) + 1e-12;
  for (const double total : totals) {
    const double slope = curve.slope(total);
    if (total == 0 && std::isinf(slope) && slope > 0) continue;
    for (const double other : totals) {
      if (slope >= 0 &&
          curve.value(other) <= curve.value(total) + (slope * (other - total)) + room) {
        continue;
      }
      breach("a term's curve is concave and never falls, and slope() is its slope",
             "value({0}) is {1}, slope({0}) is {2}, and value({3}) is {4}", shown(total),
             shown(curve.value(total)), shown(slope), shown(other), shown(curve.value(other)));
    }
  }
  for (const double price : {0.01, 0.3, 1.0, 4.0}) {
    const double best = curve.best_total(price);
    if (std::isinf(best) && curve.slope(2 * reach) >= price) continue;  // it may rise for ever
    const auto profit = [&](double total) { return curve.value(total) - (price * total); };
    for (const double other : totals) {
      if (best >= 0 && profit(other) <= profit(best) + room + (rounding * price * best)) continue;
      breach("a curve's best_total() has the highest value - price x total",
             "best_total({}) is {}, which leaves {}, and the total {} leaves {}", shown(price),
             shown(best), shown(profit(best)), shown(other), shown(profit(other)));
    }
  }
}

double value_of_term(const RewardTerm& term, Mask set) {
  double total = 0;
  double largest = 0;
  for (std::size_t i = 0; i < term.items.size(); ++i) {
    if (!holds(set, term.items[i])) continue;
    total += term.amounts[i];
    largest = std::max(largest, term.amounts[i]);
  }
  return term.weight * (term.curve ? term.curve->value(total) : largest);
}

void check_terms(const std::vector<RewardTerm>& terms, const RewardTable& table) {
  const auto is_positive = [](double number) { return is_amount(number) && number > 0; };
  for (const RewardTerm& term : terms) {
    const Mask items = table.checked(term.items, "a term");
    if (term.amounts.size() != term.items.size() || !is_positive(term.weight) ||
        !std::ranges::all_of(term.amounts, is_positive)) {
      breach("a term has a positive weight, and a positive amount for each of its items",
             "that of {} has the weight {} and the amounts {}", table.named(items),
             shown(term.weight), shown(term.amounts));
    }
    if (term.curve && items != 0) {
      check_curve(*term.curve, std::reduce(term.amounts.begin(), term.amounts.end()));
    }
  }
  table.require_agreement("SumOfTerms agrees with value()", "the terms", [&](Mask set) {
    double total = 0;
    for (const RewardTerm& term : terms) total += value_of_term(term, set);
    return total;
  });
}

void check_summands(const std::vector<double>& summands, const RewardTable& table) {
  constexpr std::string_view promise = "every value is a sum of some of the RewardSummands";
  // Summands with more sums than this have no coarse step in common, which is all that they are
  // for.
  constexpr std::size_t most_sums = 1U << 14U;
  if (!std::ranges::all_of(summands, is_amount)) breach(promise, "they are {}", shown(summands));
  std::vector<double> sums{0};
  for (const double summand : summands) {
    std::vector<double> with = sums;
    for (double& sum : with) sum += summand;
    std::vector<double> merged;
    std::ranges::set_union(sums, with, std::back_inserter(merged));
    merged.erase(std::ranges::unique(merged).begin(), merged.end());
    sums = std::move(merged);
    if (sums.size() > most_sums) return;
  }
  for (const Mask set : table.all()) {
    const auto nearest = std::ranges::lower_bound(sums, table.at(set) - table.room());
    if (nearest != sums.end() && table.is_near(*nearest, table.at(set))) continue;
    breach(promise, "{} earns {}, and the summands are {}", table.named(set), shown(table.at(set)),
           shown(summands));
  }
}

}  // namespace

void try_reward(const Subject& subject, Trial& trial) {
  const TestInstance instance =
      draw_instance(subject, {.scope = subject.description().scope}, trial);
  instance.problem->reward.reset();
  const auto reward = subject.make<Reward>(instance.context());
  const RewardTable table(*reward, item_names(*instance.problem));

  if (!table.is_near(table.at(0), 0))
    breach("the empty set earns 0", "it earns {}", shown(table.at(0)));
  check_any_order(table, trial.random);
  for (const Mask set : table.all()) check_gains(table, set);

  if (const auto* listed = reward->capability<ItemRewards>()) {
    check_item_rewards(listed->item_rewards(), table);
  }
  if (const auto* sum = reward->capability<SumOfTerms>()) check_terms(sum->terms(), table);
  if (const auto* parts = reward->capability<RewardSummands>()) {
    check_summands(parts->summands(), table);
  }
  if (const auto* top = reward->capability<RewardCeiling>()) {
    const double most = table.at(table.everything());
    if (!std::isfinite(top->ceiling()) || most > top->ceiling() + table.room()) {
      breach("no set earns more than the RewardCeiling, which is finite",
             "ceiling() is {}, and {} earns {}", shown(top->ceiling()),
             table.named(table.everything()), shown(most));
    }
  }
  if (const auto* incremental = reward->capability<IncrementalReward>()) {
    check_reward_state(*incremental, table, trial);
  }
}

}  // namespace normpack::contracts
