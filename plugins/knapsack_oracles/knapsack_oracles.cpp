#include <limits>
#include <memory>
#include <utility>

#include "normpack/oracles/budgeted.hpp"
#include "normpack/plugin.hpp"
#include "normpack/problem.hpp"
#include "normpack/toolkit/linear_knapsack.hpp"

namespace normpack {
namespace {

class KnapsackOracle final : public BudgetedOracle {
 public:
  KnapsackOracle(const Arguments& arguments, bool exact) : exact_(exact) {
    if (arguments.problem().system) arguments.refuse("it takes no independence system");
  }

  [[nodiscard]] Factor factor() const override { return {.constant = 1, .with_epsilon = !exact_}; }

  [[nodiscard]] OracleAnswer solve(const BudgetedQuery& query) const override {
    BudgetedQuery asked = query;
    if (exact_) asked.epsilon = 0;
    KnapsackAnswer answer = solve_linear_knapsack(
        asked, {.most_states = std::numeric_limits<std::size_t>::max(), .on_progress = {}});
    return {.items = std::move(answer.items), .complete = answer.complete};
  }

 private:
  bool exact_;
};

}  // namespace
}  // namespace normpack

NORMPACK_PLUGIN(registry) {
  using normpack::Arguments;
  using normpack::BudgetedOracle;
  using normpack::KnapsackOracle;
  registry.add<BudgetedOracle>(
      {.name = "knapsack_exact",
       .help = "the 0/1 knapsack problem, by dynamic programming over a growing core of items",
       .guarantee = "exact",
       .thread_safe = true},
      [](const Arguments& arguments) { return std::make_shared<KnapsackOracle>(arguments, true); });
  registry.add<BudgetedOracle>(
      {.name = "knapsack_fptas",
       .help = "the 0/1 knapsack problem, approximately and in polynomial time",
       .guarantee = "factor 1 + epsilon",
       .thread_safe = true},
      [](const Arguments& arguments) {
        return std::make_shared<KnapsackOracle>(arguments, false);
      });
}
