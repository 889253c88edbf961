#include "run/first_solution.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <memory>
#include <span>
#include <utility>

#include "base/bisection.hpp"
#include "base/indices.hpp"
#include "run/entry_totals.hpp"
#include "run/run_model.hpp"

namespace normpack::run {
namespace {

struct Member {
  Index item = 0;
  Index machine = 0;
  double reward = 0;  // alone
  double weight = 0;  // what it adds to an entry, summed over the budgets in shares of their limits
};
using Members = std::vector<Member>;

Solution solution_of(const Problem& problem, std::span<const Member> members) {
  Solution solution;
  for (const Member& member : members) {
    solution.items.push_back(member.item);
    if (problem.fleet) solution.machines.push_back(member.machine);
  }
  return solution;
}

// Calls `visit(vector)` for each that a budget sees.
void for_each_vector(const model::Model& model, const auto& visit) {
  for (Index vector = 0; vector < model.vectors.size(); ++vector) {
    if (std::ranges::count(model.budgets, vector, &model::VectorBudget::vector) > 0) visit(vector);
  }
}

// Those that earn something, densest first.
Members members_of(const model::Model& model, const Solution& given) {
  const Problem& problem = *model.problem;
  Members members;
  for (std::size_t k = 0; k < given.items.size(); ++k) {
    Member member{.item = given.items[k], .machine = machine_at(given, k)};
    member.reward = problem.reward->value({&member.item, 1});
    if (member.reward > 0) members.push_back(member);
  }
  for (const model::VectorBudget& budget : model.budgets) {
    const View& view = model.vectors[budget.vector];
    const EntryTotals bases(view, problem.fleet.get());
    for (Member& member : members) {
      const auto [from, to] = bases.rise(member.item, member.machine);
      const double limit = budget.in_part(view.part_of(member.item, member.machine)).limit;
      if (to > from) member.weight += std::isinf(to) ? to : (to - from) / limit;
    }
  }
  std::ranges::sort(members, {}, [](const Member& member) {
    return std::pair(member.weight / member.reward, member.item);
  });
  return members;
}

bool vector_admits(Run& run, Index vector, std::uint64_t part, Entries entries) {
  run.count("norm_calls");
  if (!entries.empty() && std::isinf(entries.front())) return false;
  return std::ranges::all_of(model_of(run).budgets, [&](const model::VectorBudget& budget) {
    return budget.vector != vector || budget.in_part(part).admits(entries);
  });
}

void close_poorest_machines(const Fleet& fleet, Members& members) {
  std::vector<double> earned(fleet.machines.size());
  for (const Member& member : members) earned[member.machine] += member.reward;
  std::vector<Index> order = base::indices_below(earned.size());
  std::ranges::sort(order, {}, [&](Index machine) { return std::pair(-earned[machine], machine); });
  for (std::size_t k = fleet.most_used; k < order.size(); ++k) earned[order[k]] = 0;
  std::erase_if(members, [&](const Member& member) { return earned[member.machine] == 0; });
}

// One greedy pass enforces the systems, and the budgets on each entry alone.
Members sifted(Run& run, const Members& members) {
  const model::Model& model = model_of(run);
  const Problem& problem = run.problem();
  std::vector<std::unique_ptr<SystemState>> states(problem.fleet ? problem.fleet->machines.size()
                                                                 : 1);
  std::map<Index, EntryTotals> totals;
  for_each_vector(model, [&](Index vector) {
    totals.try_emplace(vector, model.vectors[vector], problem.fleet.get());
  });
  Members kept;
  for (std::size_t k = 0; k < members.size(); ++k) {
    if (k % 256 == 255 && run.stop().requested()) break;
    const Member& member = members[k];
    const auto has_room = [&](const auto& seen) {
      const double entry = seen.second.rise(member.item, member.machine).to;
      const std::uint64_t part = model.vectors[seen.first].part_of(member.item, member.machine);
      return vector_admits(run, seen.first, part, {&entry, 1});
    };
    if (!std::ranges::all_of(totals, has_room)) continue;
    const auto& system =
        problem.fleet ? problem.fleet->machines[member.machine].system : problem.system;
    if (system) {
      std::unique_ptr<SystemState>& state = states[member.machine];
      if (!state) state = make_state(*system);
      const Index place =
          problem.fleet ? problem.fleet->options[member.item].position : member.item;
      if (!state->can_add(place)) continue;
      state->add(place);
    }
    for (auto& [vector, entries] : totals) entries.add(member.item, member.machine);
    kept.push_back(member);
  }
  return kept;
}

// Takes the longest run of members that fits, skips the next, and goes on at most `skips` times.
Members longest_runs(const Run& run, std::span<const Member> rest, std::size_t skips,
                     const auto& fits) {
  Members kept;
  const auto fit_too = [&](std::size_t count) {
    Members tried = kept;
    tried.insert(tried.end(), rest.begin(), rest.first(count).end());
    return fits(tried);
  };
  const auto is_cancelled = [&] { return run.stop().cancelled(); };
  for (; skips > 0 && !rest.empty(); --skips) {
    const std::size_t fitting = base::longest_fitting(rest.size(), fit_too, is_cancelled);
    kept.insert(kept.end(), rest.begin(), rest.first(fitting).end());
    rest = rest.subspan(std::min(rest.size(), fitting + 1));
    if (is_cancelled()) break;
  }
  return kept;
}

// Drops members only from the parts that are over a limit, and only those that add to them.
void keep_within(Run& run, Index vector, Members& members) {
  const Problem& problem = run.problem();
  const View& view = model_of(run).vectors[vector];
  std::map<std::uint64_t, Members> by_part;
  for (const Member& member : members) {
    if (view.size_of(member.item, member.machine) == 0) continue;
    by_part[view.part_of(member.item, member.machine)].push_back(member);
  }
  const std::size_t machines = problem.fleet ? problem.fleet->machines.size() : 0;
  const std::size_t skips = 1 + (50'000 / (1 + members.size() + machines));
  EntryTotals totals(view, problem.fleet.get());
  std::vector<bool> is_dropped(problem.sizes.size());
  for (const auto& [number, own] : by_part) {
    const auto fits = [&, part = number](const Members& tried) {
      const Solution solution = solution_of(problem, tried);
      if (!view.has_parts()) {
        return vector_admits(run, vector, part, view.entries(problem.fleet.get(), solution));
      }
      totals.clear();
      totals.add(solution);
      std::vector<double> entries;
      for (const auto& entry : totals.entries_in(part)) entries.push_back(entry.first);
      return vector_admits(run, vector, part, entries);
    };
    if (fits(own)) continue;
    for (const Member& member : own) is_dropped[member.item] = true;
    for (const Member& kept : longest_runs(run, own, skips, fits)) is_dropped[kept.item] = false;
  }
  std::erase_if(members, [&](const Member& member) { return is_dropped[member.item]; });
}

}  // namespace

void offer_first_solution(Run& run, const Solution& given, bool is_for_named_algorithm) {
  const Problem& problem = run.problem();
  std::optional<GuessOrigin> origin;
  if (is_for_named_algorithm) origin = {.source = "the start", .branch = "no guess did better"};
  if (!run.offer(given, origin)) {
    Members members = members_of(model_of(run), given);
    if (problem.fleet) close_poorest_machines(*problem.fleet, members);
    members = sifted(run, members);
    for_each_vector(model_of(run), [&](Index vector) { keep_within(run, vector, members); });
    run.offer(solution_of(problem, members), origin);
  }
  run.count("start_kept", run.best().items.size());
  run.count("start_dropped", given.items.size() - run.best().items.size());
}

}  // namespace normpack::run
