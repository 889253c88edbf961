#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <span>
#include <unordered_map>
#include <unordered_set>
#include <utility>

#include "api/results/claimed_solution.hpp"
#include "api/results/claims.hpp"
#include "io/files/read_file.hpp"
#include "io/text/wording.hpp"
#include "normpack/problem.hpp"
#include "normpack/result_files.hpp"

namespace normpack {
namespace {

using Faults = std::vector<std::string>;

constexpr double rounding = 1e-12;

// Integers must be equal, however large they are.
bool agree(double one, double other) {
  const bool are_integers = one == std::floor(one) && other == std::floor(other);
  return std::abs(one - other) <= (are_integers ? 0 : rounding * std::min(one, other));
}

bool at_most(double value, double limit) { return value <= limit || agree(value, limit); }

void compare(const std::string& what, double claimed, double actual, Faults& faults) {
  if (agree(claimed, actual)) return;
  faults.push_back(fmt::format("{} is given as {}, but it is {}", what, claimed, actual));
}

void check_item_columns(const Problem& problem, const Solution& solution, const api::Claims& claims,
                        Faults& faults) {
  const auto check = [&](const char* column, std::span<const double> claimed,
                         std::span<const double> actual) {
    for (std::size_t i = 0; i < claimed.size(); ++i) {
      const Index item = solution.items[i];
      if (claimed[i] == actual[item]) continue;
      compare(fmt::format("the {} of {}", column, io::in_quotes(problem.ids[item])), claimed[i],
              actual[item], faults);
    }
  };
  check("size", claims.item_sizes, problem.sizes);
  if (const auto* additive = problem.reward->capability<ItemRewards>()) {
    check("reward", claims.item_rewards, additive->item_rewards());
  }
}

void check_machines(const Fleet& fleet, const FleetUse& use,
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

void check_budgets(const Problem& problem, const Solution& solution,
                   const std::vector<BudgetUse>& uses, Faults& faults) {
  if (uses.size() != problem.budgets.size()) {
    faults.push_back(fmt::format("the result has {} budgets, but the config has {}", uses.size(),
                                 problem.budgets.size()));
    return;
  }
  const std::vector<double> entries = entries_of(problem, solution);
  for (std::size_t i = 0; i < uses.size(); ++i) {
    const Budget& budget = problem.budgets[i];
    const std::string name = "budget " + io::in_quotes(budget.name);
    if (uses[i].name != budget.name)
      faults.push_back(name + " is named " + io::in_quotes(uses[i].name));
    if (uses[i].limit != budget.limit) {
      faults.push_back(fmt::format(
          "the limit of {} is given as {}, but it is {}; pass check any --set that solve had", name,
          uses[i].limit, budget.limit));
    }
    if (std::isnan(uses[i].used)) continue;
    compare("the use of " + name, uses[i].used, norm_value(*budget.norm, entries), faults);
  }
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
  const double gap = at_most(bound, reward) ? 0 : (bound - reward) / bound;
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

Verdict check_result(const Config& config, const std::string& path) {
  const Problem& problem = *config.problem;
  const SolverOptions& options = config.options;
  const std::optional<double> violation = factor_at(config.algorithm->violation(), options.epsilon);
  const api::Claims claims =
      api::claims_in(io::read_file(path, {}, {}, io::Content::result), path, problem.fleet.get());

  Faults faults;
  const Solution solution = api::claimed_solution(problem, claims, faults);
  if (!faults.empty()) return {.faults = std::move(faults)};
  const std::optional<double> allowed = allowed_violation(claims, violation, faults);
  for (std::string& fault : faults_of(problem, solution, allowed.value_or(1))) {
    faults.push_back(std::move(fault));
  }
  check_item_columns(problem, solution, claims, faults);
  if (problem.fleet) {
    const FleetUse use = fleet_use(problem, solution);
    if (claims.machines) check_machines(*problem.fleet, use, *claims.machines, faults);
    if (claims.left_out) check_left_out(*problem.fleet, use, *claims.left_out, faults);
  }

  const double reward = problem.reward->value(solution.items);
  if (claims.reward) compare("the reward", *claims.reward, reward, faults);
  if (claims.budgets) check_budgets(problem, solution, *claims.budgets, faults);
  const bool uses_violation = allowed && !faults_of(problem, solution).empty();
  check_certificate(claims, reward, claims.wanted_gap.value_or(options.gap), uses_violation,
                    faults);
  return {.faults = std::move(faults), .reward = reward, .violation = allowed};
}

}  // namespace normpack
