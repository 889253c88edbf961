#include <algorithm>
#include <iterator>
#include <map>
#include <optional>
#include <utility>

#include "exact_method.hpp"
#include "greedy.hpp"
#include "normpack/problem.hpp"
#include "weight_splitting.hpp"

namespace normpack::oracles {
namespace {

// The exchanges in one matroid that keep the total of its shares. `no_item` has no share, can
// always be added and blocks nothing.
class EvenSwaps {
 public:
  EvenSwaps(std::unique_ptr<SystemState> state, std::vector<Weight> shares, std::size_t most_known)
      : state_(std::move(state)), shares_(std::move(shares)), most_known_(most_known) {}

  [[nodiscard]] bool allows(Index leaving, Index entering) {
    if (share(leaving) != share(entering)) return false;
    if (entering == no_item) return true;
    if (blockers_.size() > most_known_) blockers_.clear();
    auto [known, is_new] = blockers_.try_emplace(entering);
    auto& blockers = known->second;
    if (is_new && !state_->can_add(entering)) {
      std::ranges::sort(blockers.emplace(state_->blockers(entering)));
    }
    return !blockers || std::ranges::binary_search(*blockers, leaving);
  }

  void apply(std::span<const Exchange::Step> steps) {
    blockers_.clear();
    for (const auto& step : steps) {
      if (!step.adds && step.item != no_item) state_->remove(step.item);
    }
    for (const auto& step : steps) {
      if (step.adds && step.item != no_item) state_->add(step.item);
    }
  }

 private:
  [[nodiscard]] Weight share(Index item) const { return item == no_item ? 0 : shares_[item]; }

  std::unique_ptr<SystemState> state_;
  std::vector<Weight> shares_;
  std::size_t most_known_;                                       // lists of blockers
  std::map<Index, std::optional<std::vector<Index>>> blockers_;  // none if it can be added
};

struct Visit {
  Exchange::Step step;
  std::size_t previous;
};

// The path to the last visit, with its first step moved to the end so that a removal leads.
std::vector<Exchange::Step> cycle_through(std::span<const Visit> visits) {
  std::vector<Exchange::Step> cycle = {visits.front().step};
  for (std::size_t at = visits.size() - 1; at != 0; at = visits[at].previous)
    cycle.push_back(visits[at].step);
  std::ranges::reverse(cycle);
  return cycle;
}

// A shortest cycle of even swaps through the first entering item. Such a cycle is the only way to
// pair its items in either matroid, which makes it and its stretches independent. One exists,
// since each matroid pairs all the items once `no_item` pads the shorter list. Empty if stopped.
std::vector<Exchange::Step> shortest_cycle(EvenSwaps& first, EvenSwaps& second,
                                           std::vector<Index> leaving, std::vector<Index> entering,
                                           const Stop& stop) {
  if (leaving.size() != entering.size()) {
    (leaving.size() < entering.size() ? leaving : entering).push_back(no_item);
  }
  const Index start = entering.front();
  entering.erase(entering.begin());

  std::vector<Visit> queue = {{.step = {start, true}, .previous = 0}};
  for (std::size_t next = 0; next < queue.size() && !stop.requested(); ++next) {
    const Exchange::Step step = queue[next].step;
    std::vector<Index> unreached;
    StopPoller poller(stop);
    for (const Index item : step.adds ? leaving : entering) {
      if (poller.requested()) return {};
      if (!(step.adds ? second.allows(item, step.item) : first.allows(step.item, item))) {
        unreached.push_back(item);
        continue;
      }
      queue.push_back({.step = {item, !step.adds}, .previous = next});
      if (step.adds && first.allows(item, start)) return cycle_through(queue);
    }
    (step.adds ? leaving : entering) = std::move(unreached);
  }
  return {};
}

std::vector<Index> without(std::span<const Index> items, const std::vector<bool>& unwanted) {
  std::vector<Index> rest;
  std::ranges::copy_if(items, std::back_inserter(rest), [&](Index one) { return !unwanted[one]; });
  return rest;
}

class TwoMatroids final : public ExactMethod {
 public:
  TwoMatroids(SystemPointer first, SystemPointer second, std::size_t item_count)
      : first_(std::move(first)), second_(std::move(second)), item_count_(item_count) {}

  [[nodiscard]] OracleAnswer heaviest(const WeightedQuery& query) const override {
    return split_weights(first_, second_, query).answer;
  }

  void walk(const WeightedQuery& query, std::span<const Index> from, std::span<const Index> to,
            const std::function<bool(const Exchange&)>& go_on) const override {
    SplitOptimum optimum = split_weights(first_, second_, query);
    if (!optimum.answer.complete) return;
    std::vector<Weight> first_shares(item_count_);
    std::ranges::transform(query.weights, optimum.second_shares, first_shares.begin(),
                           std::minus{});
    std::vector<Index> held(query.fixed.begin(), query.fixed.end());
    held.insert(held.end(), from.begin(), from.end());
    const std::size_t most_known =
        1 + (query.stop.memory_limit / 8 / (sizeof(Index) * (held.size() + 24)));
    EvenSwaps first(state_holding(first_, held), std::move(first_shares), most_known);
    EvenSwaps second(state_holding(second_, held), std::move(optimum.second_shares), most_known);

    std::vector<Index> leaving = without(from, membership(to, item_count_));
    std::vector<Index> entering = without(to, membership(from, item_count_));
    while (!entering.empty()) {
      const Exchange exchange{.steps = shortest_cycle(first, second, leaving, entering, query.stop),
                              .in_pairs = true};
      if (exchange.steps.empty() || !go_on(exchange)) return;
      first.apply(exchange.steps);
      second.apply(exchange.steps);
      for (const auto& step : exchange.steps) std::erase(step.adds ? entering : leaving, step.item);
    }
  }

  // Each of up to n paths looks over the items, and asks again for some of their blockers.
  [[nodiscard]] double work() const override {
    const auto count = static_cast<double>(item_count_);
    const double step = step_work(first_, item_count_) + step_work(second_, item_count_);
    return count * ((10 * count) + (50 * step));
  }

 private:
  SystemPointer first_;
  SystemPointer second_;
  std::size_t item_count_;
};

// Like parts_of, but does not split an intersection that is a matroid itself.
void collect_parts(const SystemPointer& system, std::vector<SystemPointer>& parts) {
  const auto* intersection = system->capability<IntersectionOfParts>();
  if (intersection == nullptr || system->is_matroid()) {
    parts.push_back(system);
    return;
  }
  for (const SystemPointer& part : intersection->parts()) collect_parts(part, parts);
}

}  // namespace

std::unique_ptr<ExactMethod> two_matroids_method(const Problem& problem) {
  std::vector<SystemPointer> parts;
  if (problem.system) collect_parts(problem.system, parts);
  if (parts.size() != 2 || !parts[0]->is_matroid() || !parts[1]->is_matroid()) return nullptr;
  return std::make_unique<TwoMatroids>(parts[0], parts[1], problem.sizes.size());
}

}  // namespace normpack::oracles
