// The paper's `constfrp`: max r(S) subject to w(S) <= C and S independent, by an mwis oracle of
// factor b. For a multiplier u, the price of the capacity, the oracle approximates
//
//   L(u) = max over independent S of sum_{i in S} (r_i - u w_i / C),  and OPT <= u + L(u).
//
// If its set has a surplus above u, a subset that about fills C earns more than u. If not, OPT <=
// (b + 1) u. Items with w_i > epsilon C are guessed, so that the subset weighs at most (1 +
// epsilon) C. That is a search over u for each of up to n^(1 / epsilon) guesses.

#include <algorithm>
#include <limits>
#include <memory>
#include <numeric>
#include <utility>
#include <vector>

#include "normpack/oracles/mwis.hpp"
#include "normpack/problem.hpp"
#include "oracles.hpp"

namespace normpack::single_facility {
namespace {

class HeavySets {
 public:
  HeavySets(const MwisOracle& mwis, const IndependenceSystem* system, const BudgetedQuery& query)
      : mwis_(&mwis),
        system_(system),
        query_(query),
        mwis_factor_(mwis.factor().at(query.epsilon)) {
    for (const Index item : useful_items(query)) {
      if (is_independent({&item, 1})) (is_heavy(item) ? heavy_ : light_).push_back(item);
    }
    std::ranges::sort(heavy_, {},
                      [&](Index item) { return std::pair(-query.rewards[item], item); });
  }

  FacilityAnswer solve(double gap) {
    bound_by_prices(gap);
    std::vector<Index> guess;
    search(guess, 0);
    if (answer_.complete)
      answer_.upper_bound = std::min(answer_.upper_bound, (mwis_factor_ + 1) * reward_);
    return answer_;
  }

 private:
  struct Priced {
    double surplus = 0;  // what the heaviest set earns after paying for its weight
    bool fits = true;
  };

  [[nodiscard]] bool is_heavy(Index item) const { return share_of(query_, item) > query_.epsilon; }
  [[nodiscard]] bool is_independent(std::span<const Index> items) const {
    return system_ == nullptr || system_->is_independent(items);
  }
  [[nodiscard]] bool is_over() const {
    return !answer_.complete || answer_.upper_bound <= (mwis_factor_ + 1) * reward_;
  }

  // Solves over the light items and these heavy ones, and keeps a part of the set if it is better.
  Priced try_price(double price, std::span<const Index> heavy, bool heavy_first) {
    std::vector<double> weights(query_.rewards.size());
    for (const std::span<const Index> items : {heavy, std::span<const Index>(light_)}) {
      for (const Index item : items) {
        weights[item] = query_.rewards[item] - (price * share_of(query_, item));
      }
    }
    OracleAnswer found = mwis_->solve(weights, query_.stop);
    answer_.complete = answer_.complete && found.complete && !query_.stop.requested();
    std::ranges::sort(found.items, {}, [&](Index item) {
      const bool is_early = share_of(query_, item) == 0 || (heavy_first && is_heavy(item));
      return std::pair(is_early ? -1 : share_of(query_, item) / query_.rewards[item], item);
    });
    keep_part(found.items);
    return {sum_over(found.items, weights),
            sum_over(found.items, query_.weights) <= query_.capacity};
  }

  // Takes items in order until the capacity is filled, or all of them if it never is.
  void keep_part(std::span<const Index> items) {
    std::vector<Index> part;
    double weight = 0;
    for (const Index item : items) {
      if (weight >= query_.capacity && query_.weights[item] > 0) continue;
      if (weight + query_.weights[item] > (1 + query_.epsilon) * query_.capacity) continue;
      weight += query_.weights[item];
      part.push_back(item);
    }
    const double reward = sum_over(part, query_.rewards);
    if (reward <= reward_) return;
    reward_ = reward;
    answer_.items = std::move(part);
  }

