#include "normpack/toolkit/row_system.hpp"

#include <algorithm>
#include <numeric>
#include <tuple>
#include <utility>

namespace normpack {

class RowSystem::State final : public SystemState {
 public:
  explicit State(const RowSystem& system)
      : system_(&system), room_(system.rows_.size()), seats_(system.item_rows_.size()) {
    std::size_t total = 0;
    firsts_.reserve(room_.size());
    for (std::size_t row = 0; row < room_.size(); ++row) {
      room_[row] = system.rows_[row].capacity;
      firsts_.push_back(total);
      total += room_[row];
    }
    members_.resize(total);
  }

  bool can_add(Index item) override {
    return std::ranges::all_of(system_->rows_of(item), [&](Index row) { return room_[row] > 0; });
  }

  void add(Index item) override {
    for (std::size_t at = system_->starts_[item]; at < system_->starts_[item + 1]; ++at) {
      const Index row = system_->item_rows_[at];
      seats_[at] = firsts_[row] + --room_[row];
      members_[seats_[at]] = {.item = item, .membership = at};
    }
  }

  void remove(Index item) override {
    for (std::size_t at = system_->starts_[item]; at < system_->starts_[item + 1]; ++at) {
      const Index row = system_->item_rows_[at];
      const Member newest = members_[firsts_[row] + room_[row]++];
      members_[seats_[at]] = newest;
      seats_[newest.membership] = seats_[at];
    }
  }

  // The full row of least capacity: fewer members can fill no row of the item's.
  std::vector<Index> blockers(Index item) override {
    std::vector<Index> found;
    for (const Index row : system_->rows_of(item)) {
      if (room_[row] > 0) continue;
      found.resize(system_->rows_[row].capacity);
      for (std::size_t i = 0; i < found.size(); ++i) found[i] = members_[firsts_[row] + i].item;
      break;
    }
    return found;
  }

 private:
  struct Member {
    Index item = 0;
    std::size_t membership = 0;  // its place in item_rows_
  };

  const RowSystem* system_;
  std::vector<std::size_t> room_;    // by row
  std::vector<std::size_t> firsts_;  // by row: where its seats start, which fill from the end
  std::vector<Member> members_;      // by seat
  std::vector<std::size_t> seats_;   // by membership
};

RowSystem::RowSystem(std::size_t item_count, std::vector<SystemRow> rows, std::size_t k)
    : rows_(std::move(rows)), starts_(item_count + 1), k_(k) {
  std::erase_if(rows_, [](const SystemRow& row) { return row.items.size() <= row.capacity; });
  if (!std::ranges::is_sorted(rows_, {}, &SystemRow::capacity)) {
    std::ranges::sort(rows_, {},
                      [](const SystemRow& row) { return std::tie(row.capacity, row.items); });
  }
  for (const SystemRow& row : rows_) {
    for (const Index item : row.items) ++starts_.at(item + std::size_t{1});
  }
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  item_rows_.resize(starts_.back());
  std::vector<std::size_t> ends = starts_;
  for (Index row = 0; row < rows_.size(); ++row) {
    for (const Index item : rows_[row].items) item_rows_[ends[item]++] = row;
  }
  if (k_ > 0) return;

  // An item enters by pushing one out of each of its rows, unless it can never enter.
  k_ = 1;
  for (Index item = 0; item < item_count; ++item) {
    const std::span<const Index> own = rows_of(item);
    if (own.size() > k_ && rows_[own.front()].capacity > 0) k_ = own.size();
  }
}

bool RowSystem::is_independent(std::span<const Index> items) const {
  static thread_local std::vector<Index> kept_counts;  // all 0 between calls
  std::vector<Index>& counts = kept_counts;
  if (counts.size() < rows_.size()) counts.resize(rows_.size());
  bool fits = true;
  std::size_t counted = 0;
  while (fits && counted < items.size()) {
    for (const Index row : rows_of(items[counted++])) {
      if (++counts[row] > rows_[row].capacity) fits = false;
    }
  }
  for (const Index item : items.first(counted)) {
    for (const Index row : rows_of(item)) counts[row] = 0;
  }
  return fits;
}

std::unique_ptr<SystemState> RowSystem::empty_state() const {
  return std::make_unique<State>(*this);
}

}  // namespace normpack
