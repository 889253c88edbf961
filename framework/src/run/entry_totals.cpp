#include "run/entry_totals.hpp"

#include <algorithm>

namespace normpack::run {

EntryTotals::EntryTotals(const View& view, const Fleet* fleet, std::span<const Index> kept_open)
    : view_(&view) {
  if (view.over == View::Over::machines) divisors_ = view.divisors(*fleet);
  const auto add_base = [&](Index i, double base) {
    const Index part = view.machine_parts.empty() ? 0 : view.machine_parts[i];
    if (base > 0) bases_[{part, view.entry_of(0, i)}].add(base);
  };
  for (Index i = 0; i < view.bases.size(); ++i) add_base(i, view.base_of(i));
  if (view.over != View::Over::used) return;
  kept_open_.insert(kept_open.begin(), kept_open.end());
  for (const Index i : kept_open) {
    if (view.counts_on.empty() || view.counts_on[i]) add_base(i, view.sizes[i]);
  }
}

double EntryTotals::entry_with(const Key& key, double more) const {
  const auto held = sizes_.find(key);
  CompensatedSum total = held != sizes_.end() ? held->second : CompensatedSum();
  const auto base = bases_.find({key.first % view_->machine_part_count, key.second});
  if (base != bases_.end()) total.add(base->second.value());
  total.add(more);
  return divisors_.empty() || total.value() == 0 ? total.value()
                                                 : total.value() / divisors_[key.second];
}

Rise EntryTotals::rise(Index item, Index machine) const {
  const Key key{view_->part_of(item, machine), view_->entry_of(item, machine)};
  const bool is_counted = kept_open_.contains(machine) || used_.contains({key.first, machine});
  const double size = is_counted ? 0 : view_->size_of(item, machine);
  return {.from = entry_with(key, 0), .to = entry_with(key, size)};
}

void EntryTotals::add(Index item, Index machine) {
  const double size = view_->size_of(item, machine);
  const std::uint64_t part = view_->part_of(item, machine);
  if (size == 0 || kept_open_.contains(machine) ||
      (view_->over == View::Over::used && !used_.insert({part, machine}).second)) {
    return;
  }
  sizes_[{part, view_->entry_of(item, machine)}].add(size);
}

void EntryTotals::add(const Solution& solution) {
  for (std::size_t k = 0; k < solution.items.size(); ++k) {
    add(solution.items[k], machine_at(solution, k));
  }
}

// Unlike clear(), this takes no time for buckets that were once needed.
void EntryTotals::clear() {
  sizes_ = Sums();
  used_ = decltype(used_)();
}

std::vector<std::pair<double, Index>> EntryTotals::entries_in(std::uint64_t part) const {
  std::vector<std::pair<double, Index>> entries;
  for (const auto& [key, total] : sizes_) {
    if (key.first == part) entries.emplace_back(entry_with(key, 0), key.second);
  }
  for (const auto& [key, base] : bases_) {
    const Key own{part, key.second};
    if (key.first != part % view_->machine_part_count || sizes_.contains(own)) continue;
    entries.emplace_back(entry_with(own, 0), key.second);
  }
  std::ranges::sort(entries, {}, [](const auto& one) { return std::pair(-one.first, one.second); });
  return entries;
}

}  // namespace normpack::run