  // With no guess: every price bounds the optimum, and the best is where the set begins to fit.
  void bound_by_prices(double gap) {
    double too_low = 0;
    double fitting = std::numeric_limits<double>::infinity();
    double price = 0;
    for (int trials = 0; trials < 12 && answer_.upper_bound > (1 + gap) * reward_; ++trials) {
      const Priced priced = try_price(price, heavy_, false);
      if (!answer_.complete) return;
      answer_.upper_bound = std::min(answer_.upper_bound, price + (mwis_factor_ * priced.surplus));
      (priced.fits ? fitting : too_low) = price;
      if (fitting == 0) return;
      price = std::midpoint(too_low, std::min(fitting, answer_.upper_bound));
    }
  }

  // Ends with (the mwis factor + 1) x reward at least what any set with these heavy items earns.
  void complete(std::span<const Index> guess) {
    for (double too_high = answer_.upper_bound; !is_over() && reward_ < too_high;) {
      const double price = reward_;
      if (try_price(price, guess, true).surplus <= price || reward_ <= price) return;
      // That step is safe but may be small, so bisect as well.
      const double middle = std::midpoint(reward_, too_high);
      if (try_price(middle, guess, true).surplus <= middle) too_high = middle;
    }
  }

  // Tries the guess, and those that add heavy items from `next` on, unless a price rules out all.
  void search(std::vector<Index>& guess, std::size_t next) {
    // Each level of the search holds two lists of heavy items.
    const std::size_t bytes =
        guess.size() * heavy_.size() * 2 * (sizeof(std::size_t) + sizeof(Index));
    if (!is_over() && bytes > query_.stop.memory_limit / 4) answer_.complete = false;
    if (is_over()) return;
    const double weight = sum_over(guess, query_.weights);
    std::vector<std::size_t> additions;
    std::vector<Index> allowed = guess;
    for (std::size_t place = next; place < heavy_.size(); ++place) {
      if (place % 64 == 63 && query_.stop.requested()) {
        answer_.complete = false;
        return;
      }
      guess.push_back(heavy_[place]);
      if (weight + query_.weights[guess.back()] <= query_.capacity && is_independent(guess)) {
        additions.push_back(place);
        allowed.push_back(guess.back());
      }
      guess.pop_back();
    }
    if (const double price = reward_; try_price(price, allowed, false).surplus <= price) return;
    complete(guess);
    for (const std::size_t place : additions) {
      guess.push_back(heavy_[place]);
      search(guess, place + 1);
      guess.pop_back();
    }
  }

  const MwisOracle* mwis_;
  const IndependenceSystem* system_;
  BudgetedQuery query_;
  double mwis_factor_;
  std::vector<Index> light_;
  std::vector<Index> heavy_;  // most rewarding first
  FacilityAnswer answer_;
  double reward_ = 0;
};

class FromMwis final : public SingleFacilityOracle {
 public:
  explicit FromMwis(const Arguments& arguments)
      : mwis_(arguments.component<MwisOracle>("mwis")), system_(arguments.problem().system) {}

  [[nodiscard]] Factor factor() const override {
    return {mwis_->factor().constant + 1, mwis_->factor().with_epsilon};
  }
  [[nodiscard]] Factor violation() const override { return {.with_epsilon = true}; }
  [[nodiscard]] double work() const override { return 12 * mwis_->work(); }

  [[nodiscard]] FacilityAnswer solve(const BudgetedQuery& query, double gap) const override {
    return HeavySets(*mwis_, system_.get(), query).solve(gap);
  }

 private:
  std::shared_ptr<const MwisOracle> mwis_;
  std::shared_ptr<const IndependenceSystem> system_;
};

}  // namespace

void add_from_mwis(Registry& registry) {
  registry.add<SingleFacilityOracle>(
      {.name = "from_mwis",
       .help = "a machine with any system, by pricing the capacity and guessing the heavy items",
       .parameters = {Parameter::slot("mwis", MwisOracle::kind, "solves with no capacity")},
       .guarantee = "the factor of its mwis oracle plus 1; within capacity x (1 + epsilon)",
       .thread_safe = true},
      [](const Arguments& arguments) { return std::make_shared<FromMwis>(arguments); });
}

}  // namespace normpack::single_facility
