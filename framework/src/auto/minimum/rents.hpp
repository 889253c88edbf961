#pragma once

#include <vector>

#include "presolve/rules/count_rows.hpp"

namespace normpack::automatic {

// If the term is a sum over the machines that are used, adds what each costs, and says so.
[[nodiscard]] inline bool add_rents(const model::Model& model, const model::ObjectiveTerm& term,
                                    std::vector<double>& rents) {
  const View& view = model.vectors[term.vector];
  if (view.over != View::Over::used || !view.counts.empty() || !view.counts_on.empty() ||
      !view.item_parts.empty() || !presolve::is_sum(*term.norm, rents.size())) {
    return false;
  }
  const double weight = term.weight * term.norm->capability<OrderedWeights>()->weights(1).front();
  for (std::size_t i = 0; i < rents.size(); ++i) rents[i] += weight * view.sizes[i];
  return true;
}

}  // namespace normpack::automatic
