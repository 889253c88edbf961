#include "run/first_solution.hpp"

#include <algorithm>
#include <memory>
#include <span>
#include <utility>

#include "base/bisection.hpp"
#include "base/indices.hpp"

namespace normpack::run {
namespace {

struct Member {
  Index item = 0;
  Index machine = 0;
  double reward = 0;  // alone
  double entry = 0;   // what it adds to a norm's entry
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

// Those that earn something, densest first.
Members members_of(const Problem& problem, const Solution& given) {
  Members members;
  for (std::size_t k = 0; k < given.items.size(); ++k) {
    Member member{.item = given.items[k], .entry = problem.sizes[given.items[k]]};
    member.reward = problem.reward->value({&member.item, 1});
    if (problem.fleet) {
      member.machine = given.machines[k];
      member.entry /= problem.fleet->machines[member.machine].speed;
    }
    if (member.reward > 0) members.push_back(member);
  }
  std::ranges::sort(members, {}, [](const Member& member) {
    return std::pair(member.entry / member.reward, member.item);
  });
  return members;
}

void close_poorest_machines(const Fleet& fleet, Members& members) {
  std::vector<double> earned(fleet.machines.size());
  for (const Member& member : members) earned[member.machine] += member.reward;
  std::vector<Index> order = base::indices_below(earned.size());
  std::ranges::sort(order, {}, [&](Index machine) { return std::pair(-earned[machine], machine); });
  for (std::size_t k = fleet.most_used; k < order.size(); ++k) earned[order[k]] = 0;
  std::erase_if(members, [&](const Member& member) { return earned[member.machine] == 0; });
}

// One greedy pass enforces the systems, and the budgets on each size or load alone.
Members sifted(Run& run, const Members& members) {
  const Problem& problem = run.problem();
  const std::size_t places = problem.fleet ? problem.fleet->machines.size() : 1;
  std::vector<std::unique_ptr<SystemState>> states(places);
  std::vector<double> loads(places);
  Members kept;
  for (std::size_t k = 0; k < members.size(); ++k) {
    if (k % 256 == 255 && run.stop().requested()) break;
    const Member& member = members[k];
    const double entry = loads[member.machine] + member.entry;
    if (!run.admits({&entry, 1})) continue;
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
    if (problem.fleet) loads[member.machine] = entry;
    kept.push_back(member);
  }
  return kept;
}

// Takes the longest run of members that fits, skips the next, and goes on while that is cheap.
Members within_budgets(Run& run, std::span<const Member> rest) {
  const Problem& problem = run.problem();
  const std::size_t machines = problem.fleet ? problem.fleet->machines.size() : 0;
  std::size_t skips = 1 + (50'000 / (1 + rest.size() + machines));
  Members kept;
  const auto fit_too = [&](std::size_t count) {
    Members tried = kept;
    tried.insert(tried.end(), rest.begin(), rest.first(count).end());
    return run.admits(entries_of(problem, solution_of(problem, tried)));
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

}  // namespace

void offer_first_solution(Run& run, const Solution& given, bool is_for_named_algorithm) {
  const Problem& problem = run.problem();
  std::optional<GuessOrigin> origin;
  if (is_for_named_algorithm) origin = {.source = "the start", .branch = "no guess did better"};
  if (!run.offer(given, origin)) {
    Members members = members_of(problem, given);
    if (problem.fleet) close_poorest_machines(*problem.fleet, members);
    run.offer(solution_of(problem, within_budgets(run, sifted(run, members))), origin);
  }
  run.count("start_kept", run.best().items.size());
  run.count("start_dropped", given.items.size() - run.best().items.size());
}

}  // namespace normpack::run
