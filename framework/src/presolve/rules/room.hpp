#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <utility>
#include <vector>

#include "model/model.hpp"

namespace normpack::presolve {

// Which further choice the budgets, the systems and `open` leave room for, beside a solution that
// is within them. A "no" is certain, and a "yes" is not. Each part of a budget costs a bounded
// number of calls to its norm, however many choices are asked about.
class Room {
 public:
  Room(const model::Model& model, const Solution& fixed);

  // For an item whose job is not in the solution.
  [[nodiscard]] bool fits(Index item, Index machine);
  // Since the last call.
  [[nodiscard]] std::uint64_t take_work() { return std::exchange(work_, 0); }

 private:
  struct Totals {
    std::vector<double> divisors;                                // by entry, or empty
    std::map<std::pair<std::uint64_t, Index>, double> of_entry;  // by part and entry
    std::map<std::uint64_t, std::vector<double>> of_part;        // the entries, largest first
  };
  // What bisection has found of the values that one more entry may have.
  struct Bracket {
    double fitting = 0;
    double failing = std::numeric_limits<double>::infinity();
    int probes = 0;
  };

  [[nodiscard]] bool fits_system(Index item, Index machine);
  [[nodiscard]] bool fits_budget(Index number, Index item, Index machine);
  [[nodiscard]] bool admits(Index number, std::uint64_t part, bool replaces, double entry);

  const model::Model* model_;
  std::vector<Totals> totals_;  // by vector
  // By budget, and then by part and whether the entry replaces one.
  std::vector<std::map<std::pair<std::uint64_t, bool>, Bracket>> brackets_;
  std::vector<bool> is_used_;                         // by machine
  bool is_full_ = false;                              // whether no further machine may open
  std::vector<std::unique_ptr<SystemState>> states_;  // by machine; null with no system
  std::vector<std::uint64_t> test_work_;              // by machine
  std::uint64_t work_ = 0;
};

}  // namespace normpack::presolve
