#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "kernels/mdkp/instance.hpp"
#include "kernels/mdkp/monitor.hpp"

namespace normpack::kernels::mdkp {

// What the linear relaxation says of an instance. The searches write a set as the items in which it
// differs from the base set: those with a positive reduced cost.
struct Relaxation {
  const Instance* instance = nullptr;
  std::vector<double> multipliers;    // by row
  std::vector<double> reduced_costs;  // by item
  Totals base;
  double bound = 0;  // in the instance's units

  // With no bound, and an empty base set.
  [[nodiscard]] static Relaxation unsolved(const Instance& instance) {
    return {&instance,
            std::vector<double>(instance.height()),
            std::vector<double>(instance.item_count()),
            {.slack = instance.capacities()},
            infinity};
  }

  [[nodiscard]] bool is_in_base(Index item) const { return reduced_costs[item] > 0; }
  // The sign with which flipping the item enters the totals.
  [[nodiscard]] double flip_sign(Index item) const { return is_in_base(item) ? -1 : 1; }
  // From the items that differ to the rising items of the set, or the other way.
  [[nodiscard]] std::vector<Index> flipped(std::span<const Index> items) const;
  // Up to `count` items with the least |r_j|, least first, less those that are fixed because a set
  // that flips them earns at most the cutoff. If `rows` are given, each item has a weight in one.
  [[nodiscard]] std::vector<Index> core(std::size_t count, Monitor& monitor,
                                        std::span<const Index> rows = {}) const;
};

// By sifting: a sample of the items gives multipliers, and the simplex sees only the items that are
// nearly neutral at those, and twice as many for as long as another item changes sides. After a
// stop the bound is valid but weak.
[[nodiscard]] Relaxation relax(const Instance& instance, Monitor& monitor);

// Offers the greedy set by profit over surrogate weight, p_j / y A_j.
void pack_greedily(const Relaxation& relaxation, Monitor& monitor);

}  // namespace normpack::kernels::mdkp
