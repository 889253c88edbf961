// The tasks that minimise norms of the choices' own costs: by sites, or by flows.
#include <algorithm>

#include "auto/minimum/flow_tree.hpp"
#include "auto/minimum/location/center_search.hpp"
#include "auto/minimum/location/site_assignment.hpp"
#include "auto/minimum/location/site_tree.hpp"
#include "auto/minimum/lower_bound.hpp"
#include "auto/tasks/portfolio.hpp"

namespace normpack::automatic {
namespace {

const Sites& sites_of(const Context& context) { return *context.presolved->minimum->sites; }

bool has_sites(Context& context) {
  return context.presolved->minimum && context.presolved->minimum->sites;
}

bool is_center(Context& context) {
  return has_sites(context) && CenterSearch::serves(sites_of(context));
}

bool needs_site_tree(Context& context) { return has_sites(context) && !is_center(context); }

bool suits_site_swaps(Context& context) {
  return needs_site_tree(context) && sites_of(context).resources.empty();
}

// First for the sum of the costs, and then at the thresholds of each solution while it improves.
std::uint64_t open_first_sites(Context& context) {
  Run& run = context.run();
  const Sites& sites = sites_of(context);
  base::QuickRandom random(run.options().seed);
  SiteSwaps swaps(run, sites);
  std::vector<double> costs = sites.chords.ranks();
  swaps.set_costs(costs);
  swaps.start_from(sites.open_in(run.best()));
  swaps.descend(random);
  if (!sites.resources.empty()) {
    assign_to_sites(run, sites, costs, swaps.is_open(), {});
    return 0;
  }
  for (double before = HUGE_VAL;
       objective_in(run) < before * (1 - 1e-3) && !sites.chords.is_linear() && !run.done();) {
    before = objective_in(run);
    swaps.set_costs(sites.chords.around(run.best().items, 1).costs);
    swaps.start_from(sites.open_in(run.best()));
    swaps.descend(random);
    run.add_work(2 * sites.chords.work());
  }
  return 0;
}

// Variable neighbourhood search: some random swaps and a descent, at thresholds near the
// incumbent's.
class SiteSwapTask final : public Task {
 public:
  explicit SiteSwapTask(Context& context)
      : sites_(&sites_of(context)),
        swaps_(context.run(), *sites_),
        random_(context.run().options().seed) {}

  [[nodiscard]] double share() const override { return effort::site_swap_share; }

 private:
  Outcome step(Run& run) override {
    constexpr int rounds = 8;
    constexpr std::size_t most_swaps = 12;
    if (work() == 0 || !sites_->chords.is_linear()) {
      swaps_.set_costs(
          sites_->chords.around(run.best().items, 1.1 - (0.25 * random_.fraction())).costs);
      run.add_work(2 * sites_->chords.work());
    }
    std::vector<bool> best = sites_->open_in(run.best());
    double least = HUGE_VAL;
    for (int round = 0; round < rounds && !run.done(); ++round) {
      swaps_.start_from(best);
      for (std::size_t k = round == 0 ? 0 : 1 + random_.below(most_swaps); k > 0; --k)
        swaps_.perturb(random_);
      swaps_.descend(random_);
      if (swaps_.cost() > least) continue;
      least = swaps_.cost();
      best = swaps_.is_open();
    }
    return Outcome::worked;
  }

  const Sites* sites_;
  SiteSwaps swaps_;
  base::QuickRandom random_;
};

class SiteTreeTask final : public Task {
 public:
  explicit SiteTreeTask(Context& context)
      : tree_(*context.worker, sites_of(context)),
        is_exact_(context.presolved->minimum->has_exact_tree) {}

  [[nodiscard]] bool is_ready() const override { return !tree_.finished(); }
  [[nodiscard]] double share() const override { return effort::site_tree_share; }

 private:
  Outcome step(Run& /*run*/) override {
    const bool has_worked = tree_.step();
    if (is_exact_ && tree_.finished()) return Outcome::exhausted;
    return has_worked ? Outcome::worked : Outcome::starved;
  }

  SiteTree tree_;
  bool is_exact_;
};

class CenterTask final : public Task {
 public:
  explicit CenterTask(Context& context) : search_(context.run(), sites_of(context)) {}

 private:
  Outcome step(Run& /*run*/) override {
    search_.step();
    return Outcome::worked;
  }

  CenterSearch search_;
};

bool may_flow(Context& context) {
  return context.presolved->minimum && context.presolved->minimum->chords;
}

// If its solution is feasible, the counts are likely all there is, and the tree is worth growing.
std::uint64_t solve_first_flow(Context& context) {
  Run& run = context.run();
  Minimum& minimum = *context.presolved->minimum;
  if (!minimum.chords) return 0;
  const std::optional<LinearCosts> linear = minimum.chords->under({}, objective_in(run));
  const std::optional<FlowBound> found =
      linear ? bound_by_flow(run, *context.presolved->domains, *linear) : FlowBound{-HUGE_VAL};
  if (found) run.tighten_bound(found->bound);
  const std::uint64_t work = minimum.chords->work();
  if (!found || !found->is_feasible) minimum.chords.reset();
  return work;
}

class FlowTreeTask final : public Task {
 public:
  explicit FlowTreeTask(Context& context) {
    if (const std::optional<ChordCosts>& chords = context.presolved->minimum->chords) {
      tree_ = std::make_unique<FlowTree>(*context.worker, *chords, *context.presolved->domains);
    }
  }

  [[nodiscard]] bool is_ready() const override { return !tree_->finished(); }
  [[nodiscard]] double share() const override { return effort::site_tree_share; }

 private:
  Outcome step(Run& /*run*/) override { return tree_->step() ? Outcome::worked : Outcome::starved; }

  std::unique_ptr<FlowTree> tree_;
};

}  // namespace

void add_location_tasks(Portfolio& tasks) {
  using enum Stage;
  tasks.insert(tasks.end(),
               {{"first_sites", direct, has_sites, make_task<PlainTask<open_first_sites>>},
                {"first_flow", direct, may_flow, make_task<PlainTask<solve_first_flow>>},
                {"site_tree", search, needs_site_tree, make_task<SiteTreeTask>},
                {"site_swaps", search, suits_site_swaps, make_task<SiteSwapTask>},
                {"center_covers", search, is_center, make_task<CenterTask>},
                {"flow_tree", search, may_flow, make_task<FlowTreeTask>}});
}

}  // namespace normpack::automatic
