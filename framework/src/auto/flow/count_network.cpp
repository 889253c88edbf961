#include "auto/flow/count_network.hpp"

#include <algorithm>
#include <functional>
#include <utility>

#include "auto/effort.hpp"
#include "base/indices.hpp"
#include "presolve/rules/lists.hpp"

namespace normpack::automatic {
namespace {

using presolve::CountRow;

class Colouring {
 public:
  Colouring(const std::vector<CountRow>& rows, Index item_count)
      : rows_(&rows),
        rows_of_(item_count,
                 [&](const auto& add) {
                   for (Index r = 0; r < rows.size(); ++r) {
                     for (const Index item : rows[r].items) add(item, r);
                   }
                 }),
        colours_(rows.size(), none),
        shared_(rows.size()) {
    for (Index item = 0; item < item_count; ++item) {
      pairs_ += rows_of_[item].size() * rows_of_[item].size();
    }
  }

  [[nodiscard]] bool find(std::uint64_t& work) {
    work += effort::flow_work_per_term * rows_of_.total();
    if (pairs_ > effort::deepest_flow_rows * rows_of_.total()) return false;
    work += 3 * pairs_;
    for (Index first = 0; first < colours_.size(); ++first) {
      if (colours_[first] != none) continue;
      colours_[first] = 0;
      for (waiting_ = {first}; !waiting_.empty();) {
        const Index r = waiting_.back();
        waiting_.pop_back();
        if (!colour_those_crossing(r)) return false;
      }
    }
    return true;
  }

  [[nodiscard]] Index colour_of(Index row) const { return colours_[row]; }

 private:
  static constexpr Index none = 2;

  bool colour_those_crossing(Index r) {
    const std::vector<Index>& items = (*rows_)[r].items;
    std::vector<Index> met;
    for (const Index item : items) {
      for (const Index other : rows_of_[item]) {
        if (shared_[other]++ == 0) met.push_back(other);
      }
    }
    return std::ranges::all_of(met, [&](Index other) {
      const std::size_t shared = std::exchange(shared_[other], 0);
      if (shared == items.size() || shared == (*rows_)[other].items.size()) return true;
      if (colours_[other] == colours_[r]) return false;
      if (colours_[other] == none) waiting_.push_back(other);
      colours_[other] = 1 - colours_[r];
      return true;
    });
  }

  const std::vector<CountRow>* rows_;
  presolve::Lists rows_of_;  // by item
  std::vector<Index> colours_;
  std::vector<Index> shared_;  // by row: its items in the one that is being looked at
  std::vector<Index> waiting_;
  std::uint64_t pairs_ = 0;
};

}  // namespace

std::optional<CountNetwork> network_of(std::vector<CountRow> rows, Index item_count,
                                       std::uint64_t& work) {
  std::erase_if(rows, [](const CountRow& row) {
    return row.fewest == 0 && std::cmp_greater_equal(row.most, row.items.size());
  });
  base::sort_stably(rows, [](const auto& row) { return -std::ssize(row.items); });
  Colouring colouring(rows, item_count);
  if (!colouring.find(work)) return std::nullopt;

  // The roots are the nodes 0 and 1. Each row moves its items' ends from its parent to itself.
  CountNetwork network{2, std::vector<kernels::FlowArc>(item_count, {0, 1, 0, 1})};
  network.arcs.push_back({1, 0, 0, item_count});
  for (Index r = 0; r < rows.size(); ++r) {
    const CountRow& row = rows[r];
    const Index node = network.node_count++;
    const bool is_first = colouring.colour_of(r) == 0;
    Index parent = colouring.colour_of(r);
    for (const Index item : row.items) {
      kernels::FlowArc& arc = network.arcs[item];
      parent = std::exchange(is_first ? arc.from : arc.to, node);
    }
    network.arcs.push_back(
        {is_first ? parent : node, is_first ? node : parent, row.fewest, row.most});
  }
  return network;
}

}  // namespace normpack::automatic
