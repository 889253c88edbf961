#include "auto/profile/mixture.hpp"

#include <algorithm>
#include <limits>
#include <numeric>

namespace normpack::automatic {
namespace {

constexpr double tolerance = 1e-11;

// Maximises. The last row is the objective's reduced costs, and the last column the right side.
class Tableau {
 public:
  Tableau(std::size_t rows, std::size_t variables)
      : width_(variables + 1), cells_((rows + 1) * width_), basis_(rows) {}

  double& at(std::size_t row, std::size_t variable) { return cells_[(row * width_) + variable]; }
  double& right_side(std::size_t row) { return at(row, width_ - 1); }
  double& reduced_cost(std::size_t variable) { return at(basis_.size(), variable); }
  [[nodiscard]] std::size_t basic(std::size_t row) const { return basis_[row]; }

  void pivot(std::size_t row, std::size_t variable) {
    const double scale = 1 / at(row, variable);
    for (std::size_t j = 0; j < width_; ++j) at(row, j) *= scale;
    for (std::size_t other = 0; other <= basis_.size(); ++other) {
      const double multiple = at(other, variable);
      if (other == row || multiple == 0) continue;
      for (std::size_t j = 0; j < width_; ++j) at(other, j) -= multiple * at(row, j);
    }
    basis_[row] = variable;
  }

  void optimise() {
    // The cap ends cycling.
    for (std::size_t pivots = 0; pivots < 4 * width_; ++pivots) {
      const double* costs = &reduced_cost(0);
      const auto entering =
          static_cast<std::size_t>(std::min_element(costs, costs + width_ - 1) - costs);
      if (costs[entering] >= -tolerance) return;
      const std::size_t row = leaving_row(entering);
      if (row == basis_.size()) return;
      pivot(row, entering);
    }
  }

 private:
  std::size_t leaving_row(std::size_t entering) {
    std::size_t leaving = basis_.size();
    double least = std::numeric_limits<double>::infinity();
    for (std::size_t row = 0; row < basis_.size(); ++row) {
      if (at(row, entering) <= tolerance) continue;
      const double ratio = std::max(0.0, right_side(row)) / at(row, entering);
      if (ratio < least) {
        least = ratio;
        leaving = row;
      }
    }
    return leaving;
  }

  std::size_t width_;
  std::vector<double> cells_;
  std::vector<std::size_t> basis_;
};

}  // namespace

double Column::priced(std::span<const double> multipliers) const {
  return std::inner_product(slacks.begin(), slacks.end(), multipliers.begin(), reward);
}

Mixture best_mixture(std::span<Column> columns, std::span<const double> centre, double radius) {
  const std::size_t rows = centre.size();
  const std::size_t count = columns.size();
  std::vector<double> lowest;
  for (const double multiplier : centre) lowest.push_back(std::max(0.0, multiplier - radius));

  // The variables: each column's share, then each row's spare room, then each row's excess.
  const auto spare = [&](std::size_t row) { return count + row; };
  const auto excess = [&](std::size_t row) { return count + rows + row; };
  Tableau tableau(rows + 1, count + (2 * rows));
  const double baseline = columns.back().priced(lowest);
  for (std::size_t column = 0; column < count; ++column) {
    for (std::size_t row = 0; row < rows; ++row) {
      tableau.at(row, column) = -columns[column].slacks[row];
    }
    tableau.at(rows, column) = 1;
    tableau.reduced_cost(column) = (baseline - columns[column].priced(lowest)) / radius;
  }
  tableau.right_side(rows) = 1;
  for (std::size_t row = 0; row < rows; ++row) {
    tableau.at(row, spare(row)) = 1;
    tableau.at(row, excess(row)) = -1;
    tableau.reduced_cost(excess(row)) = (centre[row] + radius - lowest[row]) / radius;
  }
  tableau.pivot(rows, count - 1);
  for (std::size_t row = 0; row < rows; ++row) {
    tableau.pivot(row, tableau.right_side(row) < 0 ? excess(row) : spare(row));
  }
  tableau.optimise();

  Mixture mixture;
  for (std::size_t row = 0; row < rows; ++row) {
    const double rise = std::clamp(tableau.reduced_cost(spare(row)), 0.0, 2.0);
    mixture.multipliers.push_back(lowest[row] + (radius * rise));
  }
  mixture.value = -std::numeric_limits<double>::infinity();
  for (Column& column : columns) {
    column.share = 0;
    mixture.value = std::max(mixture.value, column.priced(mixture.multipliers));
  }
  for (std::size_t row = 0; row <= rows; ++row) {
    const std::size_t variable = tableau.basic(row);
    if (tableau.right_side(row) <= tolerance) continue;
    if (variable < count) {
      columns[variable].share = tableau.right_side(row);
    } else if (variable >= excess(0) || lowest[variable - count] > 0) {
      mixture.at_edge = true;
    }
  }
  return mixture;
}

}  // namespace normpack::automatic
