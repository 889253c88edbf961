#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <span>
#include <unordered_map>
#include <unordered_set>
#include <utility>

#include "api/config/run_settings.hpp"
#include "api/conflict/diagnose.hpp"
#include "api/results/certificate.hpp"
#include "api/results/claimed_solution.hpp"
#include "api/results/claims.hpp"
#include "api/results/plan_columns.hpp"
#include "api/results/plan_formats.hpp"
#include "api/results/table_hashes.hpp"
#include "io/files/read_file.hpp"
#include "io/text/wording.hpp"
#include "model/model.hpp"
#include "normpack/objective.hpp"
#include "normpack/problem.hpp"
#include "normpack/result_files.hpp"
#include "normpack/signed_rewards.hpp"
#include "run/part_uses.hpp"

namespace normpack {
namespace {

using api::agree;
using api::Faults;

void compare(const std::string& what, double claimed, double actual, Faults& faults) {
  if (agree(claimed, actual)) return;
  faults.push_back(fmt::format("{} is given as {}, but it is {}", what, claimed, actual));
}

void check_item_columns(const Problem& problem, const Solution& solution, const api::Claims& claims,
                        Faults& faults) {
  if (!claims.table) return;
  const Table::Data& plan = *Table::Data::of(*claims.table);
  const Table::Data& input = *Table::Data::of(problem.table);
  for (const api::PlanColumn& column : api::matched_columns(problem)) {
    if (column.holds != api::PlanColumn::Holds::numbers) continue;
    const std::optional<std::size_t> place = plan.find_optional(column.name);
    if (!place) continue;
    // A copy of the input's cell is right, though the plan alone may not show its decimal mark.
    const std::optional<std::size_t> source = column.source;
    std::vector<Index> rows;
    for (Index row = 0; row < solution.items.size(); ++row) {
      if (!source || plan.at(row, *place) != input.at(solution.items[row], *source)) {
        rows.push_back(row);
      }
    }
    const std::vector<double> claimed = claims.table->rows(rows).numbers(column.name);
    for (std::size_t k = 0; k < rows.size(); ++k) {
      const Index item = solution.items[rows[k]];
      if (claimed[k] == column.numbers[item]) continue;
      compare(fmt::format("the {} of {}", column.name, io::in_quotes(problem.ids[item])),
              claimed[k], column.numbers[item], faults);
    }
  }
}

void check_loads(const std::vector<ResourceLoads>& resources, std::size_t machine,
                 const std::string& name, const api::MachineClaim& claim, Faults& faults) {
  for (const auto& [resource, load] : claim.loads) {
    const std::string what = fmt::format("the load of {} in {}", name, io::in_quotes(resource));
    const auto known = std::ranges::find(resources, resource, &ResourceLoads::name);
    if (known == resources.end()) {
      faults.push_back(what + " is given, but no budget sees that resource");
    } else {
      compare(what, load, known->loads[machine], faults);
    }
  }
}

void check_machines(const Fleet& fleet, const FleetUse& use,
                    const std::vector<ResourceLoads>& resources,
                    const std::vector<api::MachineClaim>& claimed, Faults& faults) {
  std::unordered_map<std::string_view, std::size_t> unlisted;
  for (std::size_t i = 0; i < fleet.machines.size(); ++i) unlisted.emplace(fleet.machines[i].id, i);
  for (const api::MachineClaim& claim : claimed) {
    const std::string name = fleet.machine_word + " " + io::in_quotes(claim.id);
    const auto entry = unlisted.extract(claim.id);
    if (!entry) {
      faults.push_back("machines lists " + name + ", which is unknown or repeated");
      continue;
    }
    compare("the load of " + name, claim.load, use.loads[entry.mapped()], faults);
    check_loads(resources, entry.mapped(), name, claim, faults);
    compare("the count of " + name, claim.count, static_cast<double>(use.counts[entry.mapped()]),
            faults);
  }
  for (const Machine& machine : fleet.machines) {
    if (!unlisted.contains(machine.id)) continue;
    faults.push_back(
        fmt::format("machines lacks {} {}", fleet.machine_word, io::in_quotes(machine.id)));
  }
}

void check_left_out(const Fleet& fleet, const FleetUse& use,
                    const std::vector<std::string>& claimed, Faults& faults) {
  std::unordered_set<std::string_view> unlisted;
  for (const Index job : use.left_out) unlisted.insert(fleet.job_ids[job]);
  for (const std::string& id : claimed) {
    if (unlisted.erase(id) == 1) continue;
    faults.push_back(fmt::format("left_out lists {} {}, which is assigned, unknown or repeated",
                                 fleet.job_word, io::in_quotes(id)));
  }
  for (const Index job : use.left_out) {
    if (!unlisted.contains(fleet.job_ids[job])) continue;
    faults.push_back(
        fmt::format("left_out lacks {} {}", fleet.job_word, io::in_quotes(fleet.job_ids[job])));
  }
}

// Calls `check(claimed, actual)` for each pair of one name. Neither list may have any other.
template <class Row>
void check_named(const std::vector<Row>& claimed, const std::vector<Row>& actual,
                 const std::string& list, Faults& faults, const auto& check) {
  std::unordered_multimap<std::string_view, const Row*> unlisted;
  for (const Row& row : actual) unlisted.emplace(row.name, &row);
  for (const Row& row : claimed) {
    if (const auto entry = unlisted.extract(row.name)) {
      check(row, *entry.mapped());
    } else {
      faults.push_back(fmt::format("the {} include {}, which is unknown, empty or repeated", list,
                                   io::in_quotes(row.name)));
    }
  }
  for (const Row& row : actual) {
    if (!unlisted.contains(row.name)) continue;
    faults.push_back(fmt::format("the {} lack {}", list, io::in_quotes(row.name)));
  }
}

void compare_uses(const std::string& name, const PartUse& claimed, const PartUse& actual,
                  Faults& faults) {
  if (claimed.limit != actual.limit) {
    faults.push_back(fmt::format(
        "the limit of {} is given as {}, but it is {}; pass check any --set that solve had", name,
        claimed.limit, actual.limit));
  }
  if (!std::isnan(claimed.used)) compare("the use of " + name, claimed.used, actual.used, faults);
}

void check_budget(const Problem& problem, const Budget& budget, const Solution& solution,
                  const api::BudgetClaim& claim, Faults& faults) {
  const std::string name = "budget " + io::in_quotes(budget.name);
  const PartUse whole{.name = claim.use.name, .used = claim.use.used, .limit = claim.use.limit};
  if (whole.name != budget.name) faults.push_back(name + " is named " + io::in_quotes(whole.name));
  if (std::isnan(whole.used)) {
    compare_uses(name, whole, {.name = {}, .limit = budget.limit}, faults);
    return;
  }
  const std::vector<PartUse> parts =
      run::part_uses(budget, run::parts_seen(problem, budget, solution));
  compare_uses(name, whole, parts.front(), faults);
  if (claim.parts) {
    check_named(*claim.parts, parts, "parts of " + name, faults,
                [&](const PartUse& claimed, const PartUse& actual) {
                  compare_uses(name + " for " + io::in_quotes(actual.name), claimed, actual,
                               faults);
                });
  }
  if (!claim.groups) return;
  check_named(*claim.groups, detail_of(problem, budget, solution).groups, "groups of " + name,
              faults, [&](const GroupTotal& claimed, const GroupTotal& actual) {
                compare(fmt::format("the total of {} in {}", io::in_quotes(actual.name), name),
                        claimed.total, actual.total, faults);
              });
}

// All that a result says of the solution's use of the machines and the budgets.
void check_uses(const Problem& problem, const Solution& given, const api::Claims& claims,
                Faults& faults) {
  // Rounding, and so which of two equal parts is the tightest, may depend on the order.
  const Solution solution = run::in_table_order(given);
  if (problem.fleet) {
    const FleetUse use = fleet_use(problem, solution);
    if (claims.machines) {
      check_machines(*problem.fleet, use, resource_loads(problem, solution), *claims.machines,
                     faults);
    }
    if (claims.left_out) check_left_out(*problem.fleet, use, *claims.left_out, faults);
  }
  if (!claims.budgets) return;
  const std::vector<api::BudgetClaim>& uses = *claims.budgets;
  if (uses.size() != problem.budgets.size()) {
    faults.push_back(fmt::format("the result has {} budgets, but the config has {}", uses.size(),
                                 problem.budgets.size()));
    return;
  }
  for (std::size_t i = 0; i < uses.size(); ++i) {
    check_budget(problem, problem.budgets[i], solution, uses[i], faults);
  }
}

Faults faults_without_solution(const Config& config, const api::Claims& claims) {
  const Problem& problem = *config.problem;
  Faults faults;
  const bool claims_proof = claims.status == name_of(Status::infeasible);
  if (claims.reward || claims.objective || claims.gap ||
      (claims_proof && (claims.upper_bound || claims.lower_bound))) {
    faults.emplace_back("it has no solution, but gives a reward, an objective, a gap or a bound");
  }
  if (claims_proof && faults_of(problem, {}).empty()) {
    faults.emplace_back(
        "the status is infeasible, but taking nothing is within every budget and rule");
  }
  std::ranges::move(api::faults_in_conflict(problem, config.options, claims.conflict),
                    std::back_inserter(faults));
  check_uses(problem, {}, claims, faults);
  return faults;
}

// A full result is held to what it states. A bare solution has no place to state a violation.
std::optional<double> allowed_violation(const api::Claims& claims, std::optional<double> declared,
                                        Faults& faults) {
  if (!claims.violation) return claims.status ? std::nullopt : declared;
  if (*claims.violation < 1) {
    faults.push_back(fmt::format("the violation {} is below 1", *claims.violation));
    return std::nullopt;
  }
  if (declared && *claims.violation <= *declared) return claims.violation;
  faults.push_back(fmt::format(
      "the violation is given as {}, but the config's algorithm allows {}; pass check any --set "
      "that solve had",
      *claims.violation, declared ? fmt::format("{}", *declared) : "none"));
  return declared;
}

void check_objective(const Problem& problem, const Solution& solution, const api::Claims& claims,
                     double value, Faults& faults) {
  const Objective* objective = objective_of(problem);
  if (objective == nullptr) {
    if (claims.objective || claims.lower_bound) {
      faults.emplace_back("it gives an objective or a lower_bound, but the config has no minimize");
    }
    return;
  }
  if (claims.upper_bound) faults.emplace_back("it gives an upper_bound, but the config minimises");
  if (claims.objective) compare("the objective", *claims.objective, value, faults);
  if (!claims.terms) return;
  std::vector<GroupTotal> terms;
  for (const double own : term_values(problem, solution)) {
    terms.push_back({objective->terms[terms.size()].measure.name, own});
  }
  check_named(*claims.terms, terms, "terms", faults,
              [&](const GroupTotal& claimed, const GroupTotal& actual) {
                compare("the term " + io::in_quotes(actual.name), claimed.total, actual.total,
                        faults);
              });
}

}  // namespace

std::vector<std::string> warnings_of(const Config& config) {
  return config.algorithm ? api::settings_of(*config.algorithm).warnings
                          : std::vector<std::string>();
}

Verdict check_result(const Config& config, const std::string& path) {
  std::vector<std::string> changed;
  return check_result(config, path, changed);
}

Verdict check_result(const Config& config, const std::string& path,
                     std::vector<std::string>& changed) {
  const Problem& problem = *config.problem;
  const SolverOptions& options = config.options;
  const std::optional<double> violation = factor_at(config.algorithm->violation(), options.epsilon);
  const api::Claims claims = api::claims_in(io::read_file(path, {}, {}, io::Content::result), path,
                                            config, api::formats_of(config));
  changed = api::changes_between(claims.table_hashes, api::table_hashes_of(config), config);

  if (!claims.has_solution) {
    return {.faults = faults_without_solution(config, claims),
            .reward = -std::numeric_limits<double>::infinity()};
  }

  Faults faults;
  const Solution solution = api::claimed_solution(problem, claims, faults);
  if (!faults.empty()) return {.faults = std::move(faults)};
  const std::optional<double> allowed = allowed_violation(claims, violation, faults);
  for (std::string& fault : faults_of(problem, solution, allowed.value_or(1))) {
    faults.push_back(std::move(fault));
  }
  check_item_columns(problem, solution, claims, faults);
  const double reward = signed_value(*problem.reward, solution.items);
  if (claims.reward) compare("the reward", *claims.reward, reward, faults);
  check_uses(problem, solution, claims, faults);
  if (!claims.conflict.empty()) faults.emplace_back("it has a solution, but names a conflict");
  const bool uses_violation = allowed && !faults_of(problem, solution).empty();
  const model::Model model(problem);
  const double value = model.objective(run::in_table_order(solution));
  check_objective(problem, solution, claims, -value, faults);
  api::check_certificate(claims,
                         {.reward = value,
                          .minimises = model.minimises(),
                          .wanted_gap = claims.wanted_gap.value_or(options.gap),
                          .uses_violation = uses_violation},
                         faults);
  return {.faults = std::move(faults), .reward = value, .violation = allowed};
}

}  // namespace normpack
