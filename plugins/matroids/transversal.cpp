// transversal: a set is independent if each of its items can be given one of its own slots.

#include <algorithm>
#include <optional>
#include <set>
#include <unordered_map>
#include <utility>

#include "matroids.hpp"
#include "normpack/problem.hpp"
#include "normpack/toolkit/groups.hpp"

namespace normpack::matroids {
namespace {

struct SlotOptions {
  std::vector<std::vector<Index>> slots_of;  // by item
  std::vector<std::size_t> capacities;       // by slot
};

// Gives each member a slot, moving others along an augmenting path to make room.
class Seating final : public SystemState {
 public:
  explicit Seating(const SlotOptions& options)
      : options_(&options), slots_(options.capacities.size()), slot_of_(options.slots_of.size()) {}

  bool can_add(Index item) override { return find_room(item).has_value(); }

  void add(Index item) override { try_add(item); }

  bool try_add(Index item) {
    const std::optional<Index> room = find_room(item);
    if (!room) return false;
    for (Index slot = *room;;) {
      const Index mover = slots_[slot].reached_by;
      const Index vacated = slot_of_[mover];
      slots_[slot].members.push_back(mover);
      slot_of_[mover] = slot;
      if (mover == item) return true;
      std::erase(slots_[vacated].members, mover);
      slot = vacated;
    }
  }

  void remove(Index item) override { std::erase(slots_[slot_of_[item]].members, item); }

  // All who could make room by leaving.
  std::vector<Index> blockers(Index item) override {
    find_room(item);
    return {movers_.begin() + 1, movers_.end()};
  }

  // Of the last search. If it failed they are full, and their members have no other slots.
  [[nodiscard]] const std::vector<Index>& slots_reached() const { return reached_; }

 private:
  struct Slot {
    std::vector<Index> members;
    bool is_reached = false;
    Index reached_by = 0;
  };

  std::optional<Index> find_room(Index item) {
    for (const Index slot : reached_) slots_[slot].is_reached = false;
    reached_.clear();
    movers_.assign(1, item);
    for (std::size_t next = 0; next < movers_.size(); ++next) {
      const Index mover = movers_[next];
      for (const Index number : options_->slots_of[mover]) {
        Slot& slot = slots_[number];
        if (std::exchange(slot.is_reached, true)) continue;
        reached_.push_back(number);
        slot.reached_by = mover;
        if (slot.members.size() < options_->capacities[number]) return number;
        movers_.insert(movers_.end(), slot.members.begin(), slot.members.end());
      }
    }
    return std::nullopt;
  }

  const SlotOptions* options_;
  std::vector<Slot> slots_;
  std::vector<Index> slot_of_;  // by member
  std::vector<Index> movers_;
  std::vector<Index> reached_;
};

class Transversal final : public IndependenceSystem, public IncrementalSystem, public LazyRows {
 public:
  Transversal(std::size_t item_count, const std::vector<SystemRow>& slots) {
    options_.slots_of.resize(item_count);
    for (Index slot = 0; slot < slots.size(); ++slot) {
      options_.capacities.push_back(slots[slot].capacity);
      for (const Index item : slots[slot].items) options_.slots_of[item].push_back(slot);
    }
  }

  [[nodiscard]] bool is_independent(std::span<const Index> items) const override {
    if (items.size() == 1) {  // asked of every item before a search
      return std::ranges::any_of(options_.slots_of[items[0]],
                                 [&](Index slot) { return options_.capacities[slot] > 0; });
    }
    const SlotOptions own = options_of(items);
    Seating seating(own);
    for (Index item = 0; item < items.size(); ++item) {
      if (!seating.try_add(item)) return false;
    }
    return true;
  }

  [[nodiscard]] std::size_t k() const override { return 1; }

  [[nodiscard]] std::unique_ptr<SystemState> empty_state() const override {
    return std::make_unique<Seating>(options_);
  }

  [[nodiscard]] std::vector<SystemRow> rows_broken_by(std::span<const Index> items,
                                                      const Stop& stop) const override {
    constexpr std::size_t most_rows = 64;  // each looks at all items
    Seating seating(options_);
    std::set<std::vector<Index>> seen;
    std::vector<SystemRow> rows;
    for (const Index item : items) {
      if (stop.requested()) break;
      if (seating.try_add(item)) continue;
      std::vector<Index> slots = seating.slots_reached();
      std::ranges::sort(slots);
      if (seen.insert(slots).second) rows.push_back(hall_row(slots));
      if (rows.size() == most_rows) break;
    }
    return rows;
  }

 private:
  // The items and their slots numbered afresh, so that a test costs nothing for the others.
  [[nodiscard]] SlotOptions options_of(std::span<const Index> items) const {
    SlotOptions own;
    std::unordered_map<Index, Index> numbers;
    for (const Index item : items) {
      for (Index& slot : own.slots_of.emplace_back(options_.slots_of[item])) {
        const auto [entry, is_new] = numbers.try_emplace(slot, static_cast<Index>(numbers.size()));
        if (is_new) own.capacities.push_back(options_.capacities[slot]);
        slot = entry->second;
      }
    }
    return own;
  }

  // The items that have only these rising slots must share their capacity.
  [[nodiscard]] SystemRow hall_row(std::span<const Index> slots) const {
    SystemRow row;
    for (const Index slot : slots) row.capacity += options_.capacities[slot];
    const auto is_among = [&](Index slot) { return std::ranges::binary_search(slots, slot); };
    for (Index item = 0; item < options_.slots_of.size(); ++item) {
      if (std::ranges::all_of(options_.slots_of[item], is_among)) row.items.push_back(item);
    }
    return row;
  }

  SlotOptions options_;
};

}  // namespace

void add_transversal(Registry& registry) {
  registry.add<IndependenceSystem>(
      {.name = "transversal",
       .help = "Items that can each be given one of their own slots.",
       .parameters = Groups::membership_parameters("options", "slot"),
       .guarantee = is_a_matroid,
       .thread_safe = true,
       .samples = {{.parameters = "{column: slots}",
                    .items = "[{slots: a}, {slots: a;b}, {slots: b;c}, {slots: a;c}, {slots: c}, "
                             "{slots: c;d}, {slots: ''}]"}}},
      [](const Arguments& arguments) {
        return std::make_shared<Transversal>(arguments.problem().ids.size(),
                                             Groups(arguments, "options", "slot").rows());
      });
}

}  // namespace normpack::matroids
