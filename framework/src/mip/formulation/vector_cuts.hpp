#pragma once

#include "mip/formulation/linear_vector.hpp"

// Rows against a set of rising choices that breaks a budget on the vector.
namespace normpack::mip {

// A vector's entries at some rising choices, the largest first.
struct SortedEntries {
  SortedEntries(const LinearVector& vector, std::span<const Index> choices);

  // If the norm has a subgradient here: terms - upper <= norm / unit, at every point.
  [[nodiscard]] std::optional<LinearModel::Row> tangent(const Norm& norm, double unit) const;

  std::vector<Index> ones;  // see LinearVector::ones
  std::vector<double> values;
  std::vector<const LinearVector::Entry*> entries;
};

// An extended cover, if the vector is binary and the choices break a budget on it.
[[nodiscard]] std::optional<LinearModel::Row> cover_cut(const LinearVector& vector,
                                                        std::span<const Index> choices);

// From a relaxed norm that has a subgradient and that the choices clearly break, if any.
[[nodiscard]] std::optional<LinearModel::Row> subgradient_cut(const Program& program,
                                                              const LinearVector& vector,
                                                              std::span<const Index> choices);

}  // namespace normpack::mip
