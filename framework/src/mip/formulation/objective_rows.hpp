#pragma once

#include <span>
#include <vector>

#include "mip/formulation/linear_vector.hpp"

namespace normpack::mip {

// Minus a model's terms, as the objective. An ordered norm is exact. Any other gets a column that
// lies above some ordered norms and tangents, which may underrate a solution but never overrate
// one.
class ObjectiveRows {
 public:
  // The vectors must outlive it, in their places. Only solutions that cost at most `cutoff` matter.
  ObjectiveRows(Program& program, std::span<LinearVector> vectors, double cutoff);

  // For each column that the point has too low, rows that are exact for its rising choices.
  [[nodiscard]] std::vector<LinearModel::Row> cuts(std::span<const Index> choices,
                                                   std::span<const double> point) const;

 private:
  // factor x norm <= unit x column
  struct Epigraph {
    const LinearVector* vector = nullptr;
    MaximumOfParts::Part part;
    Index column = 0;
    double unit = 1;
  };

  void add_term(Program& program, LinearVector& vector, const model::ObjectiveTerm& term,
                double cutoff);

  std::vector<Epigraph> relaxed_;
  double constant_ = 0;
};

}  // namespace normpack::mip
