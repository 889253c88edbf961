#include "mip/export/load_rows.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <numeric>
#include <utility>

#include "io/text/wording.hpp"
#include "mip/exact/fleet_milp.hpp"
#include "mip/exact/milp_model.hpp"
#include "model/exactness.hpp"
#include "normpack/toolkit/compensated_sum.hpp"
#include "presolve/fleet/highest_load.hpp"

namespace normpack::mip {
namespace {

constexpr double most_levels = 10'000;

// A machine that can have a load.
struct LoadedMachine {
  const Machine* machine = nullptr;
  std::vector<LinearModel::Term> sizes = {};  // of its pairs
  double step = 0;        // divides every total of them; 0 unless they are whole
  double most = 0;        // the highest total that the budgets allow it
  double highest = 0;     // the same as a load
  Index load_column = 0;  // once a budget has needed one
};

double integer_step(std::span<const presolve::Pair> pairs) {
  std::uint64_t step = 0;
  for (const presolve::Pair& pair : pairs) {
    if (pair.size != std::floor(pair.size) || pair.size > 0x1p53) return 0;
    step = std::gcd(step, static_cast<std::uint64_t>(pair.size));
  }
  return static_cast<double>(step);
}

// Feasibility divides by the speed, which may round otherwise than this product does.
double most_total(double highest_load, double speed, bool is_integer) {
  const double product = highest_load * speed;
  if (!is_integer) return product;
  const double total = std::floor(product);
  if ((total + 1) / speed <= highest_load) return total + 1;
  return total / speed <= highest_load ? total : total - 1;
}

class LoadRows {
 public:
  LoadRows(NamedModel& model, TermCount& count, const Fleet& fleet)
      : model_(&model), count_(&count), fleet_(&fleet) {}

  // One row for each machine holds all that the budgets say of a single load.
  void add_capacities(const presolve::Pairs& pairs, double highest_alone) {
    for (Index i = 0; i < fleet_->machines.size(); ++i) {
      const Machine& machine = fleet_->machines[i];
      LoadedMachine loaded{.machine = &machine, .step = integer_step(pairs.on(i))};
      CompensatedSum total;
      auto column = static_cast<Index>(pairs.machine_starts[i]);
      for (const presolve::Pair& pair : pairs.on(i)) {
        loaded.sizes.push_back({column++, pair.size});
        total.add(pair.size);
      }
      if (total.value() == 0) continue;
      loaded.most = total.value();
      if (loaded.most / machine.speed > highest_alone) {
        loaded.most = most_total(highest_alone, machine.speed, loaded.step > 0);
        model_->rows.push_back({.terms = loaded.sizes, .upper = loaded.most});
        model_->name_new_rows(model_->label("capacity", machine.id));
      }
      loaded.highest = std::min(loaded.most / machine.speed, highest_alone);
      machines_.push_back(std::move(loaded));
    }
    std::ranges::sort(machines_, {}, [](const LoadedMachine& one) {
      return std::pair(-one.highest, one.machine);
    });
  }

  void add_budget(const Budget& budget) {
    const std::string name = "the budget " + io::in_quotes(budget.name);
    // Testing the whole first keeps the rounding in a part's limit from asking for needless rows.
    const std::vector<double> highest = highest_loads();
    if (budget.admits(highest)) return;
    for (const presolve::NormLimit& part :
         presolve::norm_limits(std::array{model::VectorBudget{budget}})) {
      if (part.norm->within(highest, part.limit)) continue;
      if (const auto* ordered = part.norm->capability<OrderedWeights>()) {
        add_ordered(levelled(ordered->weights(machines_.size()), *fleet_), part.limit, name);
      } else if (const auto* separable = part.norm->capability<SeparableForm>()) {
        add_separable(*separable, part.limit, name);
      } else {
        refuse_export(name,
                      "its norm shows neither ordered weights nor a cost for each load, so it has "
                      "no linear rows. The algorithm milp finds rows as it searches");
      }
      model_->name_new_columns(model_->label("aux", budget.name));
      model_->name_new_rows(model_->label("budget", budget.name));
    }
  }

 private:
  [[nodiscard]] std::vector<double> highest_loads() const {
    std::vector<double> loads(
        std::min({machines_.size(), fleet_->most_used, fleet_->job_ids.size()}));
    for (std::size_t k = 0; k < loads.size(); ++k) loads[k] = machines_[k].highest;
    return loads;
  }

