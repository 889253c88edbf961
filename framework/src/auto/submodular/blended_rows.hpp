#pragma once

#include <algorithm>
#include <cstddef>
#include <numeric>
#include <span>
#include <vector>

#include "auto/heuristics/tangent_rows.hpp"

namespace normpack::automatic {

// The rows at fixed thresholds, and a surrogate cost for each candidate: their weighted sum.
class BlendedRows {
 public:
  BlendedRows(const presolve::Candidates& candidates, std::span<const presolve::BudgetRow> rows,
              std::span<const double> multipliers)
      : candidates_(&candidates), rows_(rows), weights_(multipliers.begin(), multipliers.end()) {
    weights_.resize(rows_.size());
    overruns_.resize(rows_.size());
  }

  // Adds `flat_share` of the mean cost to each candidate's, to stand for the room it takes in a
  // system.
  void fix(std::span<const double> profile, std::span<const Index> members, double flat_share) {
    reweigh();
    tangents_.clear();
    slacks_.clear();
    costs_.assign(candidates_->count(), 0);
    for (std::size_t row = 0; row < rows_.size(); ++row) {
      const presolve::BudgetRow& tangent =
          tangents_.emplace_back(tangent_row(*candidates_, rows_[row], profile));
      slacks_.push_back(tangent.capacity - tangent.use(*candidates_, members));
      const double weight = weights_[row] / rows_[row].capacity;
      for (std::size_t rank = 0; rank < costs_.size(); ++rank)
        costs_[rank] += weight * tangent.costs[rank];
    }
    const double mean =
        std::reduce(costs_.begin(), costs_.end()) / static_cast<double>(costs_.size());
    for (double& cost : costs_) cost += mean > 0 ? flat_share * mean : 1;
  }

  [[nodiscard]] double cost(Index rank) const { return costs_[rank]; }
  [[nodiscard]] bool fit() const {
    return std::ranges::all_of(slacks_, [](double slack) { return slack >= 0; });
  }
  [[nodiscard]] bool fit_after(Index rank, double sign) const {
    for (std::size_t row = 0; row < slacks_.size(); ++row) {
      if (sign * tangents_[row].costs[rank] > slacks_[row]) return false;
    }
    return true;
  }
  void change(Index rank, double sign) {
    for (std::size_t row = 0; row < slacks_.size(); ++row) {
      slacks_[row] -= sign * tangents_[row].costs[rank];
      overruns_[row] += slacks_[row] < 0 ? 1 : 0;
    }
  }

 private:
  // Weight moves to the rows that are broken most often.
  void reweigh() {
    const double most = overruns_.empty() ? 0 : std::ranges::max(overruns_);
    const double total = std::reduce(weights_.begin(), weights_.end());
    for (std::size_t row = 0; row < weights_.size(); ++row) {
      const double share = total > 0 ? std::max(weights_[row] / total, 1e-3) : 1;
      weights_[row] = share * (most > 0 ? 1 + (0.1 * overruns_[row] / most) : 1);
      overruns_[row] = 0;
    }
  }

  const presolve::Candidates* candidates_;
  std::span<const presolve::BudgetRow> rows_;
  std::vector<double> weights_;
  std::vector<double> overruns_;
  std::vector<presolve::BudgetRow> tangents_;
  std::vector<double> slacks_;
  std::vector<double> costs_;
};

}  // namespace normpack::automatic
