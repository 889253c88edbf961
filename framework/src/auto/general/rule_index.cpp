#include "auto/general/rule_index.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

namespace normpack::automatic {

RuleIndex::RuleIndex(const model::Model& model) {
  std::map<const MachineParts*, bool> is_signed{{nullptr, false}};
  const auto is_negative = [](double number) { return number < 0; };
  for (const NamedRule& rule : model.rules) {
    for (const RuleRow& row : rule.stated->rows) {
      const auto [split, is_new] = is_signed.try_emplace(row.machines.get());
      if (is_new) {
        split->second = std::ranges::any_of(row.machines->factors, is_negative);
        splits_.push_back(split->first);
      }
      const bool can_fall =
          split->second || std::ranges::any_of(row.terms, is_negative, &RuleRow::Term::coefficient);
      Sides sides{.has_negative_factor = split->second};
      for (const TotalRange range : row.ranges.empty() ? std::span(&row.range, 1) : row.ranges) {
        sides.needs_more = sides.needs_more || range.lowest > (can_fall ? -HUGE_VAL : 0);
        sides.needs_less = sides.needs_less || range.highest < HUGE_VAL;
      }
      rows_.push_back(&row);
      sides_.push_back(sides);
    }
  }
  if (!rows_.empty()) index_terms(model.problem->sizes.size());
}

void RuleIndex::index_terms(std::size_t item_count) {
  starts_.resize(item_count + 1);
  for (const RuleRow* row : rows_) {
    for (const RuleRow::Term& term : row->terms) ++starts_[term.item + 1];
  }
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  places_.resize(starts_.back());
  std::vector<std::size_t> next = starts_;
  for (Index row = 0; row < rows_.size(); ++row) {
    for (const RuleRow::Term& term : rows_[row]->terms) places_[next[term.item]++] = {row, &term};
  }
}

bool RuleIndex::may_be_needed(Index item) const {
  return std::ranges::any_of(of_item(item), [&](Place place) {
    const auto [needs_more, needs_less, has_negative_factor] = sides_[place.row];
    if (has_negative_factor) return needs_more || needs_less;
    return place.term->coefficient > 0 ? needs_more : needs_less;
  });
}

}  // namespace normpack::automatic
