#include "auto/submodular/submodular_fleet.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "auto/auto.hpp"
#include "auto/submodular/additive_steps.hpp"
#include "auto/submodular/overlaps.hpp"
#include "base/indices.hpp"
#include "base/quick_random.hpp"
#include "kernels/multipliers/bundle.hpp"
#include "mip/exact/exact.hpp"
#include "model/scaled_sum_or_max.hpp"
#include "parallel/worker.hpp"
#include "presolve/selection/candidates.hpp"

namespace normpack::automatic {
namespace {

// With jobs that go anywhere: chooses them as one knapsack, as large as the machines can fill, and
// then packs them.
class PooledSearch {
 public:
  PooledSearch(Run& run, std::uint64_t work) : run_(&run) {
    const Problem& problem = run.problem();
    const AdditiveAnswer fullest = solve_additive(run, problem.sizes, work);
    double filled = 0;
    for (const Index job : fullest.solution.items) filled += problem.sizes[job];
    most_size_ = fullest.bound * (1 + 1e-12);
    filled_size_ = filled;
  }

  void step(std::uint64_t work) {
    // The bound needs the most that could fit, and solutions what is known to.
    const bool is_bound = rounds_++ % 3 == 0;
    Problem pooled = run_->problem();
    pooled.fleet.reset();
    pooled.budgets = {{.name = "size",
                       .norm = std::make_shared<model::ScaledSumOrMax>(1, true),
                       .limit = is_bound ? most_size_ : filled_size_}};
    SolverOptions options = run_->options();
    options.seed += rounds_;
    Run part(*run_, pooled, options);
    part.offer({.items = run_->best().items});
    solve_automatically(part, work);
    if (is_bound) run_->tighten_bound(part.upper_bound());
    if (part.reward() <= run_->reward() || run_->stop().requested()) return;
    std::vector<double> gains = gains_in_turn(*run_, part.best().items);
    // The gains of other jobs overstate what a swap would bring, so those only fill in.
    std::vector<double> rewards = gains;
    for (double& reward : rewards) reward /= 4;
    for (const Index job : part.best().items) rewards[job] = gains[job];
    solve_additive(*run_, std::move(rewards), work / 4);
  }

 private:
  Run* run_;
  double most_size_ = 0;
  double filled_size_ = 0;
  std::uint64_t rounds_ = 0;
};

// Lowers the bound of the additive problem in which the reward's overlaps are priced.
class OverlapSearch {
 public:
  OverlapSearch(Run& run, const SumOfTerms& terms, const std::vector<Index>& items)
      : run_(&run),
        alone_(presolve::rewards_alone_in(run)),
        overlaps_(terms, items, items.size()),
        bundle_(overlaps_.first_multipliers()) {}

  void step(std::uint64_t work) {
    std::vector<double> rewards(alone_.size());
    overlaps_.add_charges(bundle_.point(), rewards);
    for (std::size_t item = 0; item < rewards.size(); ++item) {
      rewards[item] = std::max(0.0, (alone_[item] * (1 + 1e-11)) - rewards[item]);
    }
    const AdditiveAnswer answer = solve_additive(*run_, rewards, work);
    std::vector<double> subgradient(overlaps_.count());
    double value = overlaps_.dual_constant(bundle_.point(), answer.solution.items, subgradient);
    run_->tighten_bound((value + answer.bound) * (1 + 1e-11));
    for (const Index item : answer.solution.items) value += rewards[item];
    const double hoped_drop = std::max(value - run_->reward(), 1e-3 * run_->upper_bound()) / 2;
    bundle_.observe(value, std::move(subgradient), hoped_drop);
  }

 private:
  Run* run_;
  std::vector<double> alone_;
  Overlaps overlaps_;
  kernels::Bundle bundle_;
};

// Forgets some of the best solution's jobs, and solves for the gains over the rest.
void regrow(Run& run, base::QuickRandom& random, std::uint64_t work) {
  std::vector<Index> kept = run.best().items;
  const double most = std::max(6.0, 0.3 * static_cast<double>(kept.size()));
  for (auto left = static_cast<std::size_t>(std::pow(most, random.fraction()));
       left > 0 && !kept.empty(); --left) {
    std::swap(kept[random.below(kept.size())], kept.back());
    kept.pop_back();
  }
  const Solution grown = solve_additive(run, gains_in_turn(run, kept), work).solution;
  solve_additive(run, gains_in_turn(run, grown.items), work);
}

}  // namespace

void tighten_submodular_fleet(parallel::Worker& worker, std::uint64_t most_work) {
  Run& run = worker.run();
  const Problem& problem = run.problem();
  constexpr std::uint64_t first_enumeration = 400'000'000;
  mip::enumerate_few_jobs(run, std::min(most_work, first_enumeration));
  if (run.done()) return;
  const std::uint64_t additive_work = 100'000 + (3000 * problem.sizes.size());
  base::QuickRandom random(run.options().seed);
  regrow(run, random, 0);
  worker.catch_up();
  if (run.done()) return;
  std::optional<PooledSearch> pooled;
  std::optional<OverlapSearch> priced;
  if (problem.fleet->takes_any_job)
    pooled.emplace(run, std::min(most_work / 4, 50 * additive_work));
  if (run.done()) return;
  if (const auto* terms = problem.reward->capability<SumOfTerms>()) {
    priced.emplace(run, *terms, base::indices_below(problem.sizes.size()));
  }

  std::uint64_t enumerated = first_enumeration;
  // An additive problem's first bound takes about ten times the work that it is given.
  for (std::uint64_t spent = 0, round = 20 * additive_work; spent < most_work && !run.done();
       round += round / 4) {
    if (pooled) pooled->step(4 * round);
    for (std::uint64_t work = 0; work < round && !run.done(); work += 20 * additive_work) {
      worker.catch_up();
      if (priced) priced->step(additive_work);
      regrow(run, random, additive_work);
    }
    if (!priced) bound_by_gains(run, round);
    spent += (pooled ? 6 : 2) * round;
    // With no tree, only an enumeration is sure to end.
    if (spent > enumerated && spent < most_work / 4) {
      enumerated = 3 * spent;
      mip::enumerate_few_jobs(run, enumerated);
    }
  }
}

}  // namespace normpack::automatic
