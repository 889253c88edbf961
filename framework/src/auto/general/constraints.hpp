#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "auto/general/ordered_norm.hpp"
#include "auto/general/rule_index.hpp"
#include "model/model.hpp"

namespace normpack::automatic {

// A norm that limits more than single entries, on each part of a vector.
struct Limit {
  enum class Kind : std::uint8_t { ordered, separable, oracle };

  Kind kind = Kind::oracle;
  std::shared_ptr<const Norm> norm;  // null for the count of open machines
  const SeparableForm* separable = nullptr;
  OrderedNorm ordered = {};
  std::vector<double> by_part = {};  // with room for rounding; may be infinite
};

// A vector of the model with its entries numbered, so that a choice finds its own in O(1). Where
// each choice is an entry by itself, the numbered ones stand for the parts.
struct NumberedVector {
  struct Entry {
    double base = 0;
    double scale = 1;     // the entry is its total times this
    double capacity = 0;  // no feasible total is higher; may be infinite
    Index part = 0;
  };

  [[nodiscard]] Index item_key(Index item) const { return item_keys.empty() ? 0 : item_keys[item]; }
  [[nodiscard]] Index entry_of(Index item, Index machine) const {
    return (item_key(item) * machine_key_count) + machine_keys[machine];
  }
  [[nodiscard]] double size_of(Index item, Index machine) const {
    return (item_sizes.empty() ? 1 : item_sizes[item]) * machine_sizes[machine];
  }
  [[nodiscard]] bool fits_alone(Index item, Index machine) const {
    const Entry& entry = entries[entry_of(item, machine)];
    return entry.base + size_of(item, machine) <= entry.capacity;
  }

  Index number = 0;  // in the model
  bool is_by_choice = false;
  bool is_over_used = false;  // only a machine's first choice with an item key adds its size
  // One of the two holds sizes, and the other 1 for what counts and 0 for what does not.
  std::vector<double> item_sizes;  // empty for all 1
  std::vector<double> machine_sizes;
  std::vector<Index> item_keys;  // empty for all 0
  std::vector<Index> machine_keys;
  Index item_key_count = 1;
  Index machine_key_count = 1;
  Index part_count = 1;
  std::vector<Entry> entries;
  std::vector<Limit> limits;
};

// The budgets and rules of a model, and the limit on open machines as a sum over those that are
// used.
struct Constraints {
  explicit Constraints(const model::Model& model);

  [[nodiscard]] bool fits_alone(Index item, Index machine) const;
  [[nodiscard]] bool limits_used_machines() const;

  std::vector<NumberedVector> vectors;
  RuleIndex rules;
  bool is_complete = true;  // or else a vector has too many entries to number, and is left out
};

// The highest value up to `most` at which `count` equal entries are within the limit.
[[nodiscard]] double highest_equal_entry(const Norm& norm, double limit, std::size_t count,
                                         double most);

}  // namespace normpack::automatic
