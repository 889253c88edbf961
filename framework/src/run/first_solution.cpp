#include "run/first_solution.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <memory>
#include <set>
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

// Those that earn something or that a rule may need, densest first.
Members members_of(const model::Model& model, const Solution& given) {
  const Problem& problem = *model.problem;
  const bool has_rows = model.has_rows();
  Members members;
  for (std::size_t k = 0; k < given.items.size(); ++k) {
    Member member{.item = given.items[k], .machine = machine_at(given, k)};
    member.reward = problem.reward->value({&member.item, 1});
    if (member.reward > 0 || has_rows) members.push_back(member);
  }
  for (const model::VectorBudget& budget : model.budgets) {
    const View& view = model.vectors[budget.vector];
    const EntryTotals bases(view, problem.fleet.get(), model.kept_open);
    for (Member& member : members) {
      const auto [from, to] = bases.rise(member.item, member.machine);
      const double limit = budget.in_part(view.part_of(member.item, member.machine)).limit;
      if (to > from) member.weight += std::isinf(to) ? to : (to - from) / limit;
    }
  }
  std::ranges::sort(members, {}, [](const Member& member) {
    return std::pair(member.reward > 0 ? member.weight / member.reward : HUGE_VAL, member.item);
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

// Drops the choices that add to a broken row which allows nothing.
void drop_forbidden(const model::Model& model, const Solution& given, Members& members) {
  std::map<Index, Index> machine_of;
  for (const Member& member : members) machine_of[member.item] = member.machine;
  std::set<Index> forbidden;
  for (const NamedRule& rule : model.rules) {
    for (const auto& [number, part, total] : broken_rows(*rule.stated, given)) {
      const RuleRow& row = rule.stated->rows[number];
      const auto is_negative = [](const RuleRow::Term& term) { return term.coefficient < 0; };
      if (row.range_of(part).highest != 0 || std::ranges::any_of(row.terms, is_negative)) continue;
      for (const RuleRow::Term& term : row.terms) {
        const auto chosen = machine_of.find(term.item);
        if (chosen == machine_of.end() || row.part_of(chosen->second) != part) continue;
        if (row.amount(term, chosen->second) > 0) forbidden.insert(term.item);
      }
    }
  }
  std::erase_if(members, [&](const Member& member) { return forbidden.contains(member.item); });
}

void close_poorest_machines(const model::Model& model, Members& members) {
  const Fleet& fleet = *model.problem->fleet;
  std::vector<double> earned(fleet.machines.size(), -1);  // below any that holds a job
  for (const Member& member : members) {
    earned[member.machine] = std::max(0.0, earned[member.machine]) + member.reward;
  }
  for (const Index machine : model.kept_open) earned[machine] = HUGE_VAL;
  std::vector<Index> order = base::indices_below(earned.size());
  std::ranges::sort(order, {}, [&](Index machine) { return std::pair(-earned[machine], machine); });
  for (std::size_t k = fleet.most_used; k < order.size(); ++k) earned[order[k]] = -1;
  std::erase_if(members, [&](const Member& member) { return earned[member.machine] < 0; });
}

// One greedy pass enforces the systems, and the budgets on each entry alone.
Members sifted(Run& run, const Members& members) {
  const model::Model& model = model_of(run);
  const Problem& problem = run.problem();
  std::vector<std::unique_ptr<SystemState>> states(problem.fleet ? problem.fleet->machines.size()
                                                                 : 1);
  std::map<Index, EntryTotals> totals;
  for_each_vector(model, [&](Index vector) {
    totals.try_emplace(vector, model.vectors[vector], problem.fleet.get(), model.kept_open);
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
  EntryTotals totals(view, problem.fleet.get(), model_of(run).kept_open);
  std::vector<bool> is_dropped(problem.sizes.size());
  for (const auto& [number, own] : by_part) {
    const auto fits = [&, part = number](const Members& tried) {
      const Solution solution = solution_of(problem, tried);
      if (!view.has_parts()) {
        return vector_admits(run, vector, part, model_of(run).entries(vector, solution));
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

bool offer_part_of(Run& run, const Solution& given, const std::optional<GuessOrigin>& origin) {
  const model::Model& model = model_of(run);
  if (run.offer(given, origin)) return true;
  const bool is_no_better = !model.is_downward_closed() && model.faults(given, 1).empty();
  if (is_no_better) return true;
  Members members = members_of(model, given);
  drop_forbidden(model, given, members);
  if (model.problem->fleet) close_poorest_machines(model, members);
  members = sifted(run, members);
  for_each_vector(model, [&](Index vector) { keep_within(run, vector, members); });
  const Solution part = solution_of(*model.problem, members);
  return run.offer(part, origin) || (!part.items.empty() && model.faults_in_rules(part).empty());
}

}  // namespace normpack::run
