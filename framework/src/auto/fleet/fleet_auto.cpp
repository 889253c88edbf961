#include "auto/fleet/fleet_auto.hpp"

#include <algorithm>
#include <functional>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "auto/fleet/bound/fleet_tree.hpp"
#include "auto/fleet/scheduling/fluid_start.hpp"
#include "auto/fleet/search/plans.hpp"
#include "auto/fleet/search/solution_search.hpp"
#include "mip/exact/exact.hpp"
#include "run/memory.hpp"
#include "run/time_left.hpp"

namespace normpack::automatic {
namespace {

// A tree over the rows so far, which starts again when cuts are added. Workers find different
// cuts, so they share a tree only if it needs none.
class CutTree {
 public:
  CutTree(parallel::Worker& worker, const FleetModel& model, CutKind kind)
      : run_(&worker.run()),
        model_(&model),
        kind_(kind),
        rows_(*run_, model),
        serial_(*run_),
        worker_(&worker) {
    if (model.shares_job_list()) start_from_fluid(*run_, model, rows_, kind);
  }

  [[nodiscard]] const LoadRows& rows() const { return rows_; }
  // Only while a fractional solution from the last step holds.
  [[nodiscard]] const FleetDual& fleet() const { return *fleet_; }
  [[nodiscard]] bool is_near_root() const { return !tree_ || tree_->is_near_root(); }
  [[nodiscard]] bool finished() const { return tree_ && tree_->finished(); }
  [[nodiscard]] std::uint64_t work() const { return earlier_work_ + (tree_ ? tree_->work() : 0); }

  // Returns a fractional solution, unless the node is closed.
  std::optional<FractionalSolution> step() {
    if (!tree_) plant();
    fleet_->threads = worker_->threads();
    std::optional<FractionalSolution> fractional;
    was_idle_ =
        !tree_->step([&](const auto& relaxation, const auto& subproblem, const Descent& descent) {
          fractional = fractional_solution_of(relaxation, subproblem, descent, run_->stop());
        });
    if (kind_ == CutKind::valid) run_->tighten_bound(tree_->bound());
    return fractional;
  }

  [[nodiscard]] bool was_idle() const { return was_idle_; }
  void step_aside() {
    if (tree_) tree_->step_aside();
  }

  // Says whether there were any. Each start over must wait twice as long as the last.
  bool add_cuts(std::vector<double> loads) {
    constexpr int free_starts = 6;
    if (rows_.unmodelled().empty() || finished()) return false;
    if (starts_ > free_starts && work() < 2 * earlier_work_) return false;
    if (!rows_.add_cuts(*run_, model_->highest_loads(std::move(loads)), kind_, 3e-4)) return false;
    earlier_work_ = work();
    tree_.reset();
    return true;
  }

 private:
  void plant() {
    ++starts_;
    fleet_ = std::make_unique<FleetDual>(*model_, rows_.rows());
    tree_ = std::make_unique<FleetTree>(rows_.unmodelled().empty() ? *worker_ : serial_, *fleet_,
                                        model_->shares_job_list()
                                            ? fluid_multipliers(*fleet_, run_->stop())
                                            : first_multipliers(*fleet_, run_->reward()));
  }

  Run* run_;
  const FleetModel* model_;
  CutKind kind_;
  LoadRows rows_;
  parallel::Worker serial_;
  parallel::Worker* worker_;
  std::unique_ptr<FleetDual> fleet_;
  std::unique_ptr<FleetTree> tree_;
  std::uint64_t earlier_work_ = 0;
  int starts_ = 0;
  bool was_idle_ = false;
};

// With a shared job list, the relaxation is a table of the offers by the distinct speeds.
std::size_t relaxation_bytes(const FleetModel& model) {
  if (!model.shares_job_list() || model.machine_count() == 0) return 0;
  std::vector<double> speeds(model.machine_count());
  for (Index machine = 0; machine < speeds.size(); ++machine)
    speeds[machine] = model.speed(machine);
  std::ranges::sort(speeds);
  const std::size_t more_speeds = speeds.size() - std::ranges::unique(speeds).size() - 1;
  constexpr std::size_t cell_bytes = 16;
  return more_speeds * model.pair_count() * cell_bytes;
}

bool needs_estimates(const LoadRows& rows) {
  return std::ranges::any_of(rows.unmodelled(), [](const presolve::NormLimit& part) {
    return part.norm->is_true_norm() && !has_tight_cuts(*part.norm);
  });
}

// Shares the work between the bound and the solutions. A norm that shows only its yes/no test gets
// a second tree, on estimates, to fractional solution the solutions.
class FleetSearch {
 public:
  FleetSearch(parallel::Worker& worker, const FleetModel& model)
      : serial_(worker.run()),
        certain_(worker, model, CutKind::valid),
        solutions_(worker.run(), model) {
    if (worker.run().stop().requested() || !needs_estimates(certain_.rows())) return;
    estimated_ = std::make_unique<CutTree>(serial_, model, CutKind::estimated);
  }

