#include <algorithm>
#include <atomic>

#include "host/guards/kinds.hpp"
#include "normpack/system_shapes.hpp"

namespace normpack::host {
namespace {

class SystemStateGuard final : public SystemState {
 public:
  SystemStateGuard(std::unique_ptr<SystemState> inner, Watch watch, std::size_t item_count)
      : inner_(std::move(inner)), watch_(std::move(watch)), is_member_(item_count) {
    watch_.require(inner_ != nullptr, "gave no state");
  }
  SystemStateGuard(const SystemStateGuard&) = delete;
  SystemStateGuard& operator=(const SystemStateGuard&) = delete;
  ~SystemStateGuard() override { watch_.release(inner_); }

  [[nodiscard]] bool can_add(Index item) override {
    return watch_([&] { return inner_->can_add(item); });
  }

  void add(Index item) override {
    watch_([&] { inner_->add(item); });
    is_member_[item] = true;
  }

  void remove(Index item) override {
    watch_([&] { inner_->remove(item); });
    is_member_[item] = false;
  }

  [[nodiscard]] std::vector<Index> blockers(Index item) override {
    std::vector<Index> members = watch_([&] { return inner_->blockers(item); });
    watch_.require_items("an item's blockers", members, is_member_.size());
    watch_.require(std::ranges::all_of(members, [&](Index one) -> bool { return is_member_[one]; }),
                   "gave a blocker that is not in the set");
    return members;
  }

 private:
  std::unique_ptr<SystemState> inner_;
  Watch watch_;
  std::vector<bool> is_member_;
};

class SystemGuard final : public Guard<IndependenceSystem, IncrementalSystem, LinearRows, LazyRows,
                                       IntersectionOfParts, MatchingShape, IntervalShape> {
 public:
  SystemGuard(std::shared_ptr<const IndependenceSystem> original, Watch calls,
              std::size_t item_count)
      : Guard(std::move(original), std::move(calls)), item_count_(item_count) {}

  [[nodiscard]] bool is_independent(std::span<const Index> items) const override {
    return watch([&] { return inner->is_independent(items); });
  }

  [[nodiscard]] std::size_t k() const override {
    const std::size_t declared = watch([&] { return inner->k(); });
    watch.require(declared >= 1, "declares k = 0, expected at least 1");
    return declared;
  }

  [[nodiscard]] std::unique_ptr<SystemState> empty_state() const override {
    return std::make_unique<SystemStateGuard>(
        watch([&] { return as<IncrementalSystem>().empty_state(); }), watch, item_count_);
  }

  [[nodiscard]] std::vector<SystemRow> rows() const override {
    return checked(watch([&] { return as<LinearRows>().rows(); }));
  }

  [[nodiscard]] std::vector<SystemRow> rows_broken_by(std::span<const Index> items,
                                                      const Stop& stop) const override {
    return checked(watch([&] { return as<LazyRows>().rows_broken_by(items, stop); }));
  }

  [[nodiscard]] std::vector<std::shared_ptr<const IndependenceSystem>> parts() const override {
    auto all = watch([&] { return as<IntersectionOfParts>().parts(); });
    for (auto& part : all) {
      watch.require(part != nullptr, "gave a part that is null");
      part = guard_system(part, watch, item_count_);
    }
    return all;
  }

  [[nodiscard]] const Graph& graph() const override {
    const Graph& shape = watch([&]() -> const Graph& { return as<MatchingShape>().graph(); });
    if (is_graph_checked_) return shape;
    const auto joins_two = [&](const Edge& edge) {
      return edge.u != edge.v && std::max(edge.u, edge.v) < shape.capacities.size();
    };
    watch.require(shape.edges.size() == item_count_ && std::ranges::all_of(shape.edges, joins_two),
                  "gave a graph in which not every item joins two of the nodes");
    is_graph_checked_ = true;
    return shape;
  }

  [[nodiscard]] std::span<const Interval> intervals() const override {
    const auto all = watch([&] { return as<IntervalShape>().intervals(); });
    if (are_intervals_checked_) return all;
    const auto is_in_order = [](const Interval& one) { return one.start <= one.end; };
    watch.require(all.size() == item_count_ && std::ranges::all_of(all, is_in_order),
                  "did not give every item an interval that ends at or after its start");
    are_intervals_checked_ = true;
    return all;
  }

 private:
  [[nodiscard]] std::vector<SystemRow> checked(std::vector<SystemRow> all) const {
    for (const SystemRow& row : all) watch.require_items("a row", row.items, item_count_);
    return all;
  }

  std::size_t item_count_;
  // Callers take these views to cost nothing.
  mutable std::atomic<bool> is_graph_checked_ = false;
  mutable std::atomic<bool> are_intervals_checked_ = false;
};

}  // namespace

std::shared_ptr<IndependenceSystem> guard_system(std::shared_ptr<const IndependenceSystem> system,
                                                 const Watch& watch, std::size_t item_count) {
  return std::make_shared<SystemGuard>(std::move(system), watch, item_count);
}

}  // namespace normpack::host
