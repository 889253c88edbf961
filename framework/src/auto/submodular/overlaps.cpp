#include "auto/submodular/overlaps.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "normpack/errors.hpp"
#include "normpack/toolkit/compensated_sum.hpp"

namespace normpack::automatic {

Overlaps::Overlaps(const SumOfTerms& reward, std::span<const Index> items, std::size_t item_count)
    : item_count_(items.size()) {
  constexpr Index absent = std::numeric_limits<Index>::max();
  std::vector<Index> number_of(item_count, absent);
  for (Index number = 0; number < items.size(); ++number) number_of[items[number]] = number;
  for (RewardTerm& term : reward.terms()) {
    std::size_t kept = 0;
    for (std::size_t k = 0; k < term.items.size(); ++k) {
      if (term.items[k] >= item_count) throw RunError("a term of the reward names an unknown item");
      if (number_of[term.items[k]] == absent) continue;
      term.items[kept] = number_of[term.items[k]];
      term.amounts[kept++] = term.amounts[k];
    }
    if (kept < 2) continue;
    term.items.resize(kept);
    term.amounts.resize(kept);
    Curve& curve = curves_.emplace_back();
    curve.unit = std::ranges::max(term.amounts);
    for (std::size_t k = 0; k < term.amounts.size() && term.curve; ++k) {
      curve.total += term.amounts[k];
      curve.alone.push_back(term.weight * term.curve->value(term.amounts[k]));
    }
    entry_count_ += term.items.size();
    terms_.push_back(std::move(term));
  }
}

std::vector<double> Overlaps::first_multipliers() const {
  std::vector<double> multipliers;
  multipliers.reserve(count());
  for (std::size_t number = 0; number < count(); ++number) {
    const RewardTerm& term = terms_[number];
    const Curve& curve = curves_[number];
    const double share = term.curve ? term.curve->slope(curve.total / 4) : 0.5;
    multipliers.push_back(term.weight * curve.unit * share);
  }
  return multipliers;
}

void Overlaps::add_charges(std::span<const double> multipliers, std::span<double> charges) const {
  for (std::size_t number = 0; number < count(); ++number) {
    const RewardTerm& term = terms_[number];
    const Curve& curve = curves_[number];
    for (std::size_t k = 0; k < term.items.size(); ++k) {
      charges[term.items[k]] +=
          term.curve ? std::max(0.0, curve.alone[k] -
                                         (multipliers[number] * (term.amounts[k] / curve.unit)))
                     : std::min(term.weight * term.amounts[k], multipliers[number]);
    }
  }
}

double Overlaps::dual_constant(std::span<const double> multipliers, std::span<const Index> chosen,
                               std::span<double> subgradient) const {
  std::vector<char> is_chosen(item_count_);
  for (const Index item : chosen) is_chosen[item] = 1;
  CompensatedSum constant;
  for (std::size_t number = 0; number < count(); ++number) {
    const RewardTerm& term = terms_[number];
    const Curve& curve = curves_[number];
    const double multiplier = multipliers[number];
    if (!term.curve) {
      constant.add(multiplier);
      int above = 0;
      for (std::size_t k = 0; k < term.items.size(); ++k) {
        above += term.weight * term.amounts[k] > multiplier ? is_chosen[term.items[k]] : 0;
      }
      subgradient[number] = 1 - above;
      continue;
    }
    const double rate = multiplier / curve.unit / term.weight;
    const double best =
        rate > 0 ? std::min(curve.total, term.curve->best_total(rate)) : curve.total;
    constant.add((term.weight * term.curve->value(best) * (1 + 1e-14)) -
                 (multiplier * (best / curve.unit)));
    subgradient[number] = -best / curve.unit;
    for (std::size_t k = 0; k < term.items.size(); ++k) {
      const double share = term.amounts[k] / curve.unit;
      if (is_chosen[term.items[k]] != 0 && multiplier * share < curve.alone[k])
        subgradient[number] += share;
    }
  }
  return constant.value();
}

}  // namespace normpack::automatic
