#include "run/binding.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <limits>
#include <map>
#include <memory>
#include <optional>
#include <unordered_map>
#include <utility>

#include "base/indices.hpp"
#include "model/valuing_time.hpp"
#include "normpack/cost_total.hpp"
#include "normpack/problem.hpp"
#include "normpack/reward_shapes.hpp"
#include "run/entry_totals.hpp"
#include "run/part_uses.hpp"

namespace normpack::run {
namespace {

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

  bool adds(Index item) { return !state_ || state_->gain(item) > 0; }

  void note_if_smaller(Index item, std::optional<double>& smallest) {
    if (smallest && problem_->sizes[item] >= *smallest) return;
    if (adds(item)) smallest = problem_->sizes[item];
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

// By machine. A selection has just one.
std::vector<bool> open_machines(const Problem& problem, const Solution& solution) {
  std::vector<bool> is_open(problem.fleet ? problem.fleet->machines.size() : 1);
  for (const Index machine : solution.machines) is_open[machine] = true;
  for (const Index machine : kept_open_of(problem)) is_open[machine] = true;
  return is_open;
}

Demand demand_of_jobs(const Problem& problem, const Solution& solution) {
  GainTest gains(problem, solution);
  const Fleet& fleet = *problem.fleet;
  const FleetUse use = fleet_use(problem, solution);
  std::vector<bool> is_left_out(fleet.job_ids.size());
  for (const Index job : use.left_out) is_left_out[job] = true;
  const std::vector<bool> is_open = open_machines(problem, solution);
  const bool may_open = std::cmp_less(std::ranges::count(is_open, true), fleet.most_used);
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
    if (!is_open[i] && !may_open) continue;
    rises.push_back({use.loads[i], use.loads[i] + (*smallest / fleet.machines[i].speed)});
  }
  return {.exists = exists, .least_rises = least_of(std::move(rises), fleet.machines.size())};
}

// The choices that could join a solution and would add to its reward.
class LeftOut {
 public:
  using RisesByPart = std::map<std::uint64_t, std::vector<Rise>>;

  LeftOut(const Problem& problem, const Solution& solution)
      : fleet_(problem.fleet.get()),
        solution_(&solution),
        gains_(problem, solution),
        kept_open_(kept_open_of(problem)) {
    is_taken_.resize(fleet_ != nullptr ? fleet_->job_ids.size() : problem.sizes.size());
    for (const Index item : solution.items) is_taken_[job_of(item)] = true;
    const std::vector<bool> is_used = open_machines(problem, solution);
    const bool may_open =
        fleet_ == nullptr || std::cmp_less(std::ranges::count(is_used, true), fleet_->most_used);
    for (Index i = 0; i < is_used.size(); ++i) {
      if (is_used[i] || may_open) machines_.push_back(i);
    }
  }

  // Only of the choices that the view counts. Of very many pairs, it takes a sample of machines.
  RisesByPart rises_in(const View& view) {
    EntryTotals totals(view, fleet_, kept_open_);
    totals.add(*solution_);
    const bool has_options = fleet_ != nullptr && !fleet_->takes_any_job;
    std::vector<Index> items;
    if (!has_options) items = smallest_of_each_kind(view, base::indices_below(is_taken_.size()));
    constexpr std::size_t most_pairs = 250'000;
    const std::size_t stride = 1 + (items.size() * machines_.size() / most_pairs);
    RisesByPart rises;
    for (std::size_t k = 0; k < machines_.size(); k += stride) {
      const Index machine = machines_[k];
      if (has_options) items = smallest_of_each_kind(view, fleet_->machines[machine].options);
      for (const Index item : items) {
        const Rise rise = totals.rise(item, machine);
        if (rise.to > rise.from) rises[view.part_of(item, machine)].push_back(rise);
      }
    }
    return rises;
  }

 private:
  [[nodiscard]] Index job_of(Index item) const {
    return fleet_ != nullptr ? fleet_->job_of(item) : item;
  }

  // Items of one part and group differ only in their size.
  std::vector<Index> smallest_of_each_kind(const View& view, std::span<const Index> items) {
    const auto size_of = [&](Index item) {
      if (view.over != View::Over::used) return view.sizes[item];
      return view.counts.empty() || view.counts[item] ? 1.0 : 0.0;
    };
    std::unordered_map<std::uint64_t, std::size_t> places;
    std::vector<Index> smallest;
    for (const Index item : items) {
      if (is_taken_[job_of(item)] || size_of(item) == 0) continue;
      const std::uint64_t part = view.item_parts.empty() ? 0 : view.item_parts[item];
      const std::uint64_t kind =
          (part << 32U) | (view.item_groups.empty() ? 0 : view.item_groups[item]);
      if (const auto known = places.find(kind); known != places.end()) {
        Index& held = smallest[known->second];
        if (size_of(item) < size_of(held) && gains_.adds(item)) held = item;
      } else if (gains_.adds(item)) {
        places.emplace(kind, smallest.size());
        smallest.push_back(item);
      }
    }
    return smallest;
  }

