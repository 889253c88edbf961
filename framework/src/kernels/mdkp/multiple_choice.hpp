#pragma once

#include <cstddef>
#include <ranges>
#include <span>
#include <vector>

#include "kernels/mdkp/instance.hpp"
#include "kernels/mdkp/monitor.hpp"

// The multiple-choice multidimensional knapsack: take exactly one item of each class, with
// A x <= b. The classes make no rows. For any multipliers y >= 0, no solution earns more than
//
//   L(y) = y b + sum over classes of max_j r_j,  where r_j = p_j - y A_j.
//
// At a temperature T, each maximum is smoothed to T log sum_j exp(r_j / T), and a barrier
// -T sum_i log y_i is added. Newton's method minimises that in O(n m^2) a step, and L at the
// minimum tends to the LP's value as T falls. Drawing each class's item with probability in
// proportion to exp(r_j / T) then leaves a mean slack of T / y_i in each row.
namespace normpack::kernels::mdkp {

struct Classes {
  Instance instance;          // its rows have no width
  std::vector<Index> starts;  // of each class's items, and then the end. No class is empty.

  [[nodiscard]] std::size_t count() const { return starts.size() - 1; }
  [[nodiscard]] auto items(std::size_t number) const {
    return std::views::iota(starts[number], starts[number + 1]);
  }
};

// All in the instance's units.
struct ClassPrices {
  double temperature = 0;
  std::vector<double> multipliers;  // by row
  std::vector<double> losses;       // by item: how far r_j is below the best of its class
  double bound = infinity;          // L with its margin; taking an item lowers it by the loss
  double entropy = 0;               // of the draw
};

// The minimum at this temperature, from multipliers that are near it. After a stop the bound is
// valid but weak.
[[nodiscard]] ClassPrices price_classes(const Classes& classes, double temperature,
                                        std::vector<double> multipliers, Monitor& monitor);

// The minima at falling temperatures, until the bound is close to the LP's or below the cutoff.
// Only the last has losses, and no other has a lower bound.
[[nodiscard]] std::vector<ClassPrices> cool(const Classes& classes, Monitor& monitor);

// The mean and covariance of the weights of a sum of independent draws.
struct Moments {
  explicit Moments(std::size_t height) : mean(height), covariance(height * height) {}

  // Adds a draw for a sign of 1, and takes it away for -1. The chances sum to 1.
  void add(const Instance& instance, std::span<const Index> items, std::span<const double> chances,
           double sign);
  // The inverse of the Cholesky factor of the leading block of the covariance, with this added to
  // its diagonal. It is stored by rows of the full height.
  [[nodiscard]] std::vector<double> whitening(std::span<const double> diagonal) const;

  std::vector<double> mean;
  std::vector<double> covariance;
};

}  // namespace normpack::kernels::mdkp
