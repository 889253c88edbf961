// The capabilities and virtual functions that the plugins of each kind leave out.
#include <algorithm>
#include <normpack/algorithm.hpp>
#include <normpack/oracles/mwis.hpp>
#include <normpack/plugin.hpp>
#include <normpack/reward_shapes.hpp>
#include <normpack/run.hpp>
#include <normpack/system_shapes.hpp>
#include <normpack/toolkit/row_system.hpp>
#include <numeric>
#include <set>

namespace normpack {
namespace {

double sum_of(std::span<const double> numbers) {
  return std::accumulate(numbers.begin(), numbers.end(), 0.0);
}

struct Sum final : Norm {
  [[nodiscard]] bool within(Entries entries, double limit) const override {
    return sum_of(entries) <= limit;
  }
  [[nodiscard]] bool is_true_norm() const override { return true; }
};

struct TwiceTheSum final : Norm,
                           NormValue,
                           OrderedWeights,
                           SeparableForm,
                           Subgradient,
                           MaximumOfParts {
  [[nodiscard]] bool within(Entries entries, double limit) const override {
    return value(entries) <= limit;
  }
  [[nodiscard]] bool is_true_norm() const override { return true; }
  [[nodiscard]] double value(Entries entries) const override { return 2 * sum_of(entries); }
  [[nodiscard]] std::vector<double> weights(std::size_t length) const override {
    std::vector<double> twos(length, 2);
    return twos;
  }
  [[nodiscard]] double cost(double entry, double /*limit*/) const override { return entry; }
  [[nodiscard]] double capacity(double limit) const override { return limit / 2; }
  [[nodiscard]] std::vector<double> subgradient(Entries entries) const override {
    return weights(entries.size());
  }
  [[nodiscard]] std::vector<Part> parts() const override {
    return {{.norm = std::make_shared<Sum>(), .factor = 2}};
  }
};

// Withholds a wrong value, and leaves the other capabilities to the norm inside it.
class StandIn final : public Norm, public NormValue {
 public:
  [[nodiscard]] bool within(Entries entries, double limit) const override {
    return inner_.within(entries, limit);
  }
  [[nodiscard]] bool is_true_norm() const override { return true; }
  [[nodiscard]] double value(Entries /*entries*/) const override { return -1; }
  [[nodiscard]] bool offers(std::string_view /*capability_name*/) const override { return false; }

 private:
  [[nodiscard]] const Component* stands_in_for() const override { return &inner_; }

  TwiceTheSum inner_;
};

class CouplesState final : public SystemState {
 public:
  [[nodiscard]] bool can_add(Index item) override { return !members_.contains(item ^ 1U); }
  void add(Index item) override { members_.insert(item); }
  void remove(Index item) override { members_.erase(item); }
  [[nodiscard]] std::vector<Index> blockers(Index item) override { return {item ^ 1U}; }

 private:
  std::set<Index> members_;
};

// At most one of the items 0 and 1, one of 2 and 3, and so on.
class Couples final : public IndependenceSystem,
                      public IncrementalSystem,
                      public LinearRows,
                      public LazyRows,
                      public IntersectionOfParts,
                      public MatchingShape,
                      public IntervalShape {
 public:
  explicit Couples(const Arguments& arguments) {
    for (Index item = 0; item < arguments.problem().sizes.size(); ++item) {
      const Index first = item & ~1U;
      if (item != first) rows_.push_back({.items = {first, item}, .capacity = 1});
      graph_.edges.push_back({.u = first, .v = first + 1});
      intervals_.push_back({.start = first + 0.0, .end = first + 1.0});
    }
    graph_.capacities.assign(graph_.edges.size() + 1, 1);
  }

  [[nodiscard]] bool is_independent(std::span<const Index> items) const override {
    return rows_broken_by(items, {}).empty();
  }
  [[nodiscard]] std::size_t k() const override { return 1; }
  [[nodiscard]] std::unique_ptr<SystemState> empty_state() const override {
    return std::make_unique<CouplesState>();
  }
  [[nodiscard]] std::vector<SystemRow> rows() const override { return rows_; }
  [[nodiscard]] std::vector<SystemRow> rows_broken_by(std::span<const Index> items,
                                                      const Stop& /*stop*/) const override {
    std::vector<SystemRow> broken;
    for (const Index item : items) {
      if (item % 2 == 1 && std::ranges::count(items, item - 1) > 0) {
        broken.push_back(rows_[item / 2]);
      }
    }
    return broken;
  }
  [[nodiscard]] std::vector<std::shared_ptr<const IndependenceSystem>> parts() const override {
    return {std::make_shared<RowSystem>(intervals_.size(), rows_)};
  }
  [[nodiscard]] const Graph& graph() const override { return graph_; }
  [[nodiscard]] std::span<const Interval> intervals() const override { return intervals_; }

 private:
  std::vector<SystemRow> rows_;
  Graph graph_;
  std::vector<Interval> intervals_;
};

// Item i earns i + 1.
class Rising final : public Reward, public ItemRewards, public RewardSummands {
 public:
  explicit Rising(const Arguments& arguments) : rewards_(arguments.problem().sizes.size()) {
    std::iota(rewards_.begin(), rewards_.end(), 1);
  }

