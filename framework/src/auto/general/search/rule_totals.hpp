#pragma once

#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "auto/general/columns.hpp"
#include "auto/general/search/move.hpp"
#include "auto/general/search/weighted_row.hpp"

namespace normpack::automatic {

// The total of each rule's row in each part, and the weighted sum of their violations.
class RuleTotals {
 public:
  struct Violation {
    Index row = 0;
    Index part = 0;
    bool must_rise = false;
  };

  // Of no choices. Both must outlive it.
  RuleTotals(const RuleIndex& rules, const Columns& columns);

  [[nodiscard]] const RuleIndex& index() const { return *rules_; }
  [[nodiscard]] bool empty() const { return totals_.empty(); }
  [[nodiscard]] bool is_feasible() const { return broken_count_ == 0; }

  // Whether the row has one part, and that has reached its lowest total.
  [[nodiscard]] bool has_enough(Index row) const {
    const std::size_t first = starts_[row];
    return starts_[row + 1] == first + 1 && totals_[first].used >= totals_[first].lowest;
  }
  [[nodiscard]] double penalty_change(const Move& move);
  // The row whose penalty the move raises most, if any.
  [[nodiscard]] std::optional<Violation> worst_after(const Move& move);
  void apply(const Move& move);

  // So that a mean coefficient costs `penalty`.
  void set_weights(double penalty);
  // Multiplies the weights of the broken rows, and of the others.
  void adapt_weights(double broken, double satisfied);
  // As of the last change of weights.
  [[nodiscard]] std::span<const Violation> violations() const { return violations_; }

  [[nodiscard]] std::uint64_t work() const { return work_; }

 private:
  struct Total : WeightedRow {
    [[nodiscard]] double violation_at(double total) const {
      return std::max({0.0, total - capacity, lowest - total});
    }

    double lowest = -HUGE_VAL;
    Index row = 0;
    Index part = 0;
    std::uint64_t last_move = 0;
  };

  void add_totals(Index number, const RuleRow& row);
  // A row with far more parts than terms has totals only for those that hold a choice.
  [[nodiscard]] Total& total_of(Index row, Index part);
  // Changes the totals, and keeps their earlier values in the journal.
  void shift(const Move& move);

  const RuleIndex* rules_;
  const Columns* columns_;
  std::vector<Total> totals_;
  std::vector<std::size_t> starts_{0};  // by row
  std::vector<std::pair<Total*, double>> journal_;
  std::vector<Violation> violations_;
  std::uint64_t moves_ = 0;
  std::ptrdiff_t broken_count_ = 0;
  std::uint64_t work_ = 0;
};

}  // namespace normpack::automatic
