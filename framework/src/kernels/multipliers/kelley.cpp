#include "kernels/multipliers/kelley.hpp"

#include <algorithm>
#include <numeric>

namespace normpack::kernels {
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

double Kelley::Cut::at(std::span<const double> other) const {
  double rise = 0;
  for (std::size_t i = 0; i < point.size(); ++i) rise += subgradient[i] * (other[i] - point[i]);
  return value + rise;
}

bool Kelley::observe(const Observation& seen) {
  if (seen.value + seen.margin < bound_) {
    bound_ = seen.value + seen.margin;
    margin_ = seen.margin;
    best_point_ = point();
  }
  cuts_.push_back({point(), seen.value, {seen.subgradient.begin(), seen.subgradient.end()}});
  shares_.push_back(0);
  if (bound_ <= cutoff_) return false;
  if (radius_ == 0) {
    radius_ = std::max(0.02 * std::accumulate(point().begin(), point().end(), 0.0), 1e-3 * bound_);
  }

  const bool box_binds = solve_master();
  double lowest = -std::numeric_limits<double>::infinity();  // that L may be within the box
  for (const Cut& cut : cuts_) lowest = std::max(lowest, cut.at(point()));
  const bool has_converged = bound_ - lowest <= std::max(3 * margin_, 0.02 * (lowest - cutoff_));
  if ((has_converged && !box_binds) || cuts_.size() >= most_cuts_ || radius_ > 1e9 * bound_) {
    return false;
  }
  if (box_binds) radius_ *= 3;
  return true;
}

// Solves the master's dual: the best convex combination of the cuts, with a slack and an excess for
// each multiplier, which cost the box's two ends.
bool Kelley::solve_master() {
  const std::size_t rows = best_point_.size();
  const std::size_t count = cuts_.size();
  std::vector<double> lowest = best_point_;
  for (double& multiplier : lowest) multiplier = std::max(0.0, multiplier - radius_);

  const auto slack = [&](std::size_t row) { return count + row; };
  const auto excess = [&](std::size_t row) { return count + rows + row; };
  Tableau tableau(rows + 1, count + (2 * rows));
  const double baseline = cuts_.back().at(lowest);
  for (std::size_t cut = 0; cut < count; ++cut) {
    for (std::size_t row = 0; row < rows; ++row)
      tableau.at(row, cut) = -cuts_[cut].subgradient[row];
    tableau.at(rows, cut) = 1;
    tableau.reduced_cost(cut) = (baseline - cuts_[cut].at(lowest)) / radius_;
  }
  tableau.right_side(rows) = 1;
  for (std::size_t row = 0; row < rows; ++row) {
    tableau.at(row, slack(row)) = 1;
    tableau.at(row, excess(row)) = -1;
    tableau.reduced_cost(excess(row)) = (best_point_[row] + radius_ - lowest[row]) / radius_;
  }
  tableau.pivot(rows, count - 1);
  for (std::size_t row = 0; row < rows; ++row) {
    tableau.pivot(row, tableau.right_side(row) < 0 ? excess(row) : slack(row));
  }
  tableau.optimise();

  for (std::size_t row = 0; row < rows; ++row) {
    const double rise = std::clamp(tableau.reduced_cost(slack(row)), 0.0, 2.0);
    next_point()[row] = lowest[row] + (radius_ * rise);
  }
  std::ranges::fill(shares_, 0);
  bool box_binds = false;
  for (std::size_t row = 0; row <= rows; ++row) {
    const std::size_t variable = tableau.basic(row);
    if (tableau.right_side(row) <= tolerance) continue;
    if (variable < count) {
      shares_[variable] = tableau.right_side(row);
    } else if (variable >= excess(0) || lowest[variable - count] > 0) {
      box_binds = true;
    }
  }
  return box_binds;
}

}  // namespace normpack::kernels
