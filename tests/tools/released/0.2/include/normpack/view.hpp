#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "normpack/problem.hpp"

namespace normpack {

// What a norm sees: v = A x + b with A, b >= 0, so taking less never raises an entry. A stays
// implicit, since jobs that may go anywhere have too many pairs to list. A list by item or by
// machine that is empty does not apply. In a selection, every choice is on machine 0.
struct View {
  enum class Over : std::uint8_t {
    choices,   // an entry for each choice made: its size
    machines,  // for each machine: (base + the sizes of its jobs) / capacity
    used       // for each machine that holds a job or is kept open: its size
  };
  // The entries that a budget with `each` limits apart.
  struct Part {
    std::uint64_t number = 0;
    std::vector<double> entries = {};  // largest first
  };

  Over over = Over::choices;
  // By item, with 0 for one that does not count; or over `used`, by machine.
  std::span<const double> sizes = {};
  std::vector<bool> counts_on = {};  // by machine: whether its base and the choices on it count
  bool divides_by_speed = false;     // in place of `capacities`
  std::vector<double> capacities = {};
  std::vector<double> bases = {};
  // Entries of one group, numbered from 0, become their total. At most one of the two applies, and
  // only the second to machines.
  std::vector<Index> item_groups = {};
  std::vector<Index> machine_groups = {};
  std::vector<bool> counts = {};  // over `used`, by item: whether it makes its machine used
  // A choice is in the part (item's x machine_part_count + machine's). A machine's base counts in
  // each part that a choice on it could be in.
  std::vector<Index> item_parts = {};
  std::vector<Index> machine_parts = {};
  Index item_part_count = 1;
  Index machine_part_count = 1;
  std::shared_ptr<const std::vector<double>> own_sizes = {};  // keeps `sizes` valid

  // The paper's vector: the sizes of the items, or with a fleet the loads. The problem must outlive
  // it.
  [[nodiscard]] static View of(const Problem& problem);

  void set_sizes(std::vector<double> given);

  [[nodiscard]] bool has_parts() const { return !item_parts.empty() || !machine_parts.empty(); }
  [[nodiscard]] std::uint64_t part_of(Index item, Index machine) const {
    return (std::uint64_t{item_parts.empty() ? 0 : item_parts[item]} * machine_part_count) +
           (machine_parts.empty() ? 0 : machine_parts[machine]);
  }
  // Within its part. Choices with the same number add to one entry.
  [[nodiscard]] Index entry_of(Index item, Index machine) const {
    if (!machine_groups.empty()) return machine_groups[machine];
    if (over != Over::choices) return machine;
    return item_groups.empty() ? item : item_groups[item];
  }
  // What the choice adds to its entry before the division. Over `used`, only the first of a
  // machine's choices in a part that has a size adds it.
  [[nodiscard]] double size_of(Index item, Index machine) const {
    if (!counts_on.empty() && !counts_on[machine]) return 0;
    if (over != Over::used) return sizes[item];
    return counts.empty() || counts[item] ? sizes[machine] : 0;
  }
  [[nodiscard]] double base_of(Index machine) const {
    return bases.empty() || (!counts_on.empty() && !counts_on[machine]) ? 0 : bases[machine];
  }
  [[nodiscard]] double capacity(const Fleet& fleet, Index machine) const {
    if (divides_by_speed) return fleet.machines[machine].speed;
    return capacities.empty() ? 1 : capacities[machine];
  }
  // Of loads, by entry: the total capacity of its machines, or 1 if nothing divides.
  [[nodiscard]] std::vector<double> divisors(const Fleet& fleet) const;

  // These two take all parts together. Loads are by entry, and infinite above a capacity of 0.
  [[nodiscard]] std::vector<double> loads(const Fleet& fleet, const Solution& solution) const;
  // Largest first. `fleet` is null in a selection.
  [[nodiscard]] std::vector<double> entries(const Fleet* fleet, const Solution& solution,
                                            std::span<const Index> kept_open = {}) const;
  // By rising number. Parts with no entry above 0 may be missing, unless there is only one.
  [[nodiscard]] std::vector<Part> parts(const Fleet* fleet, const Solution& solution,
                                        std::span<const Index> kept_open = {}) const;
};

// What a budget sees in place of View::of.
struct BudgetView {
  // Budgets that see the same should share it. Null only names the resource of the paper's vector.
  std::shared_ptr<const View> view;
  std::map<std::uint64_t, double> limits = {};  // by part, in place of the budget's own limit
  // For messages and results:
  std::string key = {};       // a config key that sets it apart from the paper's vector
  std::string resource = {};  // what the sizes measure
  std::vector<std::string> item_part_names = {};
  std::vector<std::string> machine_part_names = {};
  std::vector<std::string> group_names = {};  // by number
  bool has_where = false;                     // so it sees only some of the resource

  // Empty if the parts have no names.
  [[nodiscard]] std::string name_of(std::uint64_t part) const;
};

// The view travels with the budget's norm, and so survives a copy of the problem.
[[nodiscard]] Budget with_view(Budget budget, BudgetView view);
// Null if the budget sees the paper's vector. Valid while its norm lives.
[[nodiscard]] const BudgetView* view_of(const Budget& budget);
// What the budget's sizes measure, with or without a view. Empty if that has no name.
[[nodiscard]] std::string resource_of(const Budget& budget);
// False if its limit is infinite in every part. Results report such a budget, and it reaches no
// algorithm or oracle.
[[nodiscard]] bool is_limited(const Budget& budget);
// The first of the problem's limited budgets that has a view, or null.
[[nodiscard]] const Budget* first_with_view(const Problem& problem);

// The capability of an algorithm that honours the views of budgets. No other is run on a problem
// that has one. A factory gives it by calling Arguments::accept_views.
class ServesViews {
 public:
  static constexpr std::string_view capability_name = "serves_views";
  virtual ~ServesViews() = default;
};

}  // namespace normpack
