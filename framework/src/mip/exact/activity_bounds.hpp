#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "model/model.hpp"

namespace normpack::mip {

// The least and the most that the rules' rows can still reach, in a search that decides the items
// in a fixed order.
class ActivityBounds {
 public:
  // `order` has a job's options together. The model must outlive it.
  ActivityBounds(const model::Model& model, std::span<const Index> order);

  // The machine is 0 in a selection, and absent_item for an item that is left out.
  void place(Index item, Index machine) { machine_of_[item] = machine; }
  // False only if no solution agrees with the first `decided` items. It looks at the rows of the
  // last of them, or at all rows if there is none.
  [[nodiscard]] bool may_hold(std::size_t decided);
  // Terms and parts read since the last call.
  [[nodiscard]] std::uint64_t take_steps();

 private:
  struct OrderedRow {
    const RuleRow* row = nullptr;
    std::vector<RuleRow::Term> terms;  // in the search's order
    double least_factor = 1;
    double greatest_factor = 1;
    double margin = 0;  // far above the rounding of any of its sums
  };

  void add(const RuleRow& row);
  [[nodiscard]] TotalRange reach(const OrderedRow& ordered,
                                 std::span<const RuleRow::Term> open) const;
  [[nodiscard]] bool row_may_hold(const OrderedRow& ordered, std::size_t decided);

  const Fleet* fleet_;
  std::vector<Index> rank_of_;     // by item
  std::vector<Index> machine_of_;  // by item
  std::vector<OrderedRow> rows_;
  std::vector<std::vector<Index>> rows_at_;  // by rank
  std::vector<double> totals_;               // by part, of the row in hand
  std::uint64_t steps_ = 0;
};

// Moves the jobs of the shortest rows that demand a choice to the front, so that a search fails
// early. It keeps the order otherwise.
void put_demanded_first(const model::Model& model, std::vector<Index>& order);

}  // namespace normpack::mip
