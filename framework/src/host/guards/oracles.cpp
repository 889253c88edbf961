#include <algorithm>
#include <limits>

#include "host/guards/kinds.hpp"
#include "normpack/oracles/balancer.hpp"
#include "normpack/oracles/extension.hpp"
#include "normpack/oracles/maximisers.hpp"
#include "normpack/oracles/mwis.hpp"
#include "normpack/oracles/single_facility.hpp"

namespace normpack::host {
namespace {

// More than an oracle's own way of summing can explain.
bool is_over(double total, double capacity) { return total > capacity * (1 + 1e-9); }

template <class Interface>
class OracleGuard : public Guard<Interface> {
 public:
  OracleGuard(const std::shared_ptr<Component>& oracle, const Watch& calls, const Problem* problem)
      : Guard<Interface>(std::static_pointer_cast<Interface>(oracle), calls),
        system_(problem != nullptr ? problem->system : nullptr),
        item_count_(problem != nullptr ? problem->sizes.size() : 0) {}

  [[nodiscard]] Factor factor() const override {
    return checked_factor(this->watch([&] { return this->inner->factor(); }), this->watch);
  }

  [[nodiscard]] double work() const override {
    return this->watch.number("its work", [&] { return this->inner->work(); });
  }

 protected:
  void require_independent(std::span<const Index> items) const {
    this->watch.require_items("its answer", items, item_count_);
    this->watch.require(!system_ || system_->is_independent(items),
                        "gave an infeasible answer: the system does not allow its items together");
  }

  void require_within(std::span<const Index> items, std::span<const double> weights,
                      double capacity) const {
    require_independent(items);
    double total = 0;
    for (const Index item : items) total += weights[item];
    this->watch.require(!is_over(total, capacity),
                        "gave an infeasible answer: its items weigh more than the capacity");
  }

  // Where each of the answer's items stands among those offered.
  [[nodiscard]] std::vector<std::size_t> positions_in(std::span<const Index> offered,
                                                      std::span<const Index> items) const {
    this->watch.require_items("its answer", items, std::numeric_limits<Index>::max());
    std::vector<Index> sorted(items.begin(), items.end());
    std::ranges::sort(sorted);
    std::vector<std::size_t> positions;
    for (std::size_t k = 0; k < offered.size(); ++k) {
      if (std::ranges::binary_search(sorted, offered[k])) positions.push_back(k);
    }
    this->watch.require(positions.size() == items.size(),
                        "gave an infeasible answer: an item that was not offered");
    return positions;
  }

 private:
  std::shared_ptr<const IndependenceSystem> system_;
  std::size_t item_count_;
};

struct MwisGuard final : OracleGuard<MwisOracle> {
  using OracleGuard::OracleGuard;

  [[nodiscard]] OracleAnswer solve(std::span<const double> weights,
                                   const Stop& stop) const override {
    OracleAnswer answer = watch([&] { return inner->solve(weights, stop); });
    require_independent(answer.items);
    watch.require(std::ranges::all_of(answer.items, [&](Index item) { return weights[item] > 0; }),
                  "gave an item whose weight is 0 or less");
    return answer;
  }
};

struct BudgetedGuard final : OracleGuard<BudgetedOracle> {
  using OracleGuard::OracleGuard;

  [[nodiscard]] OracleAnswer solve(const BudgetedQuery& query) const override {
    OracleAnswer answer = watch([&] { return inner->solve(query); });
    require_within(answer.items, query.weights, query.capacity);
    return answer;
  }
};

struct SingleFacilityGuard final : OracleGuard<SingleFacilityOracle> {
  using OracleGuard::OracleGuard;

  [[nodiscard]] FacilityAnswer solve(const BudgetedQuery& query, double gap) const override {
    FacilityAnswer answer = watch([&] { return inner->solve(query, gap); });
    require_within(answer.items, query.weights, query.capacity * violation().at(query.epsilon));
    watch.require(!std::isnan(answer.upper_bound), "gave NaN as its bound");
    return answer;
  }

  [[nodiscard]] Factor violation() const override {
    return checked_factor(watch([&] { return inner->violation(); }), watch);
  }
};

struct ExtensionGuard final : OracleGuard<ExtensionOracle> {
  using OracleGuard::OracleGuard;

  [[nodiscard]] std::vector<Index> extend(const ExtensionQuery& query) const override {
    std::vector<Index> added = watch([&] { return inner->extend(query); });
    static_cast<void>(positions_in(query.offered, added));
    std::vector<Index> together(query.chosen.begin(), query.chosen.end());
    together.insert(together.end(), added.begin(), added.end());
    require_independent(together);
    return added;
  }
};

struct BalancerGuard final : OracleGuard<Balancer> {
  using OracleGuard::OracleGuard;

  [[nodiscard]] Balancing balance(const BalanceQuery& query) const override {
    Balancing answer = watch([&] { return inner->balance(query); });
    const auto exists = [&](Index machine) { return machine < query.machine_count; };
    watch.require(answer.machines.size() == query.sizes.size() &&
                      std::ranges::all_of(answer.machines, exists),
                  "gave an infeasible answer: not every job is on one of the machines");
    return answer;
  }
};

struct CardinalityGuard final : OracleGuard<CardinalityMaximiser> {
  using OracleGuard::OracleGuard;

  [[nodiscard]] GainAnswer maximise(const GainQuery& query, std::size_t count) const override {
    GainAnswer answer = watch([&] { return inner->maximise(query, count); });
    watch.require(positions_in(query.items, answer.items).size() <= count,
                  "gave an infeasible answer: more items than were asked for");
    return answer;
  }
};

struct KnapsackGuard final : OracleGuard<KnapsackMaximiser> {
  using OracleGuard::OracleGuard;

  [[nodiscard]] GainAnswer maximise(const GainQuery& query, std::span<const double> sizes,
                                    double capacity) const override {
    GainAnswer answer = watch([&] { return inner->maximise(query, sizes, capacity); });
    double total = 0;
    for (const std::size_t k : positions_in(query.items, answer.items)) total += sizes[k];
    watch.require(!is_over(total, capacity),
                  "gave an infeasible answer: its items' sizes sum to more than the capacity");
    return answer;
  }
};

template <class First, class... Others>
std::shared_ptr<Component> guard_of_kind(std::string_view kind,
                                         const std::shared_ptr<Component>& oracle,
                                         const Watch& watch, const Problem* problem) {
  if (kind == First::kind) return std::make_shared<First>(oracle, watch, problem);
  if constexpr (sizeof...(Others) > 0)
    return guard_of_kind<Others...>(kind, oracle, watch, problem);
  return nullptr;
}

}  // namespace

std::shared_ptr<Component> guard_oracle(std::string_view kind,
                                        const std::shared_ptr<Component>& oracle,
                                        const Watch& watch, const Problem* problem) {
  if (problem == nullptr) {  // the others' answers are about a problem's items
    return guard_of_kind<BalancerGuard, CardinalityGuard, KnapsackGuard>(kind, oracle, watch,
                                                                         problem);
  }
  return guard_of_kind<MwisGuard, BudgetedGuard, SingleFacilityGuard, ExtensionGuard, BalancerGuard,
                       CardinalityGuard, KnapsackGuard>(kind, oracle, watch, problem);
}

}  // namespace normpack::host
