#include "mip/exact/term_model.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>
#include <utility>

#include "normpack/toolkit/groups.hpp"

namespace normpack::mip {
namespace {

constexpr std::size_t first_tangents = 6;  // besides the one at 0

}  // namespace

TermModel::TermModel(const Problem& problem, std::span<const Index> items, LinearModel& model)
    : column_of_(problem.sizes.size(), absent_item) {
  std::vector<std::vector<LinearModel::Term>> choices(column_of_.size());
  for (Index column = 0; column < items.size(); ++column) {
    model.columns[column].objective = 0;
    choices[items[column]].push_back({column, -1});
    column_of_[items[column]] = column;
  }
  for (Index item = 0; item < choices.size(); ++item) {
    if (choices[item].size() < 2) continue;
    column_of_[item] = model.add_column({});
    choices[item].push_back({column_of_[item], 1});
    model.rows.push_back({.terms = std::move(choices[item]), .upper = 0});
  }
  for (const RewardTerm& term : problem.reward->capability<SumOfTerms>()->terms()) {
    RewardTerm usable{.items = {}, .amounts = {}, .weight = term.weight, .curve = term.curve};
    for (std::size_t k = 0; k < term.items.size(); ++k) {
      if (column_of_[term.items[k]] == absent_item) continue;
      usable.items.push_back(term.items[k]);
      usable.amounts.push_back(term.amounts[k]);
    }
    if (usable.items.empty()) continue;
    if (usable.curve) {
      add_curved(model, std::move(usable));
    } else {
      add_largest(model, usable);
    }
  }
}

// A column for each distinct amount says whether a chosen item reaches it, and earns the step down
// to the next.
void TermModel::add_largest(LinearModel& model, const RewardTerm& term) const {
  std::vector<std::pair<double, Index>> falling(term.items.size());
  for (std::size_t k = 0; k < falling.size(); ++k)
    falling[k] = {term.amounts[k], column_of_[term.items[k]]};
  std::ranges::sort(falling, std::greater{});
  std::vector<LinearModel::Term> sources;
  for (std::size_t k = 0; k < falling.size(); ++k) {
    sources.push_back({falling[k].second, -1});
    const double step = falling[k].first - (k + 1 < falling.size() ? falling[k + 1].first : 0);
    if (step == 0) continue;
    const Index is_reached = model.add_column({.objective = term.weight * step});
    sources.push_back({is_reached, 1});
    model.rows.push_back({.terms = std::exchange(sources, {{is_reached, -1}}), .upper = 0});
  }
}

void TermModel::add_curved(LinearModel& model, RewardTerm term) {
  const double least = std::ranges::min(term.amounts);
  const double most = std::accumulate(term.amounts.begin(), term.amounts.end(), 0.0);
  const double highest = term.curve->value(most);
  if (highest == 0) return;
  const Index column = model.add_column({.objective = term.weight * highest});
  const Curved& curved = curved_.emplace_back(Curved{std::move(term), column, highest});
  model.rows.push_back(tangent(curved, 0));
  double last_slope = curved.term.curve->slope(0);
  for (std::size_t k = 1; k <= first_tangents; ++k) {
    const double share = static_cast<double>(k) / (first_tangents + 1);
    const double total = std::pow(least, 1 - share) * std::pow(most, share);
    const double slope = curved.term.curve->slope(total);
    if (slope == 0 || slope >= last_slope) continue;
    last_slope = slope;
    model.rows.push_back(tangent(curved, total));
  }
}

// No item adds more than it earns alone, which tightens the row and serves an infinite slope.
LinearModel::Row TermModel::tangent(const Curved& curved, double total) const {
  const RewardTerm& term = curved.term;
  const double slope = term.curve->slope(total);
  const double at_zero = total > 0 ? std::max(0.0, term.curve->value(total) - (slope * total)) : 0;
  LinearModel::Row row{.terms = {{curved.column, 1}}, .upper = at_zero / curved.highest};
  for (std::size_t k = 0; k < term.items.size(); ++k) {
    const double rise = std::min(slope * term.amounts[k], term.curve->value(term.amounts[k]));
    row.terms.push_back({column_of_[term.items[k]], -rise / curved.highest});
  }
  return row;
}

std::vector<LinearModel::Row> TermModel::tangents_against(std::span<const Index> chosen,
                                                          std::span<const double> point) const {
  constexpr double clearly = 1e-7;  // past the solver's tolerances
  std::vector<bool> is_chosen(column_of_.size());
  for (const Index item : chosen) is_chosen[item] = true;
  std::vector<LinearModel::Row> rows;
  for (const Curved& curved : curved_) {
    double total = 0;
    for (std::size_t k = 0; k < curved.term.items.size(); ++k) {
      if (is_chosen[curved.term.items[k]]) total += curved.term.amounts[k];
    }
    if (point[curved.column] > (curved.term.curve->value(total) / curved.highest) + clearly) {
      rows.push_back(tangent(curved, total));
    }
  }
  return rows;
}

// A concave curve that reaches its highest value on its tangent at 0 follows that line up to there.
bool TermModel::is_exact() const {
  return std::ranges::all_of(curved_, [](const Curved& curved) {
    const ConcaveCurve& curve = *curved.term.curve;
    return curved.term.items.size() == 1 ||
           curve.value(curved.highest / curve.slope(0)) >= curved.highest;
  });
}

std::size_t count_reward_terms(const Problem& problem) {
  std::size_t count = 0;
  for (const RewardTerm& term : problem.reward->capability<SumOfTerms>()->terms()) {
    const std::size_t items = term.items.size();
    if (term.curve) {
      count += (first_tangents + 1) * (items + 1);
    } else {
      const bool has_one_amount =
          std::ranges::adjacent_find(term.amounts, std::not_equal_to{}) == term.amounts.end();
      count += has_one_amount ? items + 1 : 3 * items;
    }
  }
  return count;
}

}  // namespace normpack::mip
