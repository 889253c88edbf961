#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <span>
#include <unordered_map>
#include <unordered_set>
#include <utility>

#include "api/config/warnings.hpp"
#include "api/conflict/diagnose.hpp"
#include "api/results/claimed_solution.hpp"
#include "api/results/claims.hpp"
#include "io/files/read_file.hpp"
#include "io/table/csv.hpp"
#include "io/text/wording.hpp"
#include "normpack/problem.hpp"
#include "normpack/result_files.hpp"
#include "normpack/signed_rewards.hpp"
#include "run/part_uses.hpp"

namespace normpack {
namespace {

using Faults = std::vector<std::string>;

constexpr double rounding = 1e-12;

// Integers must be equal, however large they are.
bool agree(double one, double other) {
  if (one == other) return true;  // infinite ones too
  const bool are_integers = one == std::floor(one) && other == std::floor(other);
  return std::abs(one - other) <=
         (are_integers ? 0 : rounding * std::min(std::abs(one), std::abs(other)));
}

bool at_most(double value, double limit) { return value <= limit || agree(value, limit); }

void compare(const std::string& what, double claimed, double actual, Faults& faults) {
  if (agree(claimed, actual)) return;
  faults.push_back(fmt::format("{} is given as {}, but it is {}", what, claimed, actual));
}

void check_item_columns(const Problem& problem, const Solution& solution, const api::Claims& claims,
                        Faults& faults) {
  if (!claims.table) return;
  const Table& table = *claims.table;
  const auto check = [&](const std::string& column, std::span<const double> actual) {
    if (!Table::Data::of(table)->find_optional(column)) return;
    const std::vector<double> claimed = table.numbers(column);
    for (std::size_t i = 0; i < claimed.size(); ++i) {
      const Index item = solution.items[i];
      if (claimed[i] == actual[item]) continue;
      compare(fmt::format("the {} of {}", column, io::in_quotes(problem.ids[item])), claimed[i],
              actual[item], faults);
    }
  };
  for (const ResourceSizes& resource : resource_sizes(problem))
    check(resource.name, resource.sizes);
  if (problem.reward->capability<ItemRewards>() != nullptr) {
    check("reward", signed_rewards_of(*problem.reward));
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
  if (claims.reward || claims.gap || (claims_proof && claims.upper_bound)) {
    faults.emplace_back("it has no solution, but gives a reward, a gap or a bound");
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

void check_status(const std::string& status, double gap, double wanted_gap, Faults& faults) {
  std::vector<std::string> names;
  for (const Status known : {Status::optimal, Status::within_gap, Status::finished,
                             Status::time_limit, Status::work_limit, Status::interrupted}) {
    names.emplace_back(name_of(known));
  }
  if (std::ranges::count(names, status) == 0) {
    faults.push_back("the status is " + io::in_quotes(status) + ", expected one of " +
                     io::listed(names));
  }
  if ((status == name_of(Status::optimal) && gap > 0) ||
      (status == name_of(Status::within_gap) && gap > wanted_gap + rounding)) {
    faults.push_back(fmt::format("the status is {}, but the gap is {}", status, gap));
  }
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

// `uses_violation` says that the solution is past a limit, as a bicriteria result may be.
void check_certificate(const api::Claims& claims, double reward, double wanted_gap,
                       bool uses_violation, Faults& faults) {
  if (uses_violation && claims.status == name_of(Status::optimal)) {
    faults.emplace_back("the status is optimal, but the solution exceeds a limit");
  }
  if (claims.guarantee && claims.guarantee->factor < 1) {
    faults.push_back(fmt::format("the factor {} is below 1", claims.guarantee->factor));
  }
  const bool claims_proof = claims.guarantee && claims.guarantee->proved;
  if (!claims.upper_bound) {
    if (claims.gap || claims_proof || claims.status) {
      faults.emplace_back("a status, gap or proved guarantee needs an upper_bound");
    }
    return;
  }
  const double bound = *claims.upper_bound;
  if (!uses_violation && !at_most(reward, bound)) {
    faults.push_back(fmt::format("the upper bound {} is below the reward {}", bound, reward));
  }
  const double gap = at_most(bound, reward) ? 0 : gap_between(reward, bound);
  if (claims.gap && std::abs(*claims.gap - gap) > 2 * rounding) {
    faults.push_back(fmt::format("the gap is given as {}, but it is {}", *claims.gap, gap));
  }
  if (claims.status) check_status(*claims.status, gap, wanted_gap, faults);
  if (claims_proof && !at_most(bound, claims.guarantee->factor * reward)) {
    faults.push_back(fmt::format("the factor {} is given as proved, but the bound {} is above {}",
                                 claims.guarantee->factor, bound,
                                 claims.guarantee->factor * reward));
  }
}

}  // namespace

std::vector<std::string> warnings_of(const Config& config) {
  return config.algorithm ? api::warnings_of(*config.algorithm) : std::vector<std::string>();
}

Verdict check_result(const Config& config, const std::string& path) {
  const Problem& problem = *config.problem;
  const SolverOptions& options = config.options;
  const std::optional<double> violation = factor_at(config.algorithm->violation(), options.epsilon);
  const api::Claims claims =
      api::claims_in(io::read_file(path, {}, {}, io::Content::result), path, problem.fleet.get());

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
  check_certificate(claims, reward, claims.wanted_gap.value_or(options.gap), uses_violation,
                    faults);
  return {.faults = std::move(faults), .reward = reward, .violation = allowed};
}

}  // namespace normpack
