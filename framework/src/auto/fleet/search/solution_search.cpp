#include "auto/fleet/search/solution_search.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "auto/effort.hpp"
#include "auto/fleet/scheduling/packing.hpp"
#include "auto/fleet/search/dive.hpp"
#include "auto/fleet/search/fleet_annealing.hpp"
#include "auto/fleet/search/plans.hpp"

namespace normpack::automatic {
namespace {

constexpr double full_heat = 1;

}  // namespace

SolutionSearch::SolutionSearch(Run& run, const FleetModel& model)
    : run_(&run), model_(&model), random_(run.options().seed) {}

void SolutionSearch::suggest(FractionalSolution fractional) {
  latest_ = std::make_shared<const FractionalSolution>(std::move(fractional));
}

void SolutionSearch::forget_fractional_solutions() {
  latest_.reset();
  best_.reset();
}

Plan SolutionSearch::anneal_once(const LoadRows& rows) {
  if (!best_ || ++turns_ % 3 == 0) return start_afresh(rows, *latest_);
  return improve(rows, *best_, model_->plan(run_->best()),
                 0.3 * std::pow(4, (2 * random_.fraction()) - 1));
}

// A dive takes about as long as ten of its descents at full size.
std::size_t SolutionSearch::affordable_dive_steps() const {
  if (!best_ || (model_->shares_job_list() && latest_->subproblem.thresholds.empty())) return 0;
  const std::uint64_t steps = (2 * work()) / (1 + (10 * latest_->step_work));
  constexpr std::uint64_t fewest = effort::least_dive_steps;
  return steps < fewest ? 0 : std::min<std::uint64_t>(steps, fewest * (2 + (dives_ / 2)));
}

Plan SolutionSearch::dive(const LoadRows& rows, const FleetDual& fleet) {
  const std::size_t steps = affordable_dive_steps();
  run_->count("dives");
  const bool swaps = model_->most_used() < model_->machine_count() && dives_ % 4 != 0;
  ++dives_;
  Dive dive(*run_, fleet, swaps ? *best_ : *latest_,
            swaps ? std::min<std::size_t>(steps, 60) : steps, random_);
  if (swaps) dive.swap_a_site(best_->open);
  const std::optional<FractionalSolution> fractional = dive.fix_sites_and_thresholds();
  if (!fractional || (swaps && fractional->bound <= best_->bound)) {
    dive_work_ += dive.work();
    return {};
  }
  const Plan start = model_->shares_job_list() ? Plan() : dive.fix_jobs();
  dive_work_ += dive.work();
  return model_->shares_job_list() ? start_afresh(rows, *fractional)
                                   : improve(rows, *fractional, start, 0.1);
}

Plan SolutionSearch::start_afresh(const LoadRows& rows, const FractionalSolution& fractional) {
  if (!model_->shares_job_list()) return improve(rows, fractional, fractional.rounded, full_heat);
  annealing_work_ += packing_work(*model_);
  return improve(rows, fractional, pack_for_loads(*run_, *model_, fractional.loads, turns_),
                 full_heat);
}

Plan SolutionSearch::improve(const LoadRows& rows, const FractionalSolution& fractional, Plan start,
                             double heat) {
  const std::uint64_t least_work = effort::annealing_work_per_job * model_->supplies().size();
  Cooling cooling{.work = std::max<std::uint64_t>(least_work, annealing_work_ / 4),
                  .seed = random_.below(1U << 31U),
                  .breadth = std::pow(4, random_.fraction()),
                  .heat = heat,
                  .holds_thresholds = heat == full_heat};
  const double before = run_->reward();
  offer_repaired(*run_, *model_, start);
  cooling.tests_moves = std::ranges::any_of(rows.unmodelled(), [](const presolve::NormLimit& part) {
    return !part.norm->is_true_norm();
  });
  if (cooling.tests_moves) start = repaired(*run_, *model_, std::move(start));
  std::erase_if(
      start, [&](Pick pick) { return !std::ranges::binary_search(fractional.open, pick.machine); });

  Plan found = anneal(*run_, *model_, rows.rows(), fractional, start, cooling);
  offer_repaired(*run_, *model_, found);
  annealing_work_ += cooling.work + (100 * model_->pair_count());
  if (run_->reward() > before || !best_)
    best_ = std::make_shared<const FractionalSolution>(fractional);
  return found;
}

}  // namespace normpack::automatic
