#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "auto/mdkp/subproblem.hpp"
#include "base/quick_random.hpp"
#include "kernels/mdkp/multiple_choice.hpp"

namespace normpack::automatic {

// The free columns of a selection's root, as a multiple-choice multidimensional knapsack. A class
// is a row "exactly one" or "at most one", or a column in no such row. Where taking none is
// allowed, that is an item too.
class MultipleChoice {
 public:
  // Null unless the rows that propagation has left are disjoint classes and a few others.
  [[nodiscard]] static std::unique_ptr<MultipleChoice> of(Run& run,
                                                          const RuledSelection& selection);

  MultipleChoice(const RuledSelection& selection, std::vector<Index> columns,
                 kernels::mdkp::Classes classes)
      : selection_(&selection), columns_(std::move(columns)), classes_(std::move(classes)) {}

  // Bounds the run. The functions below need it.
  void relax(Run& run);
  [[nodiscard]] bool is_relaxed() const { return !path_.empty(); }
  // One beam search, at a temperature that is near the first of use times `heat` while there is no
  // incumbent, and that then follows the gap.
  void search(Run& run, std::uint64_t work, double heat, base::QuickRandom& random) const;
  // Leaves out each column whose loss would close the gap. Returns a bound on what that cuts off.
  [[nodiscard]] double fix_by_loss(Run& run, std::vector<Fixing>& fixings) const;

 private:
  const RuledSelection* selection_;
  std::vector<Index> columns_;  // by item
  kernels::mdkp::Classes classes_;
  std::vector<kernels::mdkp::ClassPrices> path_;
};

}  // namespace normpack::automatic
