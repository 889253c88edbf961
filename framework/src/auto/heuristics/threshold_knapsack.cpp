#include "auto/heuristics/threshold_knapsack.hpp"

#include <algorithm>
#include <utility>

#include "auto/heuristics/tangent_rows.hpp"

namespace normpack::automatic {

Proposal solve_at_thresholds(const presolve::Candidates& candidates,
                             std::span<const presolve::BudgetRow> rows,
                             std::span<const double> multipliers, std::span<const Column> columns,
                             const Stop& stop) {
  std::vector<double> profile = profile_of(candidates, columns);
  Proposal best;
  double best_reward = 0;
  constexpr int most_rounds = 8;
  for (int round = 0; round < most_rounds && !stop.requested(); ++round) {
    std::vector<presolve::BudgetRow> tangents;
    std::vector<double> scaled;
    for (std::size_t index = 0; index < rows.size(); ++index) {
      tangents.push_back(tangent_row(candidates, rows[index], profile));
      scaled.push_back(multipliers[index] / rows[index].capacity);
      if (tangents.back().capacity < 0) return best;
    }
    Proposal proposal = pack_several_knapsacks(candidates.rewards, tangents, scaled, stop);
    best.work += proposal.work + (10 * candidates.count() * rows.size());
    const double reward = candidates.reward(proposal.ranks);
    if (reward <= best_reward) break;
    best_reward = reward;
    best.ranks = std::move(proposal.ranks);
    if (std::ranges::none_of(rows, &presolve::BudgetRow::is_ordered)) break;
    profile = profile_of(candidates, best.ranks);
  }
  return best;
}

}  // namespace normpack::automatic
