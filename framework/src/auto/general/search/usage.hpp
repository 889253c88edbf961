#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <vector>

#include "auto/general/columns.hpp"
#include "auto/general/guide.hpp"
#include "auto/general/search/move.hpp"
#include "auto/general/search/weighted_row.hpp"

namespace normpack::automatic {

// What some choices use of each budget, updated in O(1) a vector. Each entry has a capacity.
// A separable norm is a row of costs for each part, and so is an ordered norm once it has
// thresholds, which never undercharge. The penalty is the weighted excess of all these. A norm with
// neither form is only asked whether it admits a move.
class Usage {
 public:
  // Of no choices. Ordered norms with steps have no thresholds yet, and do not count.
  Usage(const Constraints& constraints, const Columns& columns);

  // Some number above `most` if the change is.
  [[nodiscard]] double penalty_change(const Move& move, double most);
  // False if an oracle refuses the result, which stands all the same.
  bool apply(const Move& move, bool asks_oracles);
  [[nodiscard]] bool is_feasible() const { return broken_ == 0; }
  // How unevenly the choice would fill the entries; lower is better.
  [[nodiscard]] double crowding(Assignment choice) const;

  // These take all choices that are made. Oracles are asked only after the first.
  void start_asking_oracles(std::span<const Assignment> choices);
  // From the guide's entries where it has some, and otherwise from those of the choices.
  void set_thresholds(std::span<const Assignment> choices, const Guide* guide);
  // So that a constraint's whole use is worth `reward`, which its multiplier cannot pass.
  void set_weights(double reward);
  // Multiplies the weights of the broken constraints, and of the others.
  void adapt_weights(double broken, double satisfied);

  // About the nanoseconds of the calls so far.
  [[nodiscard]] std::uint64_t work() const { return work_; }

 private:
  struct Row : WeightedRow {
    [[nodiscard]] double excess() const { return std::max(0.0, used - capacity); }
  };
  struct Costs {
    [[nodiscard]] double at(Index part, double entry) const;

    const Limit* limit;
    std::vector<Row> rows;                  // by part
    std::vector<ThresholdCost> thresholds;  // by part, if it is ordered
  };
  struct Tracked {
    const NumberedVector* vector;
    std::vector<Row> totals = {};   // by entry, unless each choice is one
    std::vector<Index> users = {};  // over `used`, by item key and machine: its choices
    std::vector<Costs> costs = {};
    std::vector<const Limit*> oracles = {};
    std::vector<std::vector<double>> sorted = {};  // by part, for the oracles
    double mean_size = 1;
  };
  // What a choice does to an entry.
  struct Shift {
    Index part = 0;
    double from = 0;
    double to = 0;
  };

  [[nodiscard]] static Costs costs_of(const Limit& limit, const NumberedVector& vector);
  // Changes the totals and rows, and returns the change in the penalty.
  double shift(Tracked& tracked, Assignment choice, double sign, Shift& made);
  double change(Row& row, double amount);
  void restore_user(Tracked& tracked, Assignment choice, int sign) const;
  [[nodiscard]] bool ask_oracles(Tracked& tracked, std::span<const Shift> shifts, bool asks);
  [[nodiscard]] std::vector<std::vector<double>> entries(const Tracked& tracked,
                                                         std::span<const Assignment> choices) const;
  void for_each_row(const auto& visit);

  const Columns* columns_;
  std::vector<Tracked> tracked_;
  std::vector<std::pair<Row*, double>> journal_;  // of the move at hand: each row's earlier use
  std::size_t journal_size_ = 0;
  std::ptrdiff_t broken_ = 0;
  std::uint64_t work_ = 0;
};

}  // namespace normpack::automatic
