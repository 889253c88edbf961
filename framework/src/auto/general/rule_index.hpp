#pragma once

#include <span>
#include <vector>

#include "model/model.hpp"

namespace normpack::automatic {

// The rows of all of a model's rules, and the terms of each item. The model must outlive it.
class RuleIndex {
 public:
  struct Place {
    Index row = 0;
    const RuleRow::Term* term = nullptr;
  };

  explicit RuleIndex(const model::Model& model);

  [[nodiscard]] std::span<const RuleRow* const> rows() const { return rows_; }
  [[nodiscard]] std::span<const Place> of_item(Index item) const {
    if (rows_.empty()) return {};
    return std::span(places_).subspan(starts_[item], starts_[item + 1] - starts_[item]);
  }
  // Whether taking the item out of a solution can break a row.
  [[nodiscard]] bool may_be_needed(Index item) const;
  // Each once.
  [[nodiscard]] std::span<const MachineParts* const> splits() const { return splits_; }

 private:
  struct Sides {
    bool needs_more = false;  // some solution falls short of it
    bool needs_less = false;
    bool has_negative_factor = false;
  };

  void index_terms(std::size_t item_count);

  std::vector<const RuleRow*> rows_;
  std::vector<Sides> sides_;  // by row
  std::vector<const MachineParts*> splits_;
  std::vector<std::size_t> starts_;
  std::vector<Place> places_;
};

}  // namespace normpack::automatic
