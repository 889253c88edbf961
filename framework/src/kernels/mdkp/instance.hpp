#pragma once

#include <cstddef>
#include <limits>
#include <span>
#include <vector>

#include "normpack/component.hpp"

// The multidimensional knapsack problem: max p x subject to A x <= b and x in {0, 1}^n, with p > 0
// and A >= 0. For any multipliers y >= 0, no solution earns more than
//
//   y b + sum_j max(0, r_j),  where r_j = p_j - y A_j is the reduced cost of item j.
//
// Every bound here is that value plus a margin for rounding, so an inexact simplex can only weaken
// it. A is dense: memory and a pivot both take O(m n), which suits up to about a hundred rows.
//
// The simplex and the branch and bound also take numbers of any sign, and rows with two limits.
namespace normpack::kernels::mdkp {

inline constexpr double infinity = std::numeric_limits<double>::infinity();

struct Row {
  std::vector<double> weights;  // by item
  double capacity = 0;
  // The most slack allowed. If it is finite, each limit must be one that some set passes.
  double width = infinity;
};

// The profits and each row are scaled by a power of two, which is exact, so that the largest number
// in each is near 1. One more row follows the given ones. It counts the items: its weights are 1,
// and its slack is the number of items left out.
class Instance {
 public:
  Instance(std::span<const double> profits, std::span<const Row> rows);

  [[nodiscard]] std::size_t item_count() const { return profits_.size(); }
  [[nodiscard]] std::size_t row_count() const { return row_count_; }  // of those given
  [[nodiscard]] std::size_t count_row() const { return row_count_; }
  // The length of each vector by row: all the rows, and zeros up to an even number.
  [[nodiscard]] std::size_t height() const { return capacities_.size(); }

  [[nodiscard]] double profit(Index item) const { return profits_[item]; }
  [[nodiscard]] std::span<const double> weights(Index item) const {
    return {weights_.data() + (item * height()), height()};
  }
  [[nodiscard]] const std::vector<double>& capacities() const { return capacities_; }
  [[nodiscard]] double width(std::size_t row) const { return widths_[row]; }
  // A profit of 1 here, in the caller's units.
  [[nodiscard]] double unit() const { return unit_; }
  // What the row was multiplied by.
  [[nodiscard]] double scale(std::size_t row) const { return scales_[row]; }

  // Whether it has a weight in one of the rows.
  [[nodiscard]] bool meets(Index item, std::span<const Index> rows) const;
  [[nodiscard]] double reduced_cost(Index item, std::span<const double> multipliers) const;
  // At least the rounding error of a bound at these multipliers, whichever items are fixed.
  [[nodiscard]] double margin(std::span<const double> multipliers) const;
  // Whether a set with this computed slack could fit, but for rounding.
  [[nodiscard]] bool may_fit(std::span<const double> slack) const;

 private:
  std::size_t row_count_;
  double unit_;
  std::vector<double> scales_;
  std::vector<double> profits_;
  std::vector<double> weights_;
  std::vector<double> capacities_;
  std::vector<double> widths_;
  double profit_error_ = 0;
  std::vector<double> row_errors_;
};

// The totals of a set of items.
struct Totals {
  double profit = 0;
  std::vector<double> slack;  // by row

  // Puts the item in for a sign of 1, and takes it out for -1.
  void add(const Instance& instance, Index item, double sign);
};

}  // namespace normpack::kernels::mdkp
