#include "presolve/selection/count_bound.hpp"

#include <algorithm>
#include <functional>
#include <queue>

#include "normpack/toolkit/compensated_sum.hpp"

namespace normpack::presolve {
namespace {

// Any k of the `end` largest are entrywise at least the last k of them, so those decide.
std::size_t most_that_fit(Run& run, Entries sizes, std::size_t end, std::size_t known_to_fit,
                          std::size_t at_most) {
  while (known_to_fit < at_most) {
    const std::size_t count = at_most - ((at_most - known_to_fit) / 2);
    if (run.admits(sizes.subspan(end - count, count))) {
      known_to_fit = count;
    } else {
      at_most = count - 1;
    }
  }
  return known_to_fit;
}

}  // namespace

// The ceilings form a matroid, so dropping the least reward at each excess is optimal.
double best_reward_under(const Candidates& candidates, const std::vector<Index>& ceilings) {
  std::priority_queue<double, std::vector<double>, std::greater<>> kept;
  for (std::size_t rank = 0; rank < candidates.count(); ++rank) {
    kept.push(candidates.rewards[rank]);
    while (kept.size() > ceilings[rank + 1]) kept.pop();
  }
  CompensatedSum total;
  for (; !kept.empty(); kept.pop()) total.add(kept.top());
  return total.value();
}

std::vector<Index> bound_by_counts(Run& run, const Candidates& candidates) {
  const std::size_t count = candidates.count();
  // A test costs O(n), so large inputs get exact ceilings at a few ranks only.
  constexpr std::size_t entries_to_test = std::size_t{1} << 18;
  constexpr std::size_t fewest_ranks = 4;
  const std::size_t stride = 1 + (count / std::max(fewest_ranks, entries_to_test / (count + 1)));

  std::vector<Index> ceilings(count + 1);
  for (std::size_t start = 0; start < count; start += stride) {
    const std::size_t end = std::min(count, start + stride);
    const std::size_t before = ceilings[start];
    std::size_t most = before + (end - start);
    if (!run.stop().requested()) most = most_that_fit(run, candidates.sizes, end, before, most);
    for (std::size_t rank = start + 1; rank <= end; ++rank) {
      ceilings[rank] = static_cast<Index>(std::min(most, before + (rank - start)));
    }
  }
  run.tighten_bound(best_reward_under(candidates, ceilings));
  return ceilings;
}

}  // namespace normpack::presolve
