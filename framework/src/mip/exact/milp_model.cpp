#include "mip/exact/milp_model.hpp"

#include <algorithm>
#include <ranges>
#include <utility>

namespace normpack::mip {
namespace {

// The first number below `end` that fails a test which passes up to some point, or else `end`.
template <class Test>
std::size_t first_to_fail(std::size_t end, const Test& passes) {
  const auto numbers = std::views::iota(std::size_t{0}, end);
  return static_cast<std::size_t>(std::ranges::partition_point(numbers, passes) - numbers.begin());
}

// The set with all ranks below `end` added.
std::vector<Index> extended(std::span<const Index> ranks, std::size_t end) {
  std::vector<Index> all;
  all.reserve(end + ranks.size());
  for (Index rank = 0; rank < end; ++rank) all.push_back(rank);
  all.insert(all.end(), std::ranges::lower_bound(ranks, end), ranks.end());
  return all;
}

}  // namespace

LinearModel additive_objective(std::span<const double> rewards) {
  LinearModel model;
  for (const double reward : rewards) model.add_column({.objective = reward, .is_integer = true});
  return model;
}

// An ordered norm is its last weight times the sum, plus (w[k] - w[k+1]) x Top_k for each fall, and
// Top_k is the least k t + sum of (entry - t)+ over thresholds t.
void add_threshold_form(LinearModel& model, std::span<const LinearModel::Term> entries,
                        std::span<const double> weights, double capacity) {
  const auto highest = [&](const LinearModel::Term& entry) {
    return entry.coefficient * model.columns[entry.column].upper;
  };
  LinearModel::Row budget{.terms = {}, .upper = capacity};
  for (const auto& [column, size] : entries)
    budget.terms.push_back({column, weights.back() * size});
  for (std::size_t count = 1; count < weights.size(); ++count) {
    const double fall = weights[count - 1] - weights[count];
    if (fall == 0) continue;
    // The best threshold is the k-th largest entry, which is at most the k-th largest size.
    const Index threshold = model.add_column({.upper = highest(entries[count - 1])});
    budget.terms.push_back({threshold, fall * static_cast<double>(count)});
    for (const LinearModel::Term& entry : entries) {
      const Index excess = model.add_column({.upper = highest(entry)});
      budget.terms.push_back({excess, fall});
      model.rows.push_back({.terms = {entry, {threshold, -1}, {excess, -1}}, .upper = 0});
    }
  }
  model.rows.push_back(std::move(budget));
}

std::size_t count_threshold_terms(std::span<const double> weights) {
  std::size_t terms = weights.size();
  for (std::size_t count = 1; count < weights.size(); ++count) {
    if (weights[count - 1] != weights[count]) terms += 1 + (4 * weights.size());
  }
  return terms;
}

presolve::BudgetRows milp_rows(Run& run, std::span<const model::VectorBudget> budgets,
                               const presolve::Candidates& candidates) {
  presolve::BudgetRows found = presolve::budget_rows(budgets, candidates);
  const std::size_t most_items = first_to_fail(candidates.count(), [&](std::size_t fewer) {
    return run.admits(Entries(candidates.sizes).last(fewer + 1));
  });
  for (presolve::BudgetRow& row : found.rows) {
    for (std::size_t position = most_items; position < row.weights.size(); ++position) {
      row.weights[position] = row.weights[most_items - 1];  // each candidate fits alone
    }
  }
  return found;
}

std::size_t count_terms(std::span<const presolve::BudgetRow> rows,
                        const presolve::Candidates& candidates) {
  std::size_t terms = 0;
  for (const presolve::BudgetRow& row : rows) {
    terms += row.is_ordered() ? count_threshold_terms(row.weights) : candidates.count();
  }
  return terms;
}

void add_budget_rows(LinearModel& model, std::span<const presolve::BudgetRow> rows,
                     const presolve::Candidates& candidates, double unit) {
  std::vector<LinearModel::Term> entries;
  entries.reserve(candidates.count());
  for (Index rank = 0; rank < candidates.count(); ++rank) {
    entries.push_back({rank, candidates.sizes[rank] / unit});
  }
  for (const presolve::BudgetRow& row : rows) {
    if (row.is_ordered()) {
      add_threshold_form(model, entries, row.weights, row.capacity / unit);
      continue;
    }
    LinearModel::Row& budget = model.rows.emplace_back();
    budget.upper = row.capacity;
    for (Index rank = 0; rank < candidates.count(); ++rank) {
      budget.terms.push_back({rank, row.costs[rank]});
    }
  }
}

// The shortest prefix that breaks a budget is a minimal cover: without any other of its k items it
// is entrywise smaller than without the last. Larger items then join the row for as long as its k
// smallest still break a budget, for then any k do.
LinearModel::Row cover_row(Run& run, const presolve::Candidates& candidates,
                           std::span<const Index> ranks) {
  const auto fits = [&](std::span<const Index> set) { return run.admits(candidates.entries(set)); };
  const std::size_t most = first_to_fail(
      ranks.size() - 1, [&](std::size_t fewer) { return fits(ranks.first(fewer + 1)); });
  const std::span<const Index> cover = ranks.first(most + 1);
  const std::size_t end = first_to_fail(candidates.count(), [&](std::size_t last) {
    const std::vector<Index> lifted = extended(cover, last + 1);
    return !fits(std::span(lifted).last(cover.size()));
  });

  LinearModel::Row row{.terms = {}, .upper = static_cast<double>(most)};
  for (const Index rank : extended(cover, end)) row.terms.push_back({rank, 1});
  return row;
}

}  // namespace normpack::mip
