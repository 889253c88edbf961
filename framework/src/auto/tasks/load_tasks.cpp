// The tasks that minimise loads, or the machines in use, where jobs may go anywhere.
#include <algorithm>
#include <cmath>
#include <numeric>
#include <optional>
#include <set>
#include <tuple>
#include <utility>

#include "auto/minimum/limit_bisection.hpp"
#include "auto/minimum/loads/configuration_lp.hpp"
#include "auto/minimum/loads/overload_search.hpp"
#include "auto/minimum/lower_bound.hpp"
#include "auto/tasks/portfolio.hpp"
#include "base/indices.hpp"

namespace normpack::automatic {
namespace {

void offer_placement(Run& run, std::vector<Index> machine_of) {
  run.add_work(effort::offer_work_per_item * machine_of.size());
  run.offer({base::indices_below(machine_of.size()), std::move(machine_of)});
}

// By job.
std::vector<Index> placement_in(const Solution& solution) {
  std::vector<Index> machine_of(solution.items.size());
  for (std::size_t k = 0; k < machine_of.size(); ++k)
    machine_of[solution.items[k]] = solution.machines[k];
  return machine_of;
}

bool has_related_machines(Context& context) {
  return context.presolved->minimum && context.presolved->minimum->related;
}

std::uint64_t place_largest_first(Context& context) {
  const RelatedMachines& machines = *context.presolved->minimum->related;
  offer_placement(context.run(), machines.largest_first());
  raise_lower_bound(context.run(), machines.lower_bound(*context.presolved->model));
  return (200 * machines.sizes.size()) + (1000 * machines.speeds.size());
}

// It keeps its own placement, unless another task has found a better one.
class ExchangeTask final : public Task {
 public:
  explicit ExchangeTask(Context& context)
      : machines_(context.presolved->minimum->related.get()),
        random_(context.run().options().seed),
        bound_(machines_->lower_bound(*context.presolved->model)) {}

  [[nodiscard]] double share() const override {
    return work() - work_at_gain_ > 4 * (work_at_gain_ + 10 * step_work()) ? 0.1 : 2;
  }

 private:
  [[nodiscard]] std::uint64_t step_work() const {
    return effort::least_exchange_work + (effort::exchange_work_per_job * machines_->sizes.size());
  }

  Outcome step(Run& run) override {
    if (!exchanges_ || run.reward() > reward_) {
      exchanges_.emplace(*machines_, run::has_incumbent(run) ? placement_in(run.best())
                                                             : machines_->largest_first());
    }
    const double before = run.reward();
    run.add_work(exchanges_->search(step_work(), random_, run.stop()));
    offer_placement(run, exchanges_->machine_of());
    raise_lower_bound(run, bound_);
    reward_ = run.reward();
    if (reward_ > before) work_at_gain_ = work();
    return Outcome::worked;
  }

  const RelatedMachines* machines_;
  base::QuickRandom random_;
  double bound_;
  std::optional<PairExchanges> exchanges_;
  double reward_ = 0;  // the run's, after the last step
  std::uint64_t work_at_gain_ = 0;
};

bool counts_bins(Context& context) {
  return context.presolved->minimum && context.presolved->minimum->bin_costs;
}

bool has_bins(Context& context) {
  return counts_bins(context) ||
         (context.presolved->minimum && context.presolved->minimum->is_makespan_in_bins);
}

// With a makespan, as they must be for an objective of at most `limit`.
std::optional<Bins> bins_within(const Context& context, double limit) {
  const Presolved& presolved = *context.presolved;
  const model::Model& model = *presolved.model;
  context.run().add_work(100 *
                         (model.problem->sizes.size() + model.problem->fleet->machines.size()) *
                         model.vectors.size());
  if (presolved.minimum->bin_costs) return Bins::of(model, *presolved.domains);
  const auto& term = *std::ranges::max_element(model.minimised, {}, &model::ObjectiveTerm::weight);
  const model::VectorBudget budget = term.limited_to(limit / term.weight);
  return Bins::of(model, *presolved.domains, &budget);
}

// Those with the most room for their cost first.
std::vector<Index> bins_by_merit(const Bins& bins, std::span<const double> costs) {
  std::vector<Index> order = base::indices_below(bins.bin_count());
  std::ranges::sort(order, {}, [&](Index bin) {
    const double volume = bins.volume(bins.room_of(bin));
    return std::tuple(volume > 0 ? costs[bin] / volume : HUGE_VAL, -volume, bin);
  });
  return order;
}

std::uint64_t pack_first_fit(Context& context) {
  const std::optional<std::vector<double>>& costs = context.presolved->minimum->bin_costs;
  const std::optional<Bins> bins = bins_within(context, 0);
  if (!costs || !bins) return 0;
  offer_placement(context.run(), bins->first_fit(bins_by_merit(*bins, *costs)));
  raise_lower_bound(context.run(), bins->volume_bound(*costs));
  return 1000 * bins->sizes.size();
}

// Aims at the next better objective: with one bin emptied, or under a lower makespan.
class OverloadTask final : public Task {
 public:
  explicit OverloadTask(Context& context)
      : context_(&context), random_(context.run().options().seed) {}

