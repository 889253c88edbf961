#include <algorithm>
#include <functional>
#include <set>
#include <utility>
#include <vector>

#include "contracts/factors.hpp"
#include "contracts/kinds.hpp"
#include "contracts/test_instance.hpp"
#include "normpack/oracles/balancer.hpp"

namespace normpack::contracts {
namespace {

using Loads = std::vector<double>;  // largest first

std::set<Loads> all_loads(Entries sizes, std::size_t machine_count) {
  std::set<Loads> known{Loads(machine_count)};
  for (const double size : sizes) {
    std::set<Loads> longer;
    for (const Loads& before : known) {
      for (std::size_t machine = 0; machine < machine_count; ++machine) {
        Loads after = before;
        after[machine] += size;
        std::ranges::sort(after, std::greater{});
        longer.insert(std::move(after));
      }
    }
    known = std::move(longer);
  }
  return known;
}

// Gives each budget in turn the least limit that the earlier ones leave, which is the hardest test
// of a factor. Returns loads that are within them all.
Loads set_least_limits(std::vector<Budget>& budgets, std::set<Loads> possible) {
  for (Budget& budget : budgets) {
    budget.limit = norm_value(*budget.norm, *possible.begin());
    for (const Loads& loads : possible) {
      if (budget.norm->within(loads, budget.limit)) budget.limit = norm_value(*budget.norm, loads);
    }
    std::erase_if(possible, [&](const Loads& loads) { return !budget.admits(loads); });
    if (possible.empty()) throw Refusal("the value of the norm drawn disagrees with its within()");
  }
  return *possible.begin();
}

Loads checked_loads(const Balancing& answer, const BalanceQuery& query) {
  constexpr std::string_view promise = "it puts each job on one of the machines";
  if (answer.machines.size() != query.sizes.size()) {
    breach(promise, "its answer has {} entries for {} jobs", answer.machines.size(),
           query.sizes.size());
  }
  Loads loads(query.machine_count);
  for (std::size_t job = 0; job < query.sizes.size(); ++job) {
    const Index machine = answer.machines[job];
    if (machine >= loads.size()) breach(promise, "it names machine {}, counting from 0", machine);
    loads[machine] += query.sizes[job];
  }
  std::ranges::sort(loads, std::greater{});
  return loads;
}

}  // namespace

void try_balancer(const Subject& subject, Trial& trial) {
  const std::size_t machine_count = 1 + trial.random.below(4);
  const std::vector<Value> rows = draw_rows(subject.recipe().items, 8, {}, trial.random);
  const NamedTables tables = tables_of(rows);
  const auto problem = subject.registry().make<Problem>(
      parse_yaml(fmt::format("{{type: scheduling, jobs: items, machines: {}}}", machine_count)),
      {.tables = &tables});
  const Context context{.problem = problem.get(), .tables = &tables};
  problem->reward = subject.registry().make<Reward>(Value::scalar("additive"), context);
  std::vector<double> sizes = problem->sizes;
  std::ranges::sort(sizes, std::greater{});
  trial.note("query: sizes {}, machine_count {}", shown(sizes), machine_count);

  std::vector<Budget>& budgets = problem->budgets;
  budgets.push_back(draw_budget(subject, true, trial.random));
  if (trial.random.one_in(3)) budgets.push_back(draw_budget(subject, true, trial.random));
  const Loads best = set_least_limits(budgets, all_loads(sizes, machine_count));
  note_budgets(budgets, trial);

  const auto balancer = subject.make<Balancer>(context);
  BalanceQuery query{
      .sizes = sizes, .machine_count = machine_count, .budgets = budgets, .stop = {}};
  query.epsilon = draw_epsilon(trial);
  trial.draw_most_work(query.most_work);
  query.stop = trial.draw_stop();
  const double factor = declared_factor(*balancer, query.epsilon);

  const Balancing answer = balancer->balance(query);
  const Loads loads = checked_loads(answer, query);
  trial.was_cut_short = !answer.complete;
  for (const Budget& budget : budgets) {
    if (!answer.complete || budget.relaxed(factor * (1 + rounding)).admits(loads)) continue;
    breach("if some placement is within the budgets, its own is within each limit times factor()",
           "the factor is {}, its loads {} come to {} under {}, and the loads {} are possible",
           shown(factor), shown(loads), shown(norm_value(*budget.norm, loads)), budget.name,
           shown(best));
  }
}

}  // namespace normpack::contracts