  void add_load_columns() {
    for (LoadedMachine& loaded : machines_) {
      const Machine& machine = *loaded.machine;
      // The bound must not round below the highest total.
      const bool falls_short = std::fma(loaded.highest, machine.speed, -loaded.most) < 0;
      loaded.load_column = model_->add_column(
          {.upper = falls_short ? std::nextafter(loaded.highest, HUGE_VAL) : loaded.highest});
      model_->rows.push_back({.terms = loaded.sizes, .lower = 0, .upper = 0});
      model_->rows.back().terms.push_back({loaded.load_column, -machine.speed});
      model_->name_new_columns(model_->label("load", machine.id));
      model_->name_new_rows(model_->label("total", machine.id));
    }
  }

  void add_ordered(const std::vector<double>& weights, double limit, const std::string& name) {
    count_->add(count_threshold_terms(weights), name);
    if (!std::exchange(has_load_columns_, true)) add_load_columns();
    std::vector<LinearModel::Term> entries;
    entries.reserve(machines_.size());
    bool has_integer_use = model::are_integers(weights);
    for (const LoadedMachine& loaded : machines_) {
      entries.push_back({loaded.load_column, 1});
      has_integer_use = has_integer_use && loaded.step > 0 && loaded.machine->speed == 1;
    }
    add_threshold_form(*model_, entries, weights, has_integer_use ? std::floor(limit) : limit);
  }

  void add_separable(const SeparableForm& form, double limit, const std::string& name) {
    LinearModel::Row budget{.terms = {}, .upper = form.capacity(limit)};
    bool has_integer_use = true;
    for (const LoadedMachine& loaded : machines_) {
      const std::vector<double> costs = costs_by_level(loaded, form, limit, name);
      has_integer_use = has_integer_use && model::are_integers(costs);
      add_levels(loaded, costs, budget);
    }
    if (has_integer_use) budget.upper = std::floor(budget.upper);
    model_->rows.push_back(std::move(budget));
  }

  // The cost of each multiple of the step, from 0 to the highest total.
  std::vector<double> costs_by_level(const LoadedMachine& loaded, const SeparableForm& form,
                                     double limit, const std::string& name) {
    if (loaded.step == 0 || loaded.most > most_levels * loaded.step) {
      refuse_export(
          name, fmt::format("its norm is not linear in the loads, so it needs whole sizes with "
                            "at most {} possible totals, and those of {} {} {}",
                            most_levels, fleet_->machine_word, io::in_quotes(loaded.machine->id),
                            loaded.step == 0 ? "are not whole" : "may have more"));
    }
    std::vector<double> costs(1 + static_cast<std::size_t>(loaded.most / loaded.step));
    count_->add((3 * costs.size()) + loaded.sizes.size(), name);
    for (std::size_t level = 1; level < costs.size(); ++level) {
      const double total = static_cast<double>(level) * loaded.step;
      costs[level] = form.cost(total / loaded.machine->speed, limit);
    }
    return costs;
  }

  // The machine pays for one level that covers its total. Under a convex cost no mix of levels is
  // cheaper, so their columns need not be whole.
  void add_levels(const LoadedMachine& loaded, const std::vector<double>& costs,
                  LinearModel::Row& budget) {
    std::vector<double> rises(costs.size());
    std::adjacent_difference(costs.begin(), costs.end(), rises.begin());
    const bool is_convex = std::ranges::is_sorted(rises);
    LinearModel::Row covered{.terms = loaded.sizes, .upper = 0};
    LinearModel::Row only_one{.terms = {}, .upper = 1};
    for (std::size_t level = 1; level < costs.size(); ++level) {
      if (level + 1 < costs.size() && costs[level + 1] == costs[level]) continue;
      const Index column = model_->add_column({.is_integer = !is_convex});
      covered.terms.push_back({column, -static_cast<double>(level) * loaded.step});
      only_one.terms.push_back({column, 1});
      budget.terms.push_back({column, costs[level]});
    }
    model_->rows.push_back(std::move(covered));
    model_->rows.push_back(std::move(only_one));
  }

  NamedModel* model_;
  TermCount* count_;
  const Fleet* fleet_;
  std::vector<LoadedMachine> machines_;  // the highest first
  bool has_load_columns_ = false;
};

}  // namespace

void add_load_rows(NamedModel& model, TermCount& count, Run& run, const presolve::Pairs& pairs) {
  const Problem& problem = run.problem();
  LoadRows rows(model, count, *problem.fleet);
  rows.add_capacities(pairs, presolve::highest_equal_load(run, 1));
  for (const Budget& budget : problem.budgets) rows.add_budget(budget);
}

}  // namespace normpack::mip