  [[nodiscard]] bool is_ready() const override {
    return counts_bins(*context_) || run::has_incumbent(context_->run());
  }
  [[nodiscard]] double share() const override { return 2; }

 private:
  // All that cost nothing, and those in use but the one that holds least for its cost, with noise.
  [[nodiscard]] std::vector<Index> fewer_bins(const Bins& bins, std::span<const double> costs,
                                              std::span<const Index> bin_of) {
    std::vector<double> held(bins.bin_count(), -1);
    for (Index job = 0; job < bin_of.size(); ++job)
      held[bin_of[job]] = std::max(0.0, held[bin_of[job]]) + bins.volume(bins.size_of(job));
    std::vector<Index> active;
    std::pair<double, Index> emptied{HUGE_VAL, 0};
    for (Index bin = 0; bin < held.size(); ++bin) {
      if (held[bin] >= 0 || costs[bin] == 0) active.push_back(bin);
      if (held[bin] >= 0 && costs[bin] > 0)
        emptied = std::min(emptied, {held[bin] / costs[bin] * (1 + random_.fraction()), bin});
    }
    std::erase(active, emptied.second);
    // A cheaper one may take its place.
    const Index spare = random_.below(held.size());
    if (active.empty() ||
        (held[spare] < 0 && costs[spare] > 0 && costs[spare] < costs[emptied.second]))
      active.push_back(spare);
    return active;
  }

  void aim(Run& run) {
    const bool has_incumbent = run::has_incumbent(run);
    const double next = has_incumbent ? run::objective_values(run).below(objective_in(run)) : 0;
    std::optional<Bins> bins =
        bins_within(*context_, std::min(next, std::lerp(next, lower_bound_in(run), leap_)));
    search_.reset();
    if (!bins) return;
    std::vector<Index> active = base::indices_below(bins->bin_count());
    const std::vector<Index> bin_of =
        has_incumbent ? placement_in(run.best()) : bins->first_fit(active);
    if (const auto& costs = context_->presolved->minimum->bin_costs; costs && has_incumbent)
      active = fewer_bins(*bins, *costs, bin_of);
    search_.emplace(std::move(*bins), std::move(active), bin_of);
    reward_ = run.reward();
    work_at_aim_ = work();
  }

  Outcome step(Run& run) override {
    const std::uint64_t step_work =
        effort::least_overload_work + (effort::overload_work_per_job * run.problem().sizes.size());
    const bool is_stuck = work() - work_at_aim_ >
                          std::min(effort::overload_patience, (10 * step_work) + (work() / 4));
    if (is_stuck) leap_ /= 4;
    if (!search_ || run.reward() != reward_ || is_stuck) aim(run);
    if (search_ && search_->search(run, step_work, random_)) {
      offer_placement(run, search_->bin_of());
      search_.reset();
      leap_ = std::min(0.25, (2 * leap_) + 0.01);
    }
    return Outcome::worked;
  }