  [[nodiscard]] bool finished() const { return certain_.finished(); }
  [[nodiscard]] std::uint64_t work() const {
    return certain_.work() + (estimated_ ? estimated_->work() : 0) + solutions_.work();
  }

  void step() {
    if (solutions_.has_fractional_solution() && solutions_.work() < owed_to_solutions_) {
      CutTree& tree = guiding();
      tree.step_aside();
      if (tree.add_cuts(solutions_.step(tree.rows(), tree.fleet())))
        solutions_.forget_fractional_solutions();
    } else if (estimated_ && !estimated_->finished() && estimated_->work() <= certain_.work()) {
      grow(*estimated_);
    } else {
      grow(certain_);
    }
  }

 private:
  CutTree& guiding() { return estimated_ ? *estimated_ : certain_; }

  void grow(CutTree& tree) {
    const std::uint64_t work_before = tree.work();
    std::optional<FractionalSolution> fractional = tree.step();
    owed_to_solutions_ += (tree.work() - work_before) * (tree.is_near_root() ? 1 : 2);
    if (tree.was_idle()) owed_to_solutions_ = solutions_.work() + 1;
    if (!fractional) return;
    const bool has_cut = tree.add_cuts(fractional->loads);
    if (&tree != &guiding()) return;
    if (has_cut) {
      solutions_.forget_fractional_solutions();
    } else {
      solutions_.suggest(std::move(*fractional));
    }
  }

  parallel::Worker serial_;
  CutTree certain_;
  std::unique_ptr<CutTree> estimated_;
  SolutionSearch solutions_;
  std::uint64_t owed_to_solutions_ = 0;
};

void search_fleet(parallel::Worker& worker, const FleetModel& model, std::uint64_t most_work) {
  Run& run = worker.run();
  FleetSearch search(worker, model);
  if (!run.done() && relaxation_bytes(model) > run.stop().memory_limit / 2) {
    run::note_memory(run, "the search ended at its first packing");
    return;
  }
  // Where bounds are weak or many plans tie, trying them all ends sooner than the tree does.
  for (std::uint64_t next_try = 10'000'000;
       !search.finished() && !run.done() && search.work() <= most_work;) {
    const std::uint64_t work_before = search.work();
    search.step();
    run.add_work(search.work() - work_before);
    worker.call_helpers();
    worker.catch_up();
    if (search.work() < next_try || search.work() > most_work / 2) continue;
    mip::enumerate_few_jobs(run, search.work());
    next_try = 3 * search.work();
  }
}

}  // namespace

void tighten_fleet(parallel::Worker& worker, std::uint64_t most_work) {
  Run& run = worker.run();
  const FleetModel model(run);
  if (model.pair_count() == 0 || run::should_abort(run)) return;
  if (!model.shares_job_list()) {
    offer_repaired(run, model, take_in_order(model, densest_picks(model), run.stop()));
  }
  const std::size_t bytes = std::max(300 * model.pair_count(), 2 * relaxation_bytes(model));
  // The first node of a large tree is long, so all threads work inside it.
  const bool is_large = !model.shares_job_list() && model.pair_count() >= 50'000;
  worker.with_helpers(
      {.bytes = bytes, .leader_borrows_threads = is_large, .waits_for_a_call = is_large},
      [&](parallel::Worker& each) { search_fleet(each, model, most_work); });
}

}  // namespace normpack::automatic
