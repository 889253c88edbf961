#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <vector>

#include "faults.hpp"
#include "normpack/reward_shapes.hpp"

// NOLINTBEGIN(misc-multiple-inheritance): each is an interface with a fault mixed in
namespace normpack::test {
namespace {

// The root of the count, with no capability.
struct FaultyReward : Reward, WithFault {
  using WithFault::WithFault;

  [[nodiscard]] double value(std::span<const Index> items) const override {
    const auto count = static_cast<double>(items.size());
    if (has("nan") && count > 1) return std::numeric_limits<double>::quiet_NaN();
    if (has("order") && !std::ranges::is_sorted(items)) return 0;
    if (has("falls")) return count * (4 - count);
    if (has("square")) return count * count;
    return std::sqrt(count) + slip("empty");
  }
};

struct Counter : RewardState {
  explicit Counter(const WithFault& given) : fault(&given) {}

  double gain(Index /*item*/) override { return 1 + fault->slip("gain"); }
  double loss(Index /*member*/) override { return 1 + fault->slip("loss"); }
  void add(Index /*item*/) override {}
  void remove(Index /*member*/) override {}

  const WithFault* fault;
};

// The total, up to 100.
struct CappedCurve : ConcaveCurve, WithFault {
  using WithFault::WithFault;

  [[nodiscard]] double value(double total) const override {
    return std::min(total, 100.0) + slip("offset");
  }
  [[nodiscard]] double slope(double total) const override {
    return total < 100 && !has("slope") ? 1 : 0;
  }
  [[nodiscard]] double best_total(double price) const override {
    return price < 1 && !has("best") ? 100 : 0;
  }
};

// The count, with every capability.
struct CapableReward : Reward,
                       ItemRewards,
                       IncrementalReward,
                       SumOfTerms,
                       RewardSummands,
                       RewardCeiling,
                       WithFault {
  CapableReward(const std::string& fault, const Arguments& arguments)
      : WithFault(fault, arguments),
        ones(arguments.problem().sizes.size(), 1),
        listed(ones.size() + slip("long"), 1 + slip("listed")),
        curve(std::make_shared<CappedCurve>(fault, arguments)) {}

  [[nodiscard]] double value(std::span<const Index> items) const override {
    return static_cast<double>(items.size());
  }
  [[nodiscard]] std::span<const double> item_rewards() const override { return listed; }
  [[nodiscard]] std::unique_ptr<RewardState> empty_state() const override {
    return std::make_unique<Counter>(*this);
  }
  [[nodiscard]] double state_work(std::size_t /*members*/) const override {
    return has("work") ? -1 : 1;
  }
  [[nodiscard]] std::vector<RewardTerm> terms() const override {
    std::vector<Index> all(ones.size());
    std::iota(all.begin(), all.end(), 0);
    return {{all, ones, 1.0 + slip("terms") - slip("weight"), curve}};
  }
  [[nodiscard]] std::vector<double> summands() const override {
    return has("summands") ? std::vector<double>(ones.size(), 2) : ones;
  }
  [[nodiscard]] double ceiling() const override { return has("ceiling") ? 3 : 10; }

  std::vector<double> ones;
  std::vector<double> listed;
  std::shared_ptr<const ConcaveCurve> curve;
};

TEST_CASE("the kit finds each fault of a reward") {
  check_faults<Reward, FaultyReward>({{"nan", "value([a, b]) is NaN"},
                                      {"empty", "the empty set earns 0"},
                                      {"order", "the order of the items"},
                                      {"falls", "{a, b} earns 4, and {a, b, c} only 3"},
                                      {"square", "item a adds 1 to {}, and 3 to {b}"}});
}

TEST_CASE("the kit holds each capability of a reward against its values") {
  check_faults<Reward, CapableReward>({{"long", "number for each item"},
                                       {"listed", "ItemRewards agrees"},
                                       {"work", "state_work(1) is -1"},
                                       {"gain", "calls to a new state: gain(a)\n"},
                                       {"loss", "calls to a new state: add(a) loss(a)\n"},
                                       {"weight", "a positive weight"},
                                       {"offset", "curve is 0 at 0"},
                                       {"slope", "slope() is its slope"},
                                       {"best", "best_total() has the highest"},
                                       {"terms", "SumOfTerms agrees"},
                                       {"summands", "some of the RewardSummands"},
                                       {"ceiling", "{a, b, c, d} earns 4"}});
}

}  // namespace
}  // namespace normpack::test
// NOLINTEND(misc-multiple-inheritance)