  Context* context_;
  base::QuickRandom random_;
  std::optional<OverloadSearch> search_;
  double reward_ = 0;  // the run's, when it took aim
  std::uint64_t work_at_aim_ = 0;
  double leap_ = 0.1;  // the share of the gap by which it lowers a makespan
};

bool suits_configurations(Context& context) {
  if (!has_bins(context) || context.presolved->oracles.lp == nullptr || context.worker->is_helper())
    return false;
  const Run& run = context.run();
  const std::optional<Bins> bins = bins_within(context, std::min(objective_in(run), 1e300));
  if (!bins) return false;
  std::vector<Index> used = run.best().machines;
  std::ranges::sort(used);
  const auto in_use = static_cast<std::size_t>(std::ranges::unique(used).begin() - used.begin());
  return ConfigurationLp::suits(*bins, in_use > 0 ? in_use : bins->bin_count());
}

// For a makespan, it bisects for the highest limit at which the LP shows that the jobs do not fit.
class ConfigurationTask final : public Task {
 public:
  explicit ConfigurationTask(Context& context) : context_(&context) {}

  [[nodiscard]] bool is_ready() const override {
    return !is_finished_ && (counts_bins(*context_) || run::has_incumbent(context_->run()));
  }
  [[nodiscard]] double share() const override { return 1.5; }
  [[nodiscard]] std::uint64_t delay() const override { return effort::configuration_delay; }

 private:
  void start(Run& run) {
    const model::ObjectiveValues& values = run::objective_values(run);
    if (!counts_bins(*context_)) {
      const double lowest = lower_bound_in(run);
      const double highest = values.below(std::min(fitting_, objective_in(run)));
      is_finished_ =
          highest < lowest ||
          highest - lowest < (values.below(highest) < highest * (1 - 1e-9) ? -1 : 1e-4 * highest);
      limit_ = std::min(highest, values.round_up(std::midpoint(lowest, highest)));
    }
    std::optional<Bins> bins = is_finished_ ? std::nullopt : bins_within(*context_, limit_);
    is_finished_ = !bins;
    if (!bins) return;
    std::vector<double> volumes;
    volumes.reserve(bins->bin_count());
    for (Index bin = 0; bin < bins->bin_count(); ++bin)
      volumes.push_back(bins->volume(bins->room_of(bin)));
    const std::vector<double> costs = context_->presolved->minimum->bin_costs.value_or(volumes);
    lp_.emplace(run, *context_->presolved->oracles.lp, std::move(*bins), costs, known_);
    lp_->add_packing(placement_in(run.best()));
  }

  Outcome step(Run& run) override {
    if (!lp_) start(run);
    if (!lp_) return Outcome::worked;
    lp_->iterate();
    if (counts_bins(*context_)) {
      raise_lower_bound(run, lp_->bound());
      is_finished_ = lp_->finished() || lp_->estimate() <= lower_bound_in(run) * (1 + 1e-9);
    } else if (lp_->bound() == HUGE_VAL) {
      // The bins have rooms for a little more than the limit.
      raise_lower_bound(run, limit_ + ((Budget{"", {}, limit_}.tolerant_limit() - limit_) * 0.8));
      if (lower_bound_in(run) <= limit_ * (1 - 1e-12) || limit_ == 0) is_finished_ = true;
      lp_.reset();
    } else if (lp_->finished() || lp_->estimate() < HUGE_VAL || limit_ < lower_bound_in(run)) {
      if (limit_ >= lower_bound_in(run)) fitting_ = limit_;
      lp_.reset();
    }
    return Outcome::worked;
  }

  Context* context_;
  std::set<ConfigurationLp::Configuration> known_;
  std::optional<ConfigurationLp> lp_;
  double limit_ = 0;
  double fitting_ = HUGE_VAL;  // the least limit that the LP could not refute
  bool is_finished_ = false;
};

}  // namespace

void add_load_tasks(Portfolio& tasks) {
  using enum Stage;
  tasks.insert(
      tasks.end(),
      {{"largest_first", direct, has_related_machines, make_task<PlainTask<place_largest_first>>},
       {"first_fit", direct, counts_bins, make_task<PlainTask<pack_first_fit>>},
       {"pair_exchanges", search, has_related_machines, make_task<ExchangeTask>},
       {"overload_search", search, has_bins, make_task<OverloadTask>},
       {"configuration_lp", search, suits_configurations, make_task<ConfigurationTask>}});
}

}  // namespace normpack::automatic
