#include "model/summands.hpp"

#include <algorithm>

namespace normpack::model {

std::vector<Summand> summands_of(const View& view, const Solution& solution,
                                 std::span<const Index> kept_open, bool by_part) {
  std::vector<Summand> found;
  for (std::size_t k = 0; k < solution.items.size(); ++k) {
    const Index item = solution.items[k];
    const Index machine = solution.machines.empty() ? 0 : solution.machines[k];
    if (const double size = view.size_of(item, machine); size > 0) {
      found.push_back(
          {by_part ? view.part_of(item, machine) : 0, view.entry_of(item, machine), machine, size});
    }
  }
  const auto add_to_each_part = [&](Index machine, double size) {
    const Index own = by_part && !view.machine_parts.empty() ? view.machine_parts[machine] : 0;
    for (std::uint64_t k = 0; size > 0 && k < (by_part ? view.item_part_count : 1); ++k) {
      found.push_back(
          {(k * view.machine_part_count) + own, view.entry_of(0, machine), machine, size});
    }
  };
  for (Index i = 0; i < view.bases.size(); ++i) add_to_each_part(i, view.base_of(i));
  const bool is_over_used = view.over == View::Over::used;
  for (const Index i : is_over_used ? kept_open : std::span<const Index>()) {
    if (view.counts_on.empty() || view.counts_on[i]) add_to_each_part(i, view.sizes[i]);
  }
  std::ranges::sort(found, {}, &Summand::place);
  if (is_over_used) {
    found.erase(std::ranges::unique(found, {}, &Summand::place).begin(), found.end());
  }
  return found;
}

}  // namespace normpack::model
