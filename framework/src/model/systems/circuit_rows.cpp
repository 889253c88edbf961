#include <algorithm>
#include <utility>

#include "normpack/toolkit/row_system.hpp"

namespace normpack {
namespace {

// Past a stop it refuses everything, which ends a search for blockers at once.
class StoppableSystem final : public IndependenceSystem {
 public:
  StoppableSystem(const IndependenceSystem& system, const Stop& stop)
      : system_(&system), stop_(&stop) {}

  [[nodiscard]] bool is_independent(std::span<const Index> items) const override {
    return !stop_->requested() && system_->is_independent(items);
  }
  [[nodiscard]] std::size_t k() const override { return system_->k(); }

 private:
  const IndependenceSystem* system_;
  const Stop* stop_;
};

// An independent set of a matroid with all that it spans. `state` holds just that set.
SystemRow flat_of(std::vector<Index> basis, SystemState& state, std::span<const Index> universe,
                  const Stop& stop) {
  std::ranges::sort(basis);
  SystemRow row{.items = basis, .capacity = basis.size()};
  for (const Index item : universe) {
    if (stop.requested()) break;
    if (!std::ranges::binary_search(basis, item) && !state.can_add(item)) row.items.push_back(item);
  }
  return row;
}

}  // namespace

std::vector<SystemRow> circuit_rows(const IndependenceSystem& system, std::span<const Index> items,
                                    std::span<const Index> universe, const Stop& stop) {
  constexpr std::size_t enough_rows = 64;  // a flat tests the whole universe
  const StoppableSystem stoppable(system, stop);
  const IndependenceSystem& tested =
      system.capability<IncrementalSystem>() != nullptr ? system : stoppable;
  const std::unique_ptr<SystemState> state = make_state(tested);
  std::vector<Index> members;
  std::vector<SystemRow> rows;
  bool span_is_listed = false;
  for (const Index item : items) {
    if (rows.size() >= enough_rows || stop.requested()) break;
    if (state->can_add(item)) {
      state->add(item);
      members.push_back(item);
      span_is_listed = false;
      continue;
    }
    std::vector<Index> blockers = state->blockers(item);
    if (!system.is_matroid()) {
      rows.push_back({.items = blockers, .capacity = blockers.size()});
      rows.back().items.push_back(item);
      continue;
    }
    if (!std::exchange(span_is_listed, true))
      rows.push_back(flat_of(members, *state, universe, stop));
    if (blockers.size() == members.size()) continue;
    const std::unique_ptr<SystemState> circuit = make_state(tested);
    for (const Index blocker : blockers) circuit->add(blocker);
    rows.push_back(flat_of(std::move(blockers), *circuit, universe, stop));
  }
  if (stop.requested()) return {};  // the last ones may rest on answers given after the stop
  return rows;
}

}  // namespace normpack
