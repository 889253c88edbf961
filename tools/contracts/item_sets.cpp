#include "contracts/item_sets.hpp"

#include "contracts/trial.hpp"

namespace normpack::contracts {

std::vector<Index> items_in(Mask set) {
  std::vector<Index> items;
  items.reserve(count_of(set));
  for (; set != 0; set &= set - 1) items.push_back(std::countr_zero(set));
  return items;
}

double total_of(std::span<const double> numbers, Mask set) {
  double total = 0;
  for (; set != 0; set &= set - 1) total += numbers[std::countr_zero(set)];
  return total;
}

ItemSets::ItemSets(std::span<const std::string> names) : names_(names.begin(), names.end()) {
  if (names.size() > most_items) {
    throw Refusal(fmt::format("there are {} items, and brute force can take at most {}",
                              names.size(), most_items));
  }
  for (std::size_t size = 0; size <= count(); ++size) {
    for (Mask set = 0; set <= everything(); ++set) {
      if (count_of(set) == size) sets_.push_back(set);
    }
  }
}

Mask ItemSets::checked(std::span<const Index> items, std::string_view source) const {
  constexpr std::string_view promise = "the items that it lists exist and are distinct";
  Mask set = 0;
  for (const Index item : items) {
    if (item >= count()) {
      breach(promise, "{} has the index {}, and there are {} items", source, item, count());
    }
    if (holds(set, item)) breach(promise, "{} has {} twice", source, name(item));
    set |= only(item);
  }
  return set;
}

Mask ItemSets::checked_among(std::span<const Index> items, Mask offered) const {
  const Mask set = checked(items, "its answer");
  if (!is_subset(set, offered))
    breach("it takes only offered items", "its answer is {}", named(set));
  return set;
}

std::string ItemSets::named(Mask set) const {
  std::vector<std::string> parts;
  for (const Index item : items_in(set)) parts.push_back(name(item));
  return "{" + with_commas(parts) + "}";
}

std::string ItemSets::in_order(std::span<const Index> items) const {
  std::vector<std::string> parts;
  for (const Index item : items) parts.push_back(name(item));
  return "[" + with_commas(parts) + "]";
}

std::string ItemSets::labelled(std::span<const double> numbers, Mask set) const {
  std::vector<std::string> parts;
  for (const Index item : items_in(set & everything())) {
    parts.push_back(name(item) + ": " + shown(numbers[item]));
  }
  return "{" + with_commas(parts) + "}";
}

}  // namespace normpack::contracts
