#include <algorithm>
#include <cmath>
#include <limits>
#include <memory>
#include <queue>
#include <utility>
#include <vector>

#include "exact/exact_method.hpp"
#include "exact/greedy.hpp"
#include "fitting.hpp"
#include "grid.hpp"
#include "normpack/problem.hpp"
#include "oracles.hpp"
#include "relaxation.hpp"

namespace normpack::oracles {
namespace {

// 0 for an item that no answer can hold.
std::vector<double> useful_rewards(const SystemPointer& system, const BudgetedQuery& query) {
  std::vector<double> rewards = without_loops(system, query.rewards, query.stop);
  for (Index item = 0; item < rewards.size(); ++item) {
    if (query.weights[item] > query.capacity) rewards[item] = 0;
  }
  return rewards;
}

// Berger, Bonifaci, Grandoni and Schaefer's scheme for max r(S) subject to w(S) <= C and S
// independent. It branches on the most rewarding item left, best bound first, and runs
// relax_and_patch at each node. With g items fixed, patching loses at most 2 / g of their reward,
// so no node fixes more than 2 / epsilon + 1, and there are n^O(1 / epsilon) nodes.
//
// Rewards are rounded up and weights down, so that the bounds hold for the numbers as given.
class HeavyGuesses {
 public:
  HeavyGuesses(const ExactMethod& method, SystemPointer system, const BudgetedQuery& query,
               std::span<const double> rewards, bool fills)
      : method_(&method),
        system_(std::move(system)),
        query_(query),
        fills_(fills),
        reward_grid_(rewards, weight_bits / 2),
        rewards_(query.rewards.size()),
        weights_(query.rewards.size()),
        by_reward_(heaviest_first(rewards)) {
    std::vector<double> weights(rewards.size());
    for (const Index item : by_reward_) weights[item] = query.weights[item];
    const Grid weight_grid(weights, weight_bits / 2);
    std::vector<double> densities(rewards.size());
    for (const Index item : by_reward_) {
      rewards_[item] = reward_grid_.up(rewards[item]);
      weights_[item] = weight_grid.down(weights[item]);
      densities[item] =
          static_cast<double>(rewards_[item]) / std::max(0.5, weight_grid.scaled(weights[item]));
    }
    if (fills && !query.stop.requested()) by_density_ = heaviest_first<double>(densities);
    capacity_ = capped(weight_grid.scaled(query.capacity));
  }

  OracleAnswer solve() && {
    if (fills_) offer({});  // so that a stop has something to show
    open_.push({.bound = std::numeric_limits<Weight>::max(), .items = {}, .next = 0});
    while (!open_.empty() && open_.top().bound > enough_) {
      if (query_.stop.requested() || is_full())
        return {.items = std::move(best_), .complete = false};
      Guess guess = open_.top();
      open_.pop();
      explore(std::move(guess));
    }
    return {.items = std::move(best_)};
  }

 private:
  // Of the items before position `next` in order of reward, the optimum holds just these.
  struct Guess {
    Weight bound = 0;
    std::vector<Index> items;
    std::size_t next = 0;

    bool operator<(const Guess& other) const { return bound < other.bound; }
  };

  // No total is as large as the cap.
  static Weight capped(double number) {
    return static_cast<Weight>(std::min(number, std::ldexp(1, weight_bits / 2)));
  }

  [[nodiscard]] bool is_full() const {
    const std::size_t guess_bytes = 2 * (sizeof(Guess) + (sizeof(Index) * longest_guess_));
    return (open_.size() - 1) * guess_bytes > query_.stop.memory_limit / 4;
  }

  void explore(Guess guess) {
    longest_guess_ = std::max(longest_guess_, guess.items.size() + 1);
    Weight reward = 0;
    Weight room = capacity_;
    for (const Index item : guess.items) {
      reward += rewards_[item];
      room -= weights_[item];
    }
    const std::vector<Weight> rewards = rewards_left(guess, room);
    Relaxed relaxed = relax_and_patch(*method_,
                                      {.rewards = rewards,
                                       .weights = weights_,
                                       .capacity = room,
                                       .fixed = guess.items,
                                       .stop = query_.stop},
                                      enough_ - reward);
    guess.bound = std::min(guess.bound, reward + relaxed.bound);
    if (guess.bound <= enough_) return;
    relaxed.items.insert(relaxed.items.end(), guess.items.begin(), guess.items.end());
    offer(repaired(query_, std::move(relaxed.items)));

    while (guess.next < by_reward_.size() && rewards[by_reward_[guess.next]] == 0) ++guess.next;
    if (guess.next == by_reward_.size()) return;
    const Index heaviest = by_reward_[guess.next++];
    open_.push(guess);
    guess.items.push_back(heaviest);
    if (total_of(query_.weights, guess.items) <= query_.capacity) open_.push(std::move(guess));
  }

