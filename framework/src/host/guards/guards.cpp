#include "host/guards/guards.hpp"

#include <fmt/format.h>

#include <stdexcept>

#include "host/guards/kinds.hpp"
#include "model/well_formed.hpp"

namespace normpack::host {
namespace {

// A problem is plain data, which is checked once. Only its systems are called later.
void guard_problem(Problem& problem, const Watch& watch) {
  if (const auto fault = model::fault_in_items(problem)) throw std::invalid_argument(*fault);
  if (problem.system) problem.system = guard_system(problem.system, watch, problem.sizes.size());
  if (!problem.fleet) return;
  const auto fleet = std::make_shared<Fleet>(*problem.fleet);
  for (Machine& machine : fleet->machines) {
    if (machine.system)
      machine.system = guard_system(machine.system, watch, machine.options.size());
  }
  problem.fleet = fleet;
}

}  // namespace

std::string label_of(const Registry::Entry& entry) {
  return fmt::format("the {} '{}' ({})", entry.kind, entry.description.name, entry.library);
}

Factor checked_factor(const Factor& factor, const Watch& watch) {
  watch.require(factor.constant >= 1 && std::isfinite(factor.constant),
                "declares a factor that is not a finite number of at least 1");
  return factor;
}

std::shared_ptr<Component> guarded(std::shared_ptr<Component> component,
                                   const Registry::Entry& entry, const Problem* problem) {
  using std::static_pointer_cast;
  const Watch watch(label_of(entry), entry.description.thread_safe);
  const std::string& kind = entry.kind;
  if (kind == Norm::kind) return guard_norm(static_pointer_cast<Norm>(component), watch);
  if (kind == Cost::kind) return guard_cost(static_pointer_cast<Cost>(component), watch);
  if (kind == IndependenceSystem::kind && problem != nullptr) {
    return guard_system(static_pointer_cast<IndependenceSystem>(component), watch,
                        problem->sizes.size());
  }
  if (kind == Reward::kind && problem != nullptr) {
    return guard_reward(static_pointer_cast<Reward>(component), watch, problem->sizes.size());
  }
  if (kind == Rule::kind && problem != nullptr) {
    return guard_rule(static_pointer_cast<Rule>(component), watch, entry.description.name,
                      *problem);
  }
  if (kind == Heuristic::kind) {
    return guard_heuristic(static_pointer_cast<Heuristic>(component), watch);
  }
  if (kind == TableFormat::kind) {
    return guard_table_format(static_pointer_cast<TableFormat>(component), watch);
  }
  if (kind == Problem::kind) guard_problem(static_cast<Problem&>(*component), watch);
  if (auto oracle = guard_oracle(kind, component, watch, problem)) return oracle;
  if (auto solver = guard_solver(kind, component, watch)) return solver;
  return component;
}

}  // namespace normpack::host
