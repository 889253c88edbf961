#include <memory>
#include <utility>
#include <vector>

#include "fitting.hpp"
#include "normpack/oracles/milp_solver.hpp"
#include "normpack/oracles/mwis.hpp"
#include "normpack/problem.hpp"
#include "normpack/toolkit/system_milp.hpp"
#include "oracles.hpp"

namespace normpack::oracles {
namespace {

void add_item(SystemMilp& milp, Index item, double objective) {
  milp.model.add_column({.objective = objective, .is_integer = true});
  milp.items.push_back(item);
}

template <class Interface>
class MilpOracle : public Interface {
 public:
  explicit MilpOracle(const Arguments& arguments)
      : system_(arguments.problem().system), solver_(arguments.component<MilpSolver>("solver")) {}

  [[nodiscard]] Factor factor() const override { return {}; }

 protected:
  [[nodiscard]] OracleAnswer best_of(SystemMilp milp) const {
    const std::vector<Index> items = milp.items;
    milp.system = system_;
    const SystemMilpAnswer found = solve_system_milp(*solver_, std::move(milp));
    OracleAnswer answer{.items = {},
                        .complete = found.outcome == SystemMilpAnswer::Outcome::closed};
    for (const Index column : found.columns) answer.items.push_back(items[column]);
    return answer;
  }

 private:
  std::shared_ptr<const IndependenceSystem> system_;
  std::shared_ptr<const MilpSolver> solver_;
};

class MwisMilp final : public MilpOracle<MwisOracle> {
 public:
  using MilpOracle::MilpOracle;

  [[nodiscard]] OracleAnswer solve(std::span<const double> weights,
                                   const Stop& stop) const override {
    SystemMilp milp{.stop = stop};
    for (Index item = 0; item < weights.size(); ++item) {
      if (weights[item] > 0) add_item(milp, item, weights[item]);
    }
    return best_of(std::move(milp));
  }
};

class BudgetedMilp final : public MilpOracle<BudgetedOracle> {
 public:
  using MilpOracle::MilpOracle;

  [[nodiscard]] OracleAnswer solve(const BudgetedQuery& query) const override {
    SystemMilp milp{.stop = query.stop};
    LinearModel::Row budget{.terms = {}, .upper = query.capacity};
    std::vector<double> weights;  // by column
    for (Index item = 0; item < query.rewards.size(); ++item) {
      const double weight = query.weights[item];
      if (query.rewards[item] <= 0 || weight > query.capacity) continue;
      if (weight > 0) budget.terms.push_back({static_cast<Index>(weights.size()), weight});
      weights.push_back(weight);
      add_item(milp, item, query.rewards[item]);
    }
    if (!budget.terms.empty()) milp.model.rows.push_back(std::move(budget));
    // The solver's tolerance lets a point pass the row slightly.
    milp.admits = [&](std::span<const Index> columns) {
      return total_of(weights, columns) <= query.capacity;
    };
    return best_of(std::move(milp));
  }
};

}  // namespace

void add_milp_oracles(Registry& registry) {
  const Description description{
      .name = "milp",
      .help = "any system, by a mixed-integer model that gains rows as points break them",
      .parameters = {Parameter::slot("solver", MilpSolver::kind, "solves the model")},
      .guarantee = "exact",
      .priority = -10,
      .thread_safe = true};
  registry.add<MwisOracle>(description, [](const Arguments& arguments) {
    return std::make_shared<MwisMilp>(arguments);
  });
  registry.add<BudgetedOracle>(description, [](const Arguments& arguments) {
    return std::make_shared<BudgetedMilp>(arguments);
  });
}

}  // namespace normpack::oracles
