#include <algorithm>
#include <limits>
#include <memory>
#include <utility>

#include "capped_knapsack.hpp"
#include "normpack/problem.hpp"
#include "normpack/toolkit/linear_knapsack.hpp"
#include "oracles.hpp"

namespace normpack::single_facility {
namespace {

// The most items that the system allows, if that is all that it says.
std::size_t read_count_limit(const Arguments& arguments) {
  const Problem& problem = arguments.problem();
  std::size_t limit = problem.sizes.size();
  if (!problem.system) return limit;
  const auto refuse = [&] { arguments.refuse("it takes no system but a limit on the count"); };
  const auto* linear = problem.system->capability<LinearRows>();
  if (linear == nullptr) refuse();
  const std::vector<SystemRow> rows = linear->rows();
  for (const SystemRow& row : rows) {
    if (row.items.size() == problem.sizes.size()) limit = std::min(limit, row.capacity);
  }
  for (const SystemRow& row : rows) {
    if (row.capacity < std::min(limit, row.items.size())) refuse();
  }
  return limit;
}

class Knapsack final : public SingleFacilityOracle {
 public:
  explicit Knapsack(const Arguments& arguments)
      : is_exact_(arguments.text("method") == "exact"),
        item_count_(arguments.problem().sizes.size()),
        most_items_(read_count_limit(arguments)) {}

  [[nodiscard]] Factor factor() const override { return {.with_epsilon = !is_exact_}; }

  [[nodiscard]] double work() const override {
    return 1000 + ((is_capped() ? 1000 : 120) * static_cast<double>(item_count_));
  }

  [[nodiscard]] FacilityAnswer solve(const BudgetedQuery& query, double gap) const override {
    BudgetedQuery asked = query;
    asked.epsilon = std::max(gap, is_exact_ ? 0 : query.epsilon);
    KnapsackAnswer uncapped = solve_linear_knapsack(
        asked, {.most_states = std::numeric_limits<std::size_t>::max(), .on_progress = {}});
    if (uncapped.items.size() > most_items_) return solve_capped_knapsack(asked, most_items_);
    return {std::move(uncapped.items), uncapped.complete, uncapped.upper_bound};
  }

 private:
  [[nodiscard]] bool is_capped() const { return most_items_ < item_count_; }

  bool is_exact_;
  std::size_t item_count_;
  std::size_t most_items_;
};

}  // namespace

void add_knapsack(Registry& registry) {
  registry.add<SingleFacilityOracle>(
      {.name = "knapsack",
       .help = "a machine with no system, or only a limit on its count, by dynamic programming",
       .parameters = {Parameter::choice("method", {"exact", "fptas"},
                                        "exact, or approximate in polynomial time")
                          .by_default("exact")},
       .guarantee = "exact, or factor 1 + epsilon; within the capacity",
       .priority = 30,
       .thread_safe = true,
       .samples = {{"{method: exact}"}, {"{method: fptas}"}}},
      [](const Arguments& arguments) { return std::make_shared<Knapsack>(arguments); });
}

}  // namespace normpack::single_facility
