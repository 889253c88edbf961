#include "run/binding.hpp"

#include <algorithm>
#include <functional>
#include <memory>
#include <optional>
#include <utility>

#include "model/valuing_time.hpp"
#include "normpack/problem.hpp"
#include "normpack/reward_shapes.hpp"

namespace normpack::run {
namespace {

// What taking one more item does to the entries: one rises, or a new one rises from 0.
struct Rise {
  double from = 0;
  double to = 0;
};

// The rises of the items that were left out and would add to the reward. A budget that rejects the
// least of them rejects them all.
struct Demand {
  bool exists = false;
  std::vector<Rise> least_rises;
};

// Finds the smallest of some items that would add to a solution's reward. If the reward is slow to
// evaluate, every item is assumed to add.
class GainTest {
 public:
  GainTest(const Problem& problem, const Solution& solution) : problem_(&problem) {
    if (model::valuing_seconds(*problem.reward, solution.items.size()) > model::brief_seconds)
      return;
    state_ = make_state(*problem.reward);
    for (const Index item : solution.items) state_->add(item);
  }

  void note_if_smaller(Index item, std::optional<double>& smallest) {
    if (smallest && problem_->sizes[item] >= *smallest) return;
    if (!state_ || state_->gain(item) > 0) smallest = problem_->sizes[item];
  }

 private:
  const Problem* problem_;
  std::unique_ptr<RewardState> state_;
};

Demand demand_of_items(const Problem& problem, const Solution& solution) {
  GainTest gains(problem, solution);
  std::vector<bool> chosen(problem.sizes.size());
  for (const Index item : solution.items) chosen[item] = true;
  std::optional<double> smallest;
  for (Index item = 0; item < chosen.size(); ++item) {
    if (!chosen[item]) gains.note_if_smaller(item, smallest);
  }
  if (!smallest) return {};
  return {.exists = true, .least_rises = {{.from = 0, .to = *smallest}}};
}

// A rise that starts no lower and ends no higher than another leaves entrywise smaller loads. Each
// test costs a pass over the machines, so of the rest a huge fleet keeps an even sample.
std::vector<Rise> least_of(std::vector<Rise> rises, std::size_t machine_count) {
  std::ranges::sort(rises, {}, [](const Rise& rise) { return std::pair(rise.to, -rise.from); });
  std::vector<Rise> least;
  for (const Rise& rise : rises) {
    if (least.empty() || rise.from > least.back().from) least.push_back(rise);
  }
  constexpr std::size_t most_work = 1'000'000;
  const std::size_t stride = 1 + (least.size() * machine_count / most_work);
  rises.clear();
  for (std::size_t k = 0; k < least.size(); k += stride) rises.push_back(least[k]);
  return rises;
}

Demand demand_of_jobs(const Problem& problem, const Solution& solution) {
  GainTest gains(problem, solution);
  const Fleet& fleet = *problem.fleet;
  const FleetUse use = fleet_use(problem, solution);
  std::vector<bool> is_left_out(fleet.job_ids.size());
  for (const Index job : use.left_out) is_left_out[job] = true;
  const auto idle = static_cast<std::size_t>(std::ranges::count(use.counts, 0));
  const bool may_open = fleet.machines.size() - idle < fleet.most_used;
  std::optional<double> smallest_job;
  if (fleet.takes_any_job) {
    for (const Index job : use.left_out) gains.note_if_smaller(job, smallest_job);
  }

  bool exists = false;
  std::vector<Rise> rises;
  for (std::size_t i = 0; i < fleet.machines.size(); ++i) {
    std::optional<double> smallest = smallest_job;
    for (const Index item : fleet.machines[i].options) {
      if (is_left_out[fleet.job_of(item)]) gains.note_if_smaller(item, smallest);
    }
    if (!smallest) continue;
    exists = true;
    if (use.counts[i] == 0 && !may_open) continue;
    rises.push_back({use.loads[i], use.loads[i] + (*smallest / fleet.machines[i].speed)});
  }
  return {.exists = exists, .least_rises = least_of(std::move(rises), fleet.machines.size())};
}

bool admits_rise(const Budget& budget, std::vector<double> entries, const Rise& rise) {
  if (rise.from > 0) entries.erase(std::ranges::lower_bound(entries, rise.from, std::greater{}));
  entries.insert(std::ranges::lower_bound(entries, rise.to, std::greater{}), rise.to);
  return budget.admits(entries);
}

bool rejects(const Budget& budget, const std::vector<double>& entries, const Demand& demand) {
  return !demand.least_rises.empty() &&
         std::ranges::none_of(demand.least_rises,
                              [&](const Rise& rise) { return admits_rise(budget, entries, rise); });
}

}  // namespace

std::vector<BudgetUse> budget_uses(const Problem& problem, const Solution& solution) {
  const std::vector<double> entries = entries_of(problem, solution);
  const Demand demand =
      problem.fleet ? demand_of_jobs(problem, solution) : demand_of_items(problem, solution);

  constexpr double nearly_full = 0.99;
  std::vector<BudgetUse> uses;
  for (const Budget& budget : problem.budgets) {
    const double used = norm_value(*budget.norm, entries);
    const bool binds =
        demand.exists && (used >= nearly_full * budget.limit || rejects(budget, entries, demand));
    uses.push_back({.name = budget.name, .used = used, .limit = budget.limit, .binds = binds});
  }
  return uses;
}

}  // namespace normpack::run
