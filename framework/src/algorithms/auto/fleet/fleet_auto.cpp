#include "algorithms/auto/fleet/fleet_auto.hpp"

#include <algorithm>
#include <functional>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "algorithms/auto/fleet/bound/fleet_tree.hpp"
#include "algorithms/auto/fleet/scheduling/fluid_start.hpp"
#include "algorithms/auto/fleet/search/plans.hpp"
#include "algorithms/auto/fleet/search/solution_search.hpp"
#include "algorithms/exact/exact.hpp"
#include "run/time_left.hpp"
#include "search/memory.hpp"

namespace normpack {
namespace {

// A tree over the rows so far, which starts again when cuts are added. Teammates find different
// cuts, so they share a tree only if it needs none.
class CutTree {
 public:
  CutTree(Run& run, const FleetModel& model, CutKind kind, Teammate* teammate)
      : run_(&run),
        model_(&model),
        kind_(kind),
        rows_(run, model),
        sharer_(rows_.unmodelled().empty() ? teammate : nullptr),
        teammate_(teammate) {
    if (model.shares_menu()) start_from_fluid(run, model, rows_, kind);
  }

  [[nodiscard]] const LoadRows& rows() const { return rows_; }
  // Only while a guide from the last step holds.
  [[nodiscard]] const PricedFleet& fleet() const { return *fleet_; }
  [[nodiscard]] bool is_near_root() const { return !tree_ || tree_->is_near_root(); }
  [[nodiscard]] bool finished() const { return tree_ && tree_->finished(); }
  [[nodiscard]] std::uint64_t work() const { return earlier_work_ + (tree_ ? tree_->work() : 0); }

  // Returns a guide, unless the node is closed.
  std::optional<Guide> step() {
    if (!tree_) plant();
    fleet_->threads = threads_of(teammate_);
    std::optional<Guide> guide;
    was_idle_ =
        !tree_->step([&](const auto& relaxation, const auto& subproblem, const Descent& descent) {
          guide = guide_from(relaxation, subproblem, descent, run_->stop());
        });
    if (kind_ == CutKind::valid) run_->tighten_bound(tree_->bound());
    return guide;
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
    fleet_ = std::make_unique<PricedFleet>(*model_, rows_.rows());
    tree_ =
        std::make_unique<FleetTree>(*run_, *fleet_,
                                    model_->shares_menu() ? fluid_prices(*fleet_, run_->stop())
                                                          : first_prices(*fleet_, run_->reward()),
                                    sharer_);
  }

  Run* run_;
  const FleetModel* model_;
  CutKind kind_;
  LoadRows rows_;
  Teammate* sharer_;
  const Teammate* teammate_;
  std::unique_ptr<PricedFleet> fleet_;
  std::unique_ptr<FleetTree> tree_;
  std::uint64_t earlier_work_ = 0;
  int starts_ = 0;
  bool was_idle_ = false;
};

// With a shared menu, the relaxation is a table of the offers by the distinct speeds.
std::size_t relaxation_bytes(const FleetModel& model) {
  if (!model.shares_menu() || model.machine_count() == 0) return 0;
  std::vector<double> speeds(model.machine_count());
  for (Index machine = 0; machine < speeds.size(); ++machine)
    speeds[machine] = model.speed(machine);
  std::ranges::sort(speeds);
  const std::size_t more_speeds = speeds.size() - std::ranges::unique(speeds).size() - 1;
  constexpr std::size_t cell_bytes = 16;
  return more_speeds * model.offer_count() * cell_bytes;
}

bool needs_estimates(const LoadRows& rows) {
  return std::ranges::any_of(rows.unmodelled(), [](const NormLimit& part) {
    return part.norm->is_true_norm() && !has_tight_cuts(*part.norm);
  });
}

// Shares the work between the bound and the solutions. A norm that shows only its yes/no test gets
// a second tree, on estimates, to guide the solutions.
class FleetSearch {
 public:
  FleetSearch(Run& run, const FleetModel& model, Teammate* teammate)
      : certain_(run, model, CutKind::valid, teammate), solutions_(run, model) {
    if (run.stop().requested() || !needs_estimates(certain_.rows())) return;
    estimated_ = std::make_unique<CutTree>(run, model, CutKind::estimated, nullptr);
  }

  [[nodiscard]] bool finished() const { return certain_.finished(); }
  [[nodiscard]] std::uint64_t work() const {
    return certain_.work() + (estimated_ ? estimated_->work() : 0) + solutions_.work();
  }

  void step() {
    if (solutions_.has_guide() && solutions_.work() < owed_to_solutions_) {
      CutTree& tree = guiding();
      tree.step_aside();
      if (tree.add_cuts(solutions_.step(tree.rows(), tree.fleet()))) solutions_.forget_guides();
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
    std::optional<Guide> guide = tree.step();
    owed_to_solutions_ += (tree.work() - work_before) * (tree.is_near_root() ? 1 : 2);
    if (tree.was_idle()) owed_to_solutions_ = solutions_.work() + 1;
    if (!guide) return;
    const bool has_cut = tree.add_cuts(guide->loads);
    if (&tree != &guiding()) return;
    if (has_cut) {
      solutions_.forget_guides();
    } else {
      solutions_.suggest(std::move(*guide));
    }
  }

  CutTree certain_;
  std::unique_ptr<CutTree> estimated_;
  SolutionSearch solutions_;
  std::uint64_t owed_to_solutions_ = 0;
};

void search_fleet(Run& run, const FleetModel& model, std::uint64_t most_work, Teammate* teammate) {
  FleetSearch search(run, model, teammate);
  if (!run.done() && relaxation_bytes(model) > run.stop().memory_limit / 2) {
    note_memory(run, "the search ended at its first packing");
    return;
  }
  // Where bounds are weak or many plans tie, trying them all ends sooner than the tree does.
  for (std::uint64_t next_try = 10'000'000;
       !search.finished() && !run.done() && search.work() <= most_work;) {
    const std::uint64_t work_before = search.work();
    search.step();
    run.add_work(search.work() - work_before);
    if (teammate != nullptr) teammate->call_helpers();
    catch_up(teammate);
    if (search.work() < next_try || search.work() > most_work / 2) continue;
    enumerate_few_jobs(run, search.work());
    next_try = 3 * search.work();
  }
}

}  // namespace

void tighten_fleet(Run& run, std::uint64_t most_work, Teammate* teammate) {
  const FleetModel model(run);
  if (model.offer_count() == 0 || must_drop_everything(run)) return;
  if (!model.shares_menu()) {
    offer_trimmed(run, model, take_in_order(model, densest_picks(model), run.stop()));
  }
  const std::size_t bytes = std::max(300 * model.offer_count(), 2 * relaxation_bytes(model));
  // The first node of a large tree is long, so all threads work inside it.
  const bool is_large = !model.shares_menu() && model.offer_count() >= 50'000;
  share_work(run, teammate,
             {.bytes = bytes, .leader_borrows_threads = is_large, .waits_for_a_call = is_large},
             [&](Run& own, Teammate* each) { search_fleet(own, model, most_work, each); });
}

}  // namespace normpack
