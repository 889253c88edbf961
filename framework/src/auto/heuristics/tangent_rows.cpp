#include "auto/heuristics/tangent_rows.hpp"

namespace normpack::automatic {
namespace {

void add_to_profile(std::vector<double>& profile, std::span<const Index> ranks, double share) {
  std::size_t count = 0;
  for (std::size_t rank = 0; rank < profile.size(); ++rank) {
    count += static_cast<std::size_t>(count < ranks.size() && ranks[count] == rank);
    profile[rank] += share * static_cast<double>(count);
  }
}

}  // namespace

std::vector<double> profile_of(const presolve::Candidates& candidates,
                               std::span<const Index> ranks) {
  std::vector<double> profile(candidates.count());
  add_to_profile(profile, ranks, 1);
  return profile;
}

std::vector<double> profile_of(const presolve::Candidates& candidates,
                               std::span<const Column> columns) {
  std::vector<double> profile(candidates.count());
  for (const Column& column : columns) {
    if (column.share > 0) add_to_profile(profile, column.ranks, column.share);
  }
  return profile;
}

// At each level the row charges a concave function of the count above it. This takes the tangents.
presolve::BudgetRow tangent_row(const presolve::Candidates& candidates,
                                const presolve::BudgetRow& row, std::span<const double> profile) {
  if (!row.is_ordered()) return row;
  presolve::BudgetRow tangent{
      .costs = std::vector<double>(profile.size()), .weights = {}, .capacity = row.capacity};

  std::size_t position = 0;
  double intercept = 0;
  for (std::size_t rank = 0; rank < profile.size(); ++rank) {
    while (position + 1 < profile.size() && static_cast<double>(position + 1) < profile[rank]) {
      ++position;
      intercept +=
          static_cast<double>(position) * (row.weights[position - 1] - row.weights[position]);
    }
    const double drop = presolve::drop_after(candidates.sizes, rank);
    tangent.capacity -= drop * intercept;
    tangent.costs[rank] = drop * row.weights[position];
  }
  for (std::size_t rank = profile.size() - 1; rank-- > 0;) {
    tangent.costs[rank] += tangent.costs[rank + 1];
  }
  return tangent;
}

}  // namespace normpack::automatic
