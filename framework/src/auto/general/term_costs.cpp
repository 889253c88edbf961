#include "auto/general/term_costs.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "model/objective_values.hpp"

namespace normpack::automatic {
namespace {

// The slope is what the norm gains for a unit of cost, as all entries grow by a percent.
bool read_separable(TermCost& cost, Entries near) {
  const Norm& norm = *cost.term->norm;
  const auto* form = norm.capability<SeparableForm>();
  if (form == nullptr || near.empty()) return false;
  std::vector<double> lower(near.begin(), near.end());
  for (double& entry : lower) entry *= 0.99;
  const double limit = norm_value(norm, near);
  double rise = 0;
  for (std::size_t k = 0; k < near.size() && std::isnormal(limit); ++k) {
    rise += form->cost(near[k], limit) - form->cost(lower[k], limit);
  }
  const double slope = cost.term->weight * (limit - norm_value(norm, lower)) / rise;
  if (!std::isnormal(slope)) return false;
  cost.separable = form;
  cost.limit = limit;
  cost.slope = slope;
  return true;
}

// Those of an ordered norm with the same values at 1, 2, 4, ... equal entries, as far as they fall.
std::vector<double> probed_weights(const Norm& norm, double height, std::size_t length) {
  std::vector<double> weights;
  double total = 0;
  for (std::size_t count = 1; weights.size() < length; count = std::min(2 * count, length)) {
    const double value = norm_value(norm, std::vector(count, height)) / height;
    const double slope =
        std::isfinite(value) ? (value - total) / static_cast<double>(count - weights.size()) : 1;
    weights.resize(count, std::max(0.0, weights.empty() ? slope : std::min(slope, weights.back())));
    total = value;
  }
  return weights;
}

double mean_of(std::span<const double> numbers) {
  const double mean =
      std::reduce(numbers.begin(), numbers.end()) / static_cast<double>(numbers.size());
  return std::isnormal(mean) ? mean : 1;
}

TermCost cost_of(const model::Model& model, const model::ObjectiveTerm& term, Entries near) {
  const Norm& norm = *term.norm;
  const std::size_t length =
      std::max({std::size_t{1}, near.size(), model::most_entries(model, term.vector)});
  const auto* subgradient =
      norm.is_true_norm() && !near.empty() ? norm.capability<Subgradient>() : nullptr;
  TermCost cost{.term = &term, .is_exact = norm.capability<OrderedWeights>() != nullptr};
  std::vector<double> weights;
  if (cost.is_exact) {
    weights = norm.capability<OrderedWeights>()->weights(length);
  } else if ((subgradient == nullptr || model.minimised.size() == 1) &&
             read_separable(cost, near)) {
    // Alone it is bounded by a search on its limit, so it may as well guide truly.
    cost.is_bound = false;
    return cost;
  } else if (subgradient != nullptr) {
    weights = subgradient->subgradient(near);
    weights.resize(length);
  } else {
    cost.is_bound = false;
    weights = probed_weights(norm, mean_of(near.empty() ? model.vectors[term.vector].sizes : near),
                             length);
  }
  for (double& weight : weights) weight *= term.weight;
  cost.ordered = OrderedNorm::of(weights);
  return cost;
}

}  // namespace

std::vector<TermCost> term_costs(const model::Model& model, Index vector,
                                 const Solution* incumbent) {
  std::vector<TermCost> costs;
  for (const model::ObjectiveTerm& term : model.minimised) {
    if (term.vector != vector || term.weight == 0) continue;
    std::vector<double> near;  // the longest part
    if (incumbent != nullptr) {
      for (View::Part& part : model.parts(vector, *incumbent)) {
        if (part.entries.size() > near.size()) near = std::move(part.entries);
      }
    }
    TermCost& cost = costs.emplace_back(cost_of(model, term, near));
    if (incumbent != nullptr && cost.is_bound)
      cost.most = -model.objective(*incumbent) * (1 + 1e-12);
  }
  return costs;
}

}  // namespace normpack::automatic