  const Fleet* fleet_;
  const Solution* solution_;
  GainTest gains_;
  std::vector<Index> kept_open_;
  std::vector<bool> is_taken_;   // by job
  std::vector<Index> machines_;  // that may take another
};

bool admits_rise(const Budget& budget, Entries before, const Rise& rise) {
  if (std::isinf(rise.to)) return false;
  std::vector<double> entries(before.begin(), before.end());
  // The entry may have been summed in another order.
  const auto old = std::ranges::lower_bound(entries, rise.from * (1 + 1e-14), std::greater{});
  if (rise.from > 0 && old != entries.end()) entries.erase(old);
  entries.insert(std::ranges::lower_bound(entries, rise.to, std::greater{}), rise.to);
  return budget.admits(entries);
}

// By its cost where it has one, since a gauge is close to 1 long before its total is spent.
bool is_nearly_full(const Budget& budget, double used, Entries entries) {
  constexpr double nearly = 0.99;
  const auto* costs = budget.norm->capability<CostTotal>();
  if (costs == nullptr || costs->total() == 0 || budget.limit == 0 || std::isinf(used)) {
    return used >= nearly * budget.limit;
  }
  return costs->summed_cost(entries, budget.limit) >= nearly * costs->total();
}

bool keeps_out(const Budget& budget, double used, Entries entries, const Demand& demand) {
  if (!demand.exists || std::isinf(budget.limit)) return false;
  const auto has_room = [&](const Rise& rise) { return admits_rise(budget, entries, rise); };
  return is_nearly_full(budget, used, entries) ||
         (!demand.least_rises.empty() && std::ranges::none_of(demand.least_rises, has_room));
}

bool any_part_keeps_out(const Budget& budget, std::span<const View::Part> parts,
                        std::span<const PartUse> uses, const LeftOut::RisesByPart& rises) {
  std::unordered_map<std::uint64_t, double> used;
  for (const PartUse& use : uses) used[use.number] = use.used;
  return std::ranges::any_of(rises, [&](const auto& in_part) {
    const auto& [part, own] = in_part;
    const Entries entries = entries_in(parts, part);
    return keeps_out(budget_in(budget, part), used[part], entries,
                     {.exists = true, .least_rises = least_of(own, entries.size())});
  });
}

// Calls `visit(budget, parts)`. Neighbours that see the same share the work.
void for_each_budget(const Problem& problem, const Solution& solution, const auto& visit) {
  std::optional<const View*> last;
  std::vector<View::Part> parts;
  for (const Budget& budget : problem.budgets) {
    const BudgetView* own = view_of(budget);
    const View* view = own != nullptr ? own->view.get() : nullptr;
    if (std::exchange(last, view) != view) parts = parts_seen(problem, budget, solution);
    visit(budget, parts);
  }
}

}  // namespace

std::vector<BudgetUse> budget_uses(const Problem& problem, const Solution& solution) {
  const auto is_plain = [](const Budget& budget) { return view_of(budget) == nullptr; };
  Demand demand;
  if (std::ranges::any_of(problem.budgets, is_plain)) {
    demand = problem.fleet ? demand_of_jobs(problem, solution) : demand_of_items(problem, solution);
  }
  std::optional<LeftOut> left_out;
  std::vector<BudgetUse> uses;
  for_each_budget(problem, solution, [&](const Budget& budget, std::span<const View::Part> parts) {
    const std::vector<PartUse> by_part = part_uses(budget, parts);
    BudgetUse& use =
        uses.emplace_back(BudgetUse{budget.name, by_part.front().used, by_part.front().limit});
    if (is_plain(budget)) {
      use.binds = keeps_out(budget, use.used, parts.front().entries, demand);
    } else if (is_limited(budget)) {
      if (!left_out) left_out.emplace(problem, solution);
      use.binds =
          any_part_keeps_out(budget, parts, by_part, left_out->rises_in(*view_of(budget)->view));
    }
  });
  return uses;
}

std::vector<BudgetUse> bare_uses(const Problem& problem, const Solution& solution) {
  std::vector<BudgetUse> uses;
  for_each_budget(problem, solution, [&](const Budget& budget, std::span<const View::Part> parts) {
    try {
      const PartUse tightest = part_uses(budget, parts).front();
      uses.push_back({budget.name, tightest.used, tightest.limit});
    } catch (...) {
      uses.push_back({budget.name, std::numeric_limits<double>::quiet_NaN(), budget.limit});
    }
  });
  return uses;
}

}  // namespace normpack::run
