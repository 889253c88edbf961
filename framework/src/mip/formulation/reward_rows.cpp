#include "mip/formulation/reward_rows.hpp"

#include <cmath>
#include <functional>
#include <numeric>
#include <utility>

#include "normpack/toolkit/groups.hpp"

namespace normpack::mip {
namespace {

constexpr std::size_t first_tangents = 6;  // besides the one at 0
constexpr std::string_view reward_part = "the reward";

std::size_t count_terms(const RewardTerm& term) {
  const std::size_t items = term.items.size();
  if (term.curve) return (first_tangents + 1) * (items + 1);
  const auto differs = std::ranges::adjacent_find(term.amounts, std::not_equal_to{});
  return differs == term.amounts.end() ? items + 1 : 3 * items;
}

}  // namespace

RewardRows::RewardRows(Program& program)
    : column_of_(program.model->vectors.front().sizes.size(), absent_item) {
  const auto* reward = program.model->problem->reward->capability<SumOfTerms>();
  if (reward == nullptr) {
    program.obstruct(reward_part, "it is no sum over the items, and has no linear rows");
    return;
  }
  std::vector<std::vector<LinearModel::Term>> choices(column_of_.size());
  for (Index column = 0; column < program.choices.size(); ++column) {
    choices[program.choices[column].item].push_back({column, -1});
    column_of_[program.choices[column].item] = column;
  }
  for (Index item = 0; item < choices.size(); ++item) {
    if (choices[item].size() < 2) continue;
    column_of_[item] = program.add_column({});
    choices[item].push_back({column_of_[item], 1});
    program.rows.push_back({.terms = std::move(choices[item]), .upper = 0});
  }
  for (Gain& gain : gains(program, *reward)) {
    if (gain.items.empty() || !program.reserve(count_terms(gain), reward_part)) continue;
    if (gain.curve) {
      add_curved(program, std::move(gain));
    } else {
      add_largest(program, gain);
    }
  }
  program.label("earning", "earned");
}

std::vector<RewardRows::Gain> RewardRows::gains(const Program& program,
                                                const SumOfTerms& reward) const {
  std::vector<bool> is_fixed(column_of_.size());
  for (const Index item : program.fixed.items) is_fixed[item] = true;
  std::vector<Gain> found;
  for (const RewardTerm& term : reward.terms()) {
    Gain& gain = found.emplace_back(Gain{{{}, {}, term.weight, term.curve}});
    for (std::size_t k = 0; k < term.items.size(); ++k) {
      const double amount = term.amounts[k];
      if (is_fixed[term.items[k]]) {
        gain.base = term.curve ? gain.base + amount : std::max(gain.base, amount);
      } else if (column_of_[term.items[k]] != absent_item) {
        gain.items.push_back(term.items[k]);
        gain.amounts.push_back(amount);
      }
    }
  }
  return found;
}

// A column for each distinct amount says whether a chosen item reaches it, and earns the step down
// to the next.
void RewardRows::add_largest(Program& program, const Gain& gain) const {
  std::vector<std::pair<double, Index>> falling;
  for (std::size_t k = 0; k < gain.items.size(); ++k) {
    if (gain.amounts[k] > gain.base)
      falling.emplace_back(gain.amounts[k], column_of_[gain.items[k]]);
  }
  std::ranges::sort(falling, std::greater{});
  std::vector<LinearModel::Term> sources;
  for (std::size_t k = 0; k < falling.size(); ++k) {
    sources.push_back({falling[k].second, -1});
    const double next = k + 1 < falling.size() ? falling[k + 1].first : gain.base;
    if (next == falling[k].first) continue;
    const Index reached =
        program.add_column({.objective = gain.weight * (falling[k].first - next)});
    sources.push_back({reached, 1});
    program.rows.push_back({.terms = std::exchange(sources, {{reached, -1}}), .upper = 0});
  }
}

void RewardRows::add_curved(Program& program, Gain gain) {
  const double least = std::ranges::min(gain.amounts);
  const double most = std::accumulate(gain.amounts.begin(), gain.amounts.end(), 0.0);
  gain.highest = gain.at(most);
  if (gain.highest <= 0) return;
  // A concave curve that reaches its highest value on its tangent at 0 follows that line to there.
  if (program.is_exact() && gain.items.size() > 1 &&
      gain.at(gain.highest / gain.slope(0)) < gain.highest) {
    program.obstruct(reward_part,
                     "it has a smooth curve, which linear rows would overrate. The algorithm milp "
                     "adds tangents as it searches");
  }
  gain.column = program.add_column({.objective = gain.weight * gain.highest});
  program.rows.push_back(tangent(gain, 0));
  double last_slope = gain.slope(0);
  for (std::size_t k = 1; k <= first_tangents; ++k) {
    const double share = static_cast<double>(k) / (first_tangents + 1);
    const double total = std::pow(least, 1 - share) * std::pow(most, share);
    const double slope = gain.slope(total);
    if (slope == 0 || slope >= last_slope) continue;
    last_slope = slope;
    program.rows.push_back(tangent(gain, total));
  }
  curved_.push_back(std::move(gain));
}

// No item adds more than it gains alone, which tightens the row and serves an infinite slope.
LinearModel::Row RewardRows::tangent(const Gain& gain, double total) const {
  const double slope = gain.slope(total);
  const double at_zero = total > 0 ? std::max(0.0, gain.at(total) - (slope * total)) : 0;
  LinearModel::Row row{.terms = {{gain.column, 1}}, .upper = at_zero / gain.highest};
  for (std::size_t k = 0; k < gain.items.size(); ++k) {
    const double rise = std::min(slope * gain.amounts[k], gain.at(gain.amounts[k]));
    row.terms.push_back({column_of_[gain.items[k]], -rise / gain.highest});
  }
  return row;
}

std::vector<LinearModel::Row> RewardRows::tangent_cuts(std::span<const Index> chosen,
                                                       std::span<const double> point) const {
  constexpr double clearly = 1e-7;  // past the solver's tolerances
  std::vector<bool> is_chosen(column_of_.size());
  for (const Index item : chosen) is_chosen[item] = true;
  std::vector<LinearModel::Row> rows;
  for (const Gain& gain : curved_) {
    double total = 0;
    for (std::size_t k = 0; k < gain.items.size(); ++k) {
      if (is_chosen[gain.items[k]]) total += gain.amounts[k];
    }
    if (point[gain.column] > (gain.at(total) / gain.highest) + clearly) {
      rows.push_back(tangent(gain, total));
    }
  }
  return rows;
}

void add_floor_rows(Program& program) {
  const Reward& reward = *program.model->problem->reward;
  const double rest = program.model->reward_floor.value_or(0) - reward.value(program.fixed.items);
  if (rest <= 0 || (!program.is_exact() && reward.capability<SumOfTerms>() == nullptr)) return;
  const auto first = static_cast<Index>(program.columns.size());
  const RewardRows terms(program);
  const double room = 1e-9 * program.model->reward_floor.value_or(0);
  const double unit = program.unit(rest);
  LinearModel::Row row{.terms = {}, .upper = ((program.is_exact() ? 0 : room) - rest) / unit};
  for (Index column = first; column < program.columns.size(); ++column) {
    const double gain = std::exchange(program.columns[column].objective, 0);
    if (gain > 0) row.terms.push_back({column, -gain / unit});
  }
  program.rows.push_back(std::move(row));
  program.label("reward_at_least");
}

std::optional<LinearModel::Row> floor_cut(const Program& program, const Solution& chosen) {
  const Reward& reward = *program.model->problem->reward;
  const double floor = program.model->reward_floor.value_or(-HUGE_VAL);
  const double earned = reward.value(chosen.items);
  if (TotalRange{floor}.admits(earned)) return std::nullopt;
  const std::unique_ptr<RewardState> state = make_state(reward);
  std::vector<bool> is_chosen(program.model->problem->sizes.size());
  for (const Index item : chosen.items) {
    state->add(item);
    is_chosen[item] = true;
  }
  const double shortfall = floor - earned - (2e-12 * floor);
  LinearModel::Row row{.terms = {}, .upper = -1};
  for (Index column = 0; column < program.choices.size(); ++column) {
    const Index item = program.choices[column].item;
    const double gain = is_chosen[item] ? 0 : state->gain(item);
    if (gain > 0) row.terms.push_back({column, gain < shortfall ? -gain / shortfall : -1});
  }
  return row;
}

}  // namespace normpack::mip
