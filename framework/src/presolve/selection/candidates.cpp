#include "presolve/selection/candidates.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

#include "model/scales.hpp"
#include "normpack/errors.hpp"
#include "normpack/toolkit/compensated_sum.hpp"

namespace normpack::presolve {

Solution Candidates::solution(std::span<const Index> ranks) const {
  Solution chosen;
  chosen.items.reserve(ranks.size());
  for (const Index rank : ranks) chosen.items.push_back(items[rank]);
  return chosen;
}

double Candidates::reward(std::span<const Index> ranks) const {
  CompensatedSum total;
  for (const Index rank : ranks) total.add(rewards[rank]);
  return total.value();
}

std::vector<double> Candidates::entries(std::span<const Index> ranks) const {
  std::vector<double> chosen;
  chosen.reserve(ranks.size());
  for (const Index rank : ranks) chosen.push_back(sizes[rank]);
  return chosen;
}

std::vector<Index> Candidates::ranks(const Solution& solution) const {
  if (solution.items.empty()) return {};
  std::vector<bool> chosen(std::size_t{1} + std::ranges::max(solution.items));
  for (const Index item : solution.items) chosen[item] = true;
  std::vector<Index> found;
  for (Index rank = 0; rank < count(); ++rank) {
    if (items[rank] < chosen.size() && chosen[items[rank]]) found.push_back(rank);
  }
  return found;
}

std::vector<double> Candidates::by_item(std::span<const double> by_rank,
                                        std::size_t item_count) const {
  std::vector<double> numbers(item_count);
  for (std::size_t rank = 0; rank < count(); ++rank) numbers[items[rank]] = by_rank[rank];
  return numbers;
}

Index Candidates::richest_item() const {
  return items[std::ranges::max_element(rewards) - rewards.begin()];
}

void require_comparable(double reward, double amount) {
  if (const auto fault = model::fault_in_ratio(reward, amount)) throw RunError(*fault);
}

Candidates find_candidates(Run& run) {
  const Problem& problem = run.problem();
  const std::span<const double> sizes = packing_of(run).vectors.front().sizes;
  const std::vector<double> rewards = rewards_alone_in(run);

  struct Row {
    double size;
    double reward;
    Index item;
  };
  std::vector<Row> rows;
  rows.reserve(rewards.size());
  for (Index item = 0; item < rewards.size(); ++item) {
    if (rewards[item] > 0 && (!problem.system || problem.system->is_independent({&item, 1}))) {
      rows.push_back({.size = sizes[item], .reward = rewards[item], .item = item});
    }
  }
  std::ranges::sort(rows, [](const Row& a, const Row& b) {
    return std::tie(b.size, b.reward, a.item) < std::tie(a.size, a.reward, b.item);
  });
  const auto too_large = [&](const Row& row) { return !run.admits({&row.size, 1}); };
  rows.erase(rows.begin(), std::ranges::partition_point(rows, too_large));

  Candidates candidates;
  CompensatedSum total;
  for (const Row& row : rows) {
    candidates.items.push_back(row.item);
    candidates.sizes.push_back(row.size);
    candidates.rewards.push_back(row.reward);
    total.add(row.reward);
  }
  run.tighten_bound(total.value());
  if (!rows.empty()) require_comparable(total.value(), rows.front().size);
  for (const Budget& budget : problem.budgets) {
    if (!rows.empty() && !budget.admits(candidates.sizes))
      require_comparable(total.value(), budget.limit);
  }
  return candidates;
}

}  // namespace normpack::presolve