  [[nodiscard]] double value(std::span<const Index> items) const override {
    return std::accumulate(items.begin(), items.end(), static_cast<double>(items.size()));
  }
  [[nodiscard]] std::span<const double> item_rewards() const override { return rewards_; }
  [[nodiscard]] std::vector<double> summands() const override { return rewards_; }

 private:
  std::vector<double> rewards_;
};

struct UpToThree final : ConcaveCurve {
  [[nodiscard]] double value(double total) const override { return std::min(total, 3.0); }
  [[nodiscard]] double slope(double total) const override { return total < 3 ? 1 : 0; }
  [[nodiscard]] double best_total(double price) const override { return price < 1 ? 3 : 0; }
};

class FirstThreeState final : public RewardState {
 public:
  [[nodiscard]] double gain(Index /*item*/) override { return members_ < 3 ? 5 : 0; }
  [[nodiscard]] double loss(Index /*member*/) override { return members_ <= 3 ? 5 : 0; }
  void add(Index /*item*/) override { ++members_; }
  void remove(Index /*member*/) override { --members_; }

 private:
  int members_ = 0;
};

// Each of the first three items that are chosen earns 5.
class FirstThree final : public Reward,
                         public IncrementalReward,
                         public SumOfTerms,
                         public RewardCeiling {
 public:
  explicit FirstThree(const Arguments& arguments) : items_(arguments.problem().sizes.size()) {
    std::iota(items_.begin(), items_.end(), 0);
  }

  [[nodiscard]] double value(std::span<const Index> items) const override {
    return 5 * UpToThree().value(static_cast<double>(items.size()));
  }
  [[nodiscard]] std::unique_ptr<RewardState> empty_state() const override {
    return std::make_unique<FirstThreeState>();
  }
  [[nodiscard]] double state_work(std::size_t /*members*/) const override { return 7; }
  [[nodiscard]] std::vector<RewardTerm> terms() const override {
    return {{.items = items_,
             .amounts = std::vector<double>(items_.size(), 1),
             .weight = 5,
             .curve = std::make_shared<UpToThree>()}};
  }
  [[nodiscard]] double ceiling() const override { return 15; }

 private:
  std::vector<Index> items_;
};

struct EveryPositive final : MwisOracle {
  [[nodiscard]] Factor factor() const override { return {}; }
  [[nodiscard]] double work() const override { return 11; }
  [[nodiscard]] OracleAnswer solve(std::span<const double> weights,
                                   const Stop& /*stop*/) const override {
    OracleAnswer answer;
    for (Index item = 0; item < weights.size(); ++item) {
      if (weights[item] > 0) answer.items.push_back(item);
    }
    return answer;
  }
};

struct EverySet final : Algorithm {
  [[nodiscard]] std::optional<Factor> factor() const override { return Factor{.constant = 2}; }
  [[nodiscard]] std::optional<Factor> violation() const override { return Factor{.constant = 1.5}; }
  void solve(Run& run) const override {
    const std::size_t count = run.problem().sizes.size();
    for (std::size_t set = 0; set < std::size_t{1} << count; ++set) {
      if (run.done()) return;
      Solution solution;
      for (Index item = 0; item < count; ++item) {
        if ((set >> item) % 2 == 1) solution.items.push_back(item);
      }
      run.offer(std::move(solution), GuessOrigin{.source = "every set", .branch = "only"});
      run.count("sets");
    }
    run.note("every set was tried");
    run.tighten_bound(run.reward());
  }
};

template <class Interface, class Made>
void add(Registry& registry, const std::string& name) {
  registry.add<Interface>({.name = name, .help = name, .priority = -100, .thread_safe = true},
                          [](const Arguments& arguments) {
                            if constexpr (std::is_same_v<Interface, MwisOracle>) {
                              if (arguments.problem().system)
                                arguments.refuse("it takes no system");
                            }
                            if constexpr (std::is_default_constructible_v<Made>) {
                              return std::make_shared<Made>();
                            } else {
                              return std::make_shared<Made>(arguments);
                            }
                          });
}

}  // namespace
}  // namespace normpack

NORMPACK_PLUGIN(registry) {
  using namespace normpack;
  add<Norm, TwiceTheSum>(registry, "twice_the_sum");
  add<Norm, StandIn>(registry, "stand_in");
  add<IndependenceSystem, Couples>(registry, "couples");
  add<Reward, Rising>(registry, "rising");
  add<Reward, FirstThree>(registry, "first_three");
  add<MwisOracle, EveryPositive>(registry, "every_positive");
  add<Algorithm, EverySet>(registry, "every_set");
}
