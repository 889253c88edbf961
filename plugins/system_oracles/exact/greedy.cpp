#include "greedy.hpp"

#include <utility>

#include "normpack/problem.hpp"

namespace normpack::oracles {
namespace {

class FreeState final : public SystemState {
 public:
  bool can_add(Index /*item*/) override { return true; }
  void add(Index /*item*/) override {}
  void remove(Index /*item*/) override {}
  std::vector<Index> blockers(Index /*item*/) override { return {}; }
};

class OneMatroid final : public ExactMethod {
 public:
  OneMatroid(SystemPointer matroid, std::size_t item_count)
      : matroid_(std::move(matroid)), item_count_(item_count) {}

  [[nodiscard]] OracleAnswer heaviest(const WeightedQuery& query) const override {
    return add_greedily(*state_holding(matroid_, query.fixed), heaviest_first(query.weights),
                        query.stop);
  }

  // By symmetric exchange, an item of `to` has a blocker outside `to` that is no heavier.
  void walk(const WeightedQuery& query, std::span<const Index> from, std::span<const Index> to,
            const std::function<bool(const Exchange&)>& go_on) const override {
    const auto state = state_holding(matroid_, query.fixed);
    for (const Index item : from) state->add(item);
    const std::vector<bool> was_there = membership(from, item_count_);
    const std::vector<bool> stays = membership(to, item_count_);
    for (const Index entering : to) {
      if (was_there[entering]) continue;
      if (query.stop.requested()) return;
      Index leaving = no_item;
      if (!state->can_add(entering)) {
        std::vector<Index> blockers = state->blockers(entering);
        std::erase_if(blockers, [&](Index item) { return stays[item] || !was_there[item]; });
        if (blockers.empty()) return;  // the system is no matroid, whatever it declares
        leaving = std::ranges::min(blockers, {}, [&](Index item) { return query.weights[item]; });
        state->remove(leaving);
      }
      state->add(entering);
      if (!go_on({.steps = {{leaving, false}, {entering, true}}, .in_pairs = true})) return;
    }
  }

  [[nodiscard]] double work() const override { return greedy_work(matroid_, item_count_); }

 private:
  SystemPointer matroid_;
  std::size_t item_count_;
};

}  // namespace

std::unique_ptr<ExactMethod> one_matroid_method(const Problem& problem) {
  if (problem.system && !problem.system->is_matroid()) return nullptr;
  return std::make_unique<OneMatroid>(problem.system, problem.sizes.size());
}

std::unique_ptr<SystemState> state_holding(const SystemPointer& system,
                                           std::span<const Index> items) {
  if (!system) return std::make_unique<FreeState>();
  std::unique_ptr<SystemState> state = make_state(*system);
  for (const Index item : items) state->add(item);
  return state;
}

std::vector<double> without_loops(const SystemPointer& system, std::span<const double> values,
                                  const Stop& stop) {
  std::vector<double> kept(values.begin(), values.end());
  const auto state = state_holding(system, {});
  StopPoller poller(stop);
  for (Index item = 0; item < kept.size() && !poller.requested(); ++item) {
    if (kept[item] > 0 && !state->can_add(item)) kept[item] = 0;
  }
  return kept;
}

OracleAnswer add_greedily(SystemState& state, std::span<const Index> order, const Stop& stop) {
  OracleAnswer answer;
  StopPoller poller(stop);
  for (const Index item : order) {
    if (poller.requested()) return {.items = std::move(answer.items), .complete = false};
    if (!state.can_add(item)) continue;
    state.add(item);
    answer.items.push_back(item);
  }
  return answer;
}

// Without a state of its own, a system reads the whole set for each step.
double step_work(const SystemPointer& system, std::size_t item_count) {
  double work = 0;
  for (const SystemPointer& part : parts_of(system)) {
    const bool incremental = part->capability<IncrementalSystem>() != nullptr;
    work += incremental ? 30 : 100 + (5 * static_cast<double>(item_count));
  }
  return work;
}

double greedy_work(const SystemPointer& system, std::size_t item_count) {
  constexpr double sorting = 100;
  return static_cast<double>(item_count) * (sorting + step_work(system, item_count));
}

std::vector<bool> membership(std::span<const Index> items, std::size_t item_count) {
  std::vector<bool> is_member(item_count);
  for (const Index item : items) is_member[item] = true;
  return is_member;
}

std::vector<Index> members_of(const std::vector<bool>& is_member) {
  std::vector<Index> items;
  for (Index item = 0; item < is_member.size(); ++item) {
    if (is_member[item]) items.push_back(item);
  }
  return items;
}

}  // namespace normpack::oracles