  // Of the items that the guess leaves open. Once stopped, it keeps some that cannot join.
  [[nodiscard]] std::vector<Weight> rewards_left(const Guess& guess, Weight room) const {
    std::vector<Weight> rewards(rewards_.size());
    const auto state = state_holding(system_, guess.items);
    StopPoller poller(query_.stop);
    bool stopped = false;
    for (const Index item : std::span(by_reward_).subspan(guess.next)) {
      stopped = stopped || poller.requested();
      if (weights_[item] <= room && (stopped || state->can_add(item))) {
        rewards[item] = rewards_[item];
      }
    }
    return rewards;
  }

  void offer(std::vector<Index> items) {
    if (fills_) items = filled(std::move(items));
    const double reward = total_of(query_.rewards, items);
    if (reward <= total_of(query_.rewards, best_)) return;
    // The rounded reward counts too, so that a set which meets its bound always ends the search.
    Weight rounded = 0;
    for (const Index item : items) rounded += rewards_[item];
    enough_ =
        std::max({enough_, rounded, capped(reward_grid_.scaled(reward) * (1 + query_.epsilon))});
    best_ = std::move(items);
  }

  // Spends what patching leaves of the capacity, which spares most guesses.
  [[nodiscard]] std::vector<Index> filled(std::vector<Index> items) const {
    if (query_.stop.requested()) return items;
    const auto state = state_holding(system_, items);
    const std::vector<bool> chosen = membership(items, rewards_.size());
    CompensatedSum used;
    for (const Index item : items) used.add(query_.weights[item]);
    StopPoller poller(query_.stop);
    for (const Index item : by_density_) {
      CompensatedSum with_item = used;
      with_item.add(query_.weights[item]);
      if (chosen[item] || with_item.value() > query_.capacity) continue;
      if (poller.requested()) break;
      if (!state->can_add(item)) continue;
      state->add(item);
      items.push_back(item);
      used = with_item;
    }
    return items;
  }

  const ExactMethod* method_;
  SystemPointer system_;
  BudgetedQuery query_;
  bool fills_;
  Grid reward_grid_;
  std::vector<Weight> rewards_;
  std::vector<Weight> weights_;
  Weight capacity_ = 0;
  std::vector<Index> by_reward_;
  std::vector<Index> by_density_;
  std::priority_queue<Guess> open_;
  std::size_t longest_guess_ = 0;
  std::vector<Index> best_;
  Weight enough_ = 0;  // the cutoff: the incumbent keeps the factor against any bound up to this
};

class LagrangianOracle final : public BudgetedOracle {
 public:
  explicit LagrangianOracle(const Arguments& arguments)
      : system_(arguments.problem().system),
        method_(one_matroid_method(arguments.problem())),
        fills_(arguments.text("leftover") == "fill") {
    if (!method_) method_ = matching_method(arguments);
    if (!method_) method_ = two_matroids_method(arguments.problem());
    if (!method_) arguments.refuse("it needs a matroid, an intersection of two, or a matching");
  }

  [[nodiscard]] Factor factor() const override { return {.constant = 1, .with_epsilon = true}; }

  [[nodiscard]] OracleAnswer solve(const BudgetedQuery& query) const override {
    const std::vector<double> rewards = useful_rewards(system_, query);
    if (query.stop.requested()) return {.items = {}, .complete = false};
    return HeavyGuesses(*method_, system_, query, rewards, fills_).solve();
  }

 private:
  SystemPointer system_;
  std::unique_ptr<ExactMethod> method_;
  bool fills_;
};

}  // namespace

void add_lagrangian(Registry& registry) {
  registry.add<BudgetedOracle>(
      {.name = "lagrangian",
       .help = "one or two matroids or a matching, by guessing the heaviest items, Lagrangian "
               "relaxation and patching",
       .parameters = {Parameter::choice(
                          "leftover", {"fill", "leave"},
                          "whether to spend greedily the capacity that patching leaves")
                          .by_default("fill")},
       .guarantee = "factor 1 + epsilon",
       .priority = -1,
       .thread_safe = true,
       .samples = {{"{leftover: fill}"}, {"{leftover: leave}"}}},
      [](const Arguments& arguments) { return std::make_shared<LagrangianOracle>(arguments); });
}

}  // namespace normpack::oracles
