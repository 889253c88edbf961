// Oracles that are written in Python.
#include <pybind11/functional.h>

#include <algorithm>
#include <cmath>
#include <functional>

#include "components.hpp"
#include "normpack/oracles/balancer.hpp"
#include "normpack/oracles/extension.hpp"
#include "normpack/oracles/maximisers.hpp"
#include "normpack/oracles/mwis.hpp"
#include "normpack/oracles/single_facility.hpp"
#include "normpack/problem.hpp"

namespace normpack::python {
namespace {

using Chosen = std::vector<Index>;

Chosen as_set(Chosen items) {
  std::ranges::sort(items);
  items.erase(std::ranges::unique(items).begin(), items.end());
  return items;
}

// What an oracle sees of its problem.
struct ItemView {
  std::vector<std::string> ids;
  std::vector<double> sizes;
  std::shared_ptr<const IndependenceSystem> system;

  [[nodiscard]] std::size_t k() const {
    const py::gil_scoped_release others_may_run;
    return system ? system->k() : 1;
  }

  [[nodiscard]] bool is_independent(const Chosen& items) const {
    const Chosen set = as_set(items);
    if (!set.empty() && set.back() >= sizes.size()) throw py::index_error("there is no such item");
    const py::gil_scoped_release others_may_run;
    return !system || system->is_independent(set);
  }
};

template <class Interface>
class PythonOracle : public Interface {
 public:
  PythonOracle(const PythonPart& part, const Arguments& arguments)
      : call_(part.call),
        items_(std::make_shared<ItemView>(ItemView{
            arguments.problem().ids, arguments.problem().sizes, arguments.problem().system})),
        factor_(part.factor_on.ask<double>(items_)) {}

  [[nodiscard]] Factor factor() const override { return {.constant = factor_}; }

 protected:
  template <class... Given>
  [[nodiscard]] Chosen ask(const Given&... given) const {
    return call_.ask<Chosen>(given...);
  }
  template <class... Given>
  [[nodiscard]] Chosen ask_about_items(const Given&... given) const {
    return ask(items_, given...);
  }

 private:
  PythonCall call_;
  std::shared_ptr<ItemView> items_;
  double factor_;
};

struct PythonMwis final : PythonOracle<MwisOracle> {
  using PythonOracle::PythonOracle;
  [[nodiscard]] OracleAnswer solve(std::span<const double> weights,
                                   const Stop& /*stop*/) const override {
    Chosen chosen = ask_about_items(copy_of(weights));
    std::erase_if(chosen, [&](Index item) { return item < weights.size() && weights[item] <= 0; });
    return {.items = std::move(chosen)};
  }
};

struct PythonBudgeted final : PythonOracle<BudgetedOracle> {
  using PythonOracle::PythonOracle;
  [[nodiscard]] OracleAnswer solve(const BudgetedQuery& query) const override {
    return {.items =
                ask_about_items(copy_of(query.rewards), copy_of(query.weights), query.capacity)};
  }
};

struct PythonSingleFacility final : PythonOracle<SingleFacilityOracle> {
  using PythonOracle::PythonOracle;
  [[nodiscard]] FacilityAnswer solve(const BudgetedQuery& query, double /*gap*/) const override {
    return {.items =
                ask_about_items(copy_of(query.rewards), copy_of(query.weights), query.capacity)};
  }
};

struct PythonExtension final : PythonOracle<ExtensionOracle> {
  using PythonOracle::PythonOracle;
  [[nodiscard]] Chosen extend(const ExtensionQuery& query) const override {
    return ask_about_items(copy_of(query.chosen), copy_of(query.offered), query.rank);
  }
};

// Lends a query's reward to Python, which may keep the function for longer than the query lives.
class LentReward {
 public:
  explicit LentReward(const GainQuery& query)
      : query_(std::make_shared<const GainQuery*>(&query)) {}
  LentReward(const LentReward&) = delete;
  LentReward& operator=(const LentReward&) = delete;
  ~LentReward() { *query_ = nullptr; }

  // Of the held items together with some of those offered.
  [[nodiscard]] std::function<double(const Chosen&)> function() const {
    return [lent = query_, offered = as_set(copy_of((*query_)->items))](const Chosen& items) {
      const GainQuery* query = *lent;
      if (query == nullptr) throw py::value_error("this function is valid only during its call");
      Chosen all = as_set(items);
      if (!std::ranges::includes(offered, all)) throw py::index_error("an item is not on offer");
      all.insert(all.end(), query->held.begin(), query->held.end());
      const py::gil_scoped_release others_may_run;
      return query->reward->value(all);
    };
  }

 private:
  std::shared_ptr<const GainQuery*> query_;
};

struct PythonCardinality final : PythonOracle<CardinalityMaximiser> {
  using PythonOracle::PythonOracle;
  [[nodiscard]] GainAnswer maximise(const GainQuery& query, std::size_t count) const override {
    const LentReward reward(query);
    return {.items = ask(reward.function(), copy_of(query.items), count)};
  }
};

struct PythonKnapsack final : PythonOracle<KnapsackMaximiser> {
  using PythonOracle::PythonOracle;
  [[nodiscard]] GainAnswer maximise(const GainQuery& query, std::span<const double> sizes,
                                    double capacity) const override {
    const LentReward reward(query);
    return {.items = ask(reward.function(), copy_of(query.items), copy_of(sizes), capacity)};
  }
};

struct PythonBalancer final : PythonOracle<Balancer> {
  using PythonOracle::PythonOracle;
  [[nodiscard]] Balancing balance(const BalanceQuery& query) const override {
    const std::function share = [budgets = copy_of(query.budgets)](std::vector<double> loads) {
      const auto is_load = [](double load) { return std::isfinite(load) && load >= 0; };
      if (!std::ranges::all_of(loads, is_load))
        throw py::value_error("a load is negative or not finite");
      std::ranges::sort(loads, std::greater{});
      const py::gil_scoped_release others_may_run;
      double highest = 0;
      for (const Budget& budget : budgets) {
        const double used = norm_value(*budget.norm, loads);
        if (used > 0) highest = std::max(highest, used / budget.limit);
      }
      return highest;
    };
    return {.machines = ask(copy_of(query.sizes), query.machine_count, share)};
  }
};

}  // namespace

void add_oracle_part(Registry& registry, const PythonPart& part) {
  add_if_of_kind<MwisOracle, PythonMwis>(registry, part);
  add_if_of_kind<BudgetedOracle, PythonBudgeted>(registry, part);
  add_if_of_kind<SingleFacilityOracle, PythonSingleFacility>(registry, part);
  add_if_of_kind<ExtensionOracle, PythonExtension>(registry, part);
  add_if_of_kind<CardinalityMaximiser, PythonCardinality>(registry, part);
  add_if_of_kind<KnapsackMaximiser, PythonKnapsack>(registry, part);
  add_if_of_kind<Balancer, PythonBalancer>(registry, part);
}

void bind_oracle_types(py::module_& module) {
  py::class_<ItemView, std::shared_ptr<ItemView>>(module, "Items")
      .def_readonly("ids", &ItemView::ids)
      .def_readonly("sizes", &ItemView::sizes)
      .def_property_readonly("k", &ItemView::k)
      .def("is_independent", &ItemView::is_independent);
}

}  // namespace normpack::python
