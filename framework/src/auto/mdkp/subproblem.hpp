#pragma once

#include <cstdint>
#include <limits>
#include <span>
#include <vector>

#include "auto/mdkp/monitors.hpp"
#include "auto/mdkp/ruled_selection.hpp"

namespace normpack::automatic {

// Ties a search on the free columns of a node to a run. The search sees neither the fixed columns
// nor their rewards. Its cutoff is finite even with no incumbent: no set earns that little.
class SubproblemMonitor final : public RunMonitor {
 public:
  static constexpr Index no_column = std::numeric_limits<Index>::max();

  // `columns` is by the search's item. A proof may leave out whatever is within the wanted gap.
  SubproblemMonitor(Run& run, const RuledSelection& selection, const std::vector<Fixing>& fixings,
                    std::span<const Index> columns, bool is_proof);

  [[nodiscard]] double cutoff() const override;
  void offer(std::span<const Index> items) override;

  // From a bound of the search to one of the run, which is -infinity if it shows there is no set.
  [[nodiscard]] double whole_bound(double bound) const;
  [[nodiscard]] std::size_t taken_count() const { return taken_.size(); }

 private:
  std::span<const Index> columns_;
  std::vector<Index> taken_;
  double offset_ = 0;
  double error_;
  double floor_ = 0;
  bool is_proof_;
};

// What a search has left of a node.
struct RuledRemainder {
  std::vector<RuledNode> open;
  double closed_bound = -kernels::mdkp::infinity;
};

// Propagates, and gives the knapsack's branch and bound only the columns and rows that are left.
// It searches for about `work` if each threshold has one level. Otherwise it solves the relaxation
// and halves the widest range.
[[nodiscard]] RuledRemainder search_node(Run& run, const RuledSelection& selection, RuledNode node,
                                         std::uint64_t work);

}  // namespace normpack::automatic
