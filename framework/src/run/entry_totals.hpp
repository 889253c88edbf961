#pragma once

#include <cstddef>
#include <cstdint>
#include <unordered_map>
#include <unordered_set>
#include <utility>
#include <vector>

#include "normpack/toolkit/compensated_sum.hpp"
#include "normpack/view.hpp"

namespace normpack::run {

// What one more choice does to the entries: one rises, or a new one rises from 0.
struct Rise {
  double from = 0;
  double to = 0;
};

// The machine of a solution's k-th item, as a view counts them.
[[nodiscard]] inline Index machine_at(const Solution& solution, std::size_t k) {
  return solution.machines.empty() ? 0 : solution.machines[k];
}

// A view's entries by their numbers, as choices are added. The view must outlive it.
class EntryTotals {
 public:
  EntryTotals(const View& view, const Fleet* fleet, std::span<const Index> kept_open);

  [[nodiscard]] Rise rise(Index item, Index machine) const;
  void add(Index item, Index machine);
  void add(const Solution& solution);
  // Back to the bases alone.
  void clear();

  // Each entry above 0 with its number, largest first. It passes over all parts.
  [[nodiscard]] std::vector<std::pair<double, Index>> entries_in(std::uint64_t part) const;

 private:
  using Key = std::pair<std::uint64_t, Index>;  // a part, and an entry or a machine
  struct Hash {
    std::size_t operator()(const Key& key) const {
      return (key.first * 0x9e3779b97f4a7c15U) + key.second;
    }
  };
  using Sums = std::unordered_map<Key, CompensatedSum, Hash>;

  [[nodiscard]] double entry_with(const Key& key, double more) const;

  const View* view_;
  std::vector<double> divisors_;
  Sums bases_;  // by the machines' part, since a base counts in every part of the items
  std::unordered_set<Index> kept_open_;  // over `used`, where they are among the bases
  Sums sizes_;
  std::unordered_set<Key, Hash> used_;  // over `used`: the machines that count already
};

}  // namespace normpack::run
