// milp and from_budgeted: the oracles that pass the query on to another solver.

#include <memory>
#include <utility>

#include "normpack/problem.hpp"
#include "normpack/toolkit/system_milp.hpp"
#include "oracles.hpp"

namespace normpack::single_facility {
namespace {

class FromBudgeted final : public SingleFacilityOracle {
 public:
  explicit FromBudgeted(const Arguments& arguments)
      : budgeted_(arguments.component<BudgetedOracle>("budgeted")) {}

  [[nodiscard]] Factor factor() const override { return budgeted_->factor(); }
  [[nodiscard]] double work() const override { return budgeted_->work(); }

  [[nodiscard]] FacilityAnswer solve(const BudgetedQuery& query, double /*gap*/) const override {
    OracleAnswer answer = budgeted_->solve(query);
    return {.items = std::move(answer.items), .complete = answer.complete};
  }

 private:
  std::shared_ptr<const BudgetedOracle> budgeted_;
};

// Unlike the budgeted oracle of this name, it ends at the gap and reports its bound. LP duals make
// many sets tie, and telling those apart is what takes the time.
class Milp final : public SingleFacilityOracle {
 public:
  explicit Milp(const Arguments& arguments)
      : solver_(arguments.component<MilpSolver>("solver")), system_(arguments.problem().system) {}

  [[nodiscard]] Factor factor() const override { return {}; }

  [[nodiscard]] FacilityAnswer solve(const BudgetedQuery& query, double gap) const override {
    const std::vector<Index> items = useful_items(query);
    const auto items_at = [&](std::span<const Index> columns) {
      std::vector<Index> chosen(columns.begin(), columns.end());
      for (Index& column : chosen) column = items[column];
      return chosen;
    };
    SystemMilp milp{.items = items, .system = system_, .stop = query.stop, .gap = gap / (1 + gap)};
    LinearModel::Row capacity{.terms = {}, .upper = query.capacity};
    for (const Index item : items) {
      const Index column =
          milp.model.add_column({.objective = query.rewards[item], .is_integer = true});
      if (query.weights[item] > 0) capacity.terms.push_back({column, query.weights[item]});
    }
    if (!capacity.terms.empty()) milp.model.rows = {capacity};
    milp.admits = [&](std::span<const Index> columns) {
      return sum_over(items_at(columns), query.weights) <= query.capacity;
    };
    const SystemMilpAnswer found = solve_system_milp(*solver_, std::move(milp));
    return {.items = items_at(found.columns),
            .complete = found.outcome == SystemMilpAnswer::Outcome::closed,
            .upper_bound = found.bound};
  }

 private:
  std::shared_ptr<const MilpSolver> solver_;
  std::shared_ptr<const IndependenceSystem> system_;
};

}  // namespace

void add_general_oracles(Registry& registry) {
  registry.add<SingleFacilityOracle>(
      {.name = "milp",
       .help = "a machine with any system, by a mixed-integer model",
       .parameters = {Parameter::slot("solver", MilpSolver::kind, "solves the model")},
       .guarantee = "exact; within the capacity",
       .priority = 20,
       .thread_safe = true},
      [](const Arguments& arguments) { return std::make_shared<Milp>(arguments); });
  registry.add<SingleFacilityOracle>(
      {.name = "from_budgeted",
       .help = "a machine with any system that a budgeted oracle serves",
       .parameters = {Parameter::slot("budgeted", BudgetedOracle::kind, "answers each question")},
       .guarantee = "the factor of its budgeted oracle; within the capacity",
       .priority = 10,
       .thread_safe = true},
      [](const Arguments& arguments) { return std::make_shared<FromBudgeted>(arguments); });
}

}  // namespace normpack::single_facility
