#pragma once

#include <bit>
#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "normpack/component.hpp"

namespace normpack::contracts {

inline constexpr std::size_t most_items = 10;

// A set of items, with a bit for each.
using Mask = unsigned;

[[nodiscard]] inline Mask only(Index item) { return 1U << item; }
[[nodiscard]] inline bool holds(Mask set, Index item) { return (set & only(item)) != 0; }
[[nodiscard]] inline bool is_subset(Mask part, Mask whole) { return (part & ~whole) == 0; }
[[nodiscard]] inline std::size_t count_of(Mask set) { return std::popcount(set); }
[[nodiscard]] std::vector<Index> items_in(Mask set);
[[nodiscard]] double total_of(std::span<const double> numbers, Mask set);

// The items of a case, few enough to go through all their sets.
class ItemSets {
 public:
  // More than `most_items` are a Refusal.
  explicit ItemSets(std::span<const std::string> names);

  [[nodiscard]] Index count() const { return static_cast<Index>(names_.size()); }
  [[nodiscard]] Mask everything() const { return only(count()) - 1; }
  // Smallest first, so that the first set to break a promise is a smallest one.
  [[nodiscard]] const std::vector<Mask>& all() const { return sets_; }

  // The set of items that a component has listed. One that is unknown or repeated is a Breach.
  [[nodiscard]] Mask checked(std::span<const Index> items, std::string_view source) const;
  // The same for an answer, which may take only offered items.
  [[nodiscard]] Mask checked_among(std::span<const Index> items, Mask offered) const;

  [[nodiscard]] const std::string& name(Index item) const { return names_[item]; }
  [[nodiscard]] std::string named(Mask set) const;
  [[nodiscard]] std::string in_order(std::span<const Index> items) const;
  // Each item of the set with its number.
  [[nodiscard]] std::string labelled(std::span<const double> numbers, Mask set = ~0U) const;

 private:
  std::vector<std::string> names_;
  std::vector<Mask> sets_;
};

}  // namespace normpack::contracts
