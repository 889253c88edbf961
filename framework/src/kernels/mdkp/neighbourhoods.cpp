#include "kernels/mdkp/neighbourhoods.hpp"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "kernels/mdkp/branching.hpp"

namespace normpack::kernels::mdkp {

void NeighbourhoodSearch::improve(const Relaxation& relaxation, std::span<const Index> solution,
                                  std::uint64_t work, Monitor& monitor) {
  const Instance& instance = *relaxation.instance;
  std::vector<Index> rows(instance.row_count() > 0 && random_.chance(0.5) ? 1 + random_.below(3)
                                                                          : 0);
  for (Index& row : rows) row = random_.below(instance.row_count());
  double& wanted = rows.empty() ? size_anywhere_ : size_in_rows_;
  const auto size = static_cast<std::size_t>(wanted);
  const std::vector<Index> core = relaxation.core(8 * size, monitor, rows);
  const std::vector<Index> flips = relaxation.flipped(solution);
  monitor.spend(5 * relaxation.reduced_costs.size());

  // The items with the least keys are freed. A flipped item counts as one from deep in the core.
  std::vector<std::pair<double, Index>> keyed;
  const double offset = wanted * random_.fraction();
  for (std::size_t rank = 0; rank < core.size(); ++rank) {
    if (std::ranges::binary_search(flips, core[rank])) continue;
    keyed.emplace_back((static_cast<double>(rank) + offset) * random_.fraction(), core[rank]);
  }
  Node node;
  for (const Index item : flips) {
    if (rows.empty() || instance.meets(item, rows)) {
      keyed.emplace_back(wanted * 0.5 * random_.fraction(), item);
    } else {
      node.flips.push_back(item);
    }
  }
  std::ranges::sort(keyed);
  monitor.spend(80 * keyed.size());

  for (const auto& [key, item] : keyed) {
    if (node.free.size() < size) {
      node.free.push_back(item);
    } else if (std::ranges::binary_search(flips, item)) {
      node.flips.push_back(item);
    }
  }
  const bool is_solved = BranchAndBound(relaxation, monitor).search(node, work).open.empty();
  constexpr double growth = 1.03;
  if (is_solved && node.free.size() < size) return;
  wanted = std::clamp(is_solved ? wanted * growth : wanted / growth, 10.0, 1000.0);
}

}  // namespace normpack::kernels::mdkp
