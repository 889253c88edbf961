// Pools of machines, by splitting the pool and the trait with the widest spread, as a k-d tree
// does.
#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "auto/general/columns.hpp"
#include "base/indices.hpp"

namespace normpack::automatic {
namespace {

using Trait = std::vector<double>;  // by machine, of order 1 if it matters much

Trait relative(Trait trait, double weight) {
  const double mean = std::reduce(trait.begin(), trait.end()) / static_cast<double>(trait.size());
  for (double& value : trait) value = std::isnormal(mean) ? weight * value / mean : 0;
  return trait;
}

// A pool trades its machines' resources freely, so their proportions matter most.
void add_room_traits(std::vector<Trait> rooms, std::vector<Trait>& traits) {
  if (rooms.empty()) return;
  Trait total(rooms.front().size());
  for (const Trait& room : rooms) std::ranges::transform(total, room, total.begin(), std::plus{});
  for (Trait& room : rooms) {
    Trait& lacks = traits.emplace_back();
    for (std::size_t i = 0; i < room.size(); ++i) {
      lacks.push_back(room[i] == 0 ? 1 : 0);
      if (total[i] > 0) room[i] /= total[i];
    }
    traits.push_back(std::move(room));
  }
  traits.push_back(relative(std::move(total), 0.1));
}

void add_split_traits(const MachineParts& split, std::vector<Trait>& traits) {
  Trait counts;
  Trait parts;
  for (const Index part : split.parts) {
    counts.push_back(part == MachineParts::none ? 0 : 1);
    parts.push_back(part == MachineParts::none ? 0 : part);
  }
  traits.push_back(std::move(counts));
  traits.push_back(relative(std::move(parts), 0.05));
  if (!split.factors.empty()) traits.push_back(relative(split.factors, 0.2));
}

std::vector<Trait> traits_of(const Constraints& constraints, std::size_t machines) {
  std::vector<Trait> traits;
  std::vector<Trait> rooms;
  for (const NumberedVector& vector : constraints.vectors) {
    traits.push_back(relative(vector.machine_sizes, vector.is_over_used ? 0.2 : 1));
    if (vector.entries.empty()) continue;
    Trait keys;
    Trait room;
    const bool is_by_machine = vector.machine_key_count == machines && !vector.is_by_choice;
    for (const Index key : vector.machine_keys) {
      const NumberedVector::Entry& entry = vector.entries[key];
      keys.push_back(is_by_machine ? entry.part : key);
      const double divisor = entry.scale > 0 ? 1 / entry.scale : 0;
      room.push_back(std::isfinite(entry.capacity) ? entry.capacity - entry.base : divisor);
    }
    traits.push_back(relative(std::move(keys), vector.is_by_choice ? 1 : 0.05));
    if (is_by_machine && !vector.is_over_used) rooms.push_back(relative(std::move(room), 1));
  }
  add_room_traits(std::move(rooms), traits);
  for (const MachineParts* split : constraints.rules.splits()) add_split_traits(*split, traits);
  return traits;
}

struct Pool {
  Pool(std::vector<Index> members, const std::vector<Trait>& traits)
      : machines(std::move(members)) {
    for (const Trait& trait : traits) {
      double mean = 0;
      for (const Index i : machines) mean += trait[i] / static_cast<double>(machines.size());
      double squares = 0;
      for (const Index i : machines) squares += (trait[i] - mean) * (trait[i] - mean);
      const auto above = std::ranges::count_if(machines, [&](Index i) { return trait[i] > mean; });
      if (squares <= spread || above == 0 || std::cmp_equal(above, machines.size())) continue;
      spread = squares;
      widest = &trait;
      middle = mean;
    }
  }

  std::vector<Index> machines;
  double spread = 0;
  const Trait* widest = nullptr;
  double middle = 0;
};

}  // namespace

std::vector<std::vector<Index>> pool_machines(const Constraints& constraints, std::size_t machines,
                                              std::size_t most) {
  const std::vector<Trait> traits = traits_of(constraints, machines);
  std::vector<Pool> pools{{base::indices_below(machines), traits}};
  while (pools.size() < most) {
    Pool& split = *std::ranges::max_element(pools, {}, &Pool::spread);
    if (split.widest == nullptr) break;
    std::vector<Index> low;
    std::vector<Index> high;
    for (const Index i : split.machines) {
      ((*split.widest)[i] > split.middle ? high : low).push_back(i);
    }
    split = Pool(std::move(low), traits);
    pools.emplace_back(std::move(high), traits);
  }
  std::vector<std::vector<Index>> found;
  found.reserve(pools.size());
  for (Pool& pool : pools) found.push_back(std::move(pool.machines));
  std::ranges::sort(found);
  return found;
}

}  // namespace normpack::automatic
