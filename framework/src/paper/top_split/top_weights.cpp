#include "paper/top_split/top_weights.hpp"

#include <algorithm>
#include <vector>

namespace normpack::paper {

std::optional<TopWeights> top_weights_of(const Problem& problem) {
  if (problem.budgets.size() != 1) return std::nullopt;
  const auto* ordered = problem.budgets.front().norm->capability<OrderedWeights>();
  if (ordered == nullptr) return std::nullopt;
  const std::vector<double> weights =
      ordered->weights(std::max<std::size_t>(1, problem.fleet->most_used));
  const double first = weights.front();
  const auto full = static_cast<std::size_t>(std::ranges::count(weights, first));
  if (full + 1 < weights.size() && weights[full + 1] > 0) return std::nullopt;
  const bool is_sum = full == weights.size();
  return TopWeights{.first = first,
                    .total = (first * static_cast<double>(full)) + (is_sum ? 0 : weights[full]),
                    .is_sum = is_sum};
}

}  // namespace normpack::paper
