// The tasks for a selection whose budgets are the rows of a multidimensional knapsack.
#include <algorithm>
#include <optional>
#include <utility>

#include "auto/mdkp/knapsack_node.hpp"
#include "auto/mdkp/monitors.hpp"
#include "auto/mdkp/threshold_search.hpp"
#include "auto/shared_nodes.hpp"
#include "auto/tasks/one_row.hpp"
#include "auto/tasks/portfolio.hpp"
#include "base/indices.hpp"
#include "kernels/mdkp/neighbourhoods.hpp"
#include "kernels/mdkp/tabu.hpp"

namespace normpack::automatic {
namespace {

namespace mdkp = kernels::mdkp;

KnapsackRows& rows_of(const Context& context) { return *context.presolved->knapsack; }

bool has_ordered_rows(Context& context) {
  return context.presolved->knapsack && !rows_of(context).is_linear();
}

bool has_linear_rows(Context& context) { return context.presolved->is_multidimensional_knapsack(); }

bool has_single_row(Context& context) {
  return has_linear_rows(context) && rows_of(context).rows.size() == 1;
}

bool is_relaxed(Context& context) { return has_linear_rows(context) && rows_of(context).instance; }

// Every worker would take the same steps.
bool has_blocks(Context& context) {
  return is_relaxed(context) && rows_of(context).blocks.blocks.size() > 1 &&
         !context.worker->is_helper();
}

std::uint64_t relax_rows(Context& context) {
  KnapsackRows& rows = rows_of(context);
  RunMonitor monitor(context.run(), rows);
  rows.instance = std::make_unique<mdkp::Instance>(rows.rewards, rows.rows);
  rows.relaxation = mdkp::relax(*rows.instance, monitor);
  mdkp::pack_greedily(rows.relaxation, monitor);
  context.run().tighten_bound(rows.relaxation.bound * rows.instance->unit());
  monitor.flush();
  if (!context.run().done()) rows.blocks = mdkp::find_blocks(*rows.instance);
  return rows.bytes();
}

std::uint64_t solve_single_row(Context& context) {
  const KnapsackRows& rows = rows_of(context);
  return solve_one_row(context, rows.items, rows.rewards, rows.rows[0].weights,
                       rows.rows[0].capacity);
}

// Takes the open node with the best bound, and searches below it depth first for a while.
class KnapsackTreeTask final : public Task {
 public:
  explicit KnapsackTreeTask(Context& context)
      : monitor_(context.run(), rows_of(context)),
        tree_(rows_of(context).relaxation, monitor_),
        open_(*context.worker, tree_number, root_of(rows_of(context))) {}

 private:
  static constexpr std::uint64_t tree_number = 0x6D646B70;

  static KnapsackNode root_of(const KnapsackRows& rows) {
    return {{.bound = rows.relaxation.bound * rows.instance->unit(),
             .free = base::indices_below(rows.items.size())}};
  }

  Outcome step(Run& run) override {
    const std::optional<KnapsackNode> node = open_.finished() ? std::nullopt : open_.next();
    if (node) {
      auto [open, closed_bound] =
          tree_.search(*node, effort::least_mdkp_dive + (work() / effort::mdkp_dives_per_doubling));
      open_.close(closed_bound);
      // Once memory is short the last is taken first, so that must be the deepest.
      for (; !open.empty(); open.pop_back()) open_.push({std::move(open.back())});
      monitor_.flush();
      open_.report_node_done();
      open_.step_aside();
    }
    run.tighten_bound(open_.bound());
    if (open_.finished()) return Outcome::exhausted;
    return node ? Outcome::worked : Outcome::starved;
  }

  GapMonitor monitor_;
  mdkp::BranchAndBound tree_;
  SharedNodes<KnapsackNode> open_;
};

class KnapsackBlocksTask final : public Task {
 public:
  explicit KnapsackBlocksTask(Context& context)
      : rows_(&rows_of(context)),
        monitor_(context.run(), *rows_),
        relaxation_(rows_->relaxation, rows_->blocks, context.run().reward_step()) {}

  [[nodiscard]] bool is_ready() const override { return !relaxation_.has_converged(); }
  [[nodiscard]] double share() const override { return effort::mdkp_block_share; }

 private:
  Outcome step(Run& run) override {
    const double bound = relaxation_.solve(rows_->columns(run.best()), monitor_);
    monitor_.flush();
    // With no step, two sums of the same rewards may differ in their last bits.
    const double error = run.reward_step() > 0 ? 0 : 2e-15 * run.reward();
    run.tighten_bound(bound <= run.reward() + error ? run.reward() : bound + error);
    return Outcome::worked;
  }

  const KnapsackRows* rows_;
  RunMonitor monitor_;
  mdkp::BlockRelaxation relaxation_;
};

// Runs a primal search again and again, for longer as it goes on. It gives way to the tree once it
// has found nothing for most of its work.
class KnapsackHeuristic : public Task {
 public:
  KnapsackHeuristic(Context& context, double share, std::uint64_t longest)
      : rows_(&rows_of(context)),
        monitor_(context.run(), *rows_),
        share_(share),
        longest_(longest) {}

  [[nodiscard]] double share() const final {
    const bool is_stale = work() > effort::mdkp_patience + (4 * work_at_improvement_);
    return is_stale ? share_ * effort::mdkp_stale_factor : share_;
  }

 private:
  virtual void search(const mdkp::Relaxation& relaxation, std::span<const Index> incumbent,
                      std::uint64_t most_work, mdkp::Monitor& monitor) = 0;

  Outcome step(Run& run) final {
    if (run.reward() > known_reward_) {
      known_reward_ = run.reward();
      incumbent_ = rows_->columns(run.best());
      work_at_improvement_ = work();
      monitor_.spend(50 * incumbent_.size());
    }
    search(rows_->relaxation, incumbent_,
           std::min(longest_, effort::least_mdkp_dive + (work() / 4)), monitor_);
    monitor_.flush();
    return Outcome::worked;
  }

  const KnapsackRows* rows_;
  RunMonitor monitor_;
  double share_;
  std::uint64_t longest_;
  double known_reward_ = 0;
  std::vector<Index> incumbent_;
  std::uint64_t work_at_improvement_ = 0;
};

// Starts from the incumbent or from the relaxation, at random. A free search drifts to one number
// of items, which need not be the best, so half of the runs keep to a number near the incumbent's.
class KnapsackTabuTask final : public KnapsackHeuristic {
 public:
  explicit KnapsackTabuTask(Context& context)
      : KnapsackHeuristic(context, effort::mdkp_tabu_share, effort::longest_mdkp_tabu),
        random_(context.run().options().seed) {}

 private:
  void search(const mdkp::Relaxation& relaxation, std::span<const Index> incumbent,
              std::uint64_t most_work, mdkp::Monitor& monitor) override {
    std::optional<std::size_t> count;
    if (random_.chance(0.5)) {
      const std::size_t raised = incumbent.size() + random_.below(3);
      count = raised - std::min<std::size_t>(raised, random_.below(3));
    }
    if (random_.chance(0.3)) incumbent = {};
    mdkp::search_with_tabu(relaxation, incumbent, count, most_work, random_, monitor);
  }

  base::QuickRandom random_;
};

class KnapsackNeighbourhoodTask final : public KnapsackHeuristic {
 public:
  explicit KnapsackNeighbourhoodTask(Context& context)
      : KnapsackHeuristic(context, effort::mdkp_neighbourhood_share,
                          effort::longest_mdkp_neighbourhood),
        neighbourhoods_(context.run().options().seed) {}

 private:
  void search(const mdkp::Relaxation& relaxation, std::span<const Index> incumbent,
              std::uint64_t most_work, mdkp::Monitor& monitor) override {
    neighbourhoods_.improve(relaxation, incumbent, most_work, monitor);
  }

  mdkp::NeighbourhoodSearch neighbourhoods_;
};

class KnapsackThresholdTask final : public Task {
 public:
  explicit KnapsackThresholdTask(Context& context) : search_(context.run(), rows_of(context)) {}

  [[nodiscard]] double share() const override { return effort::mdkp_threshold_share; }

 private:
  Outcome step(Run& /*run*/) override {
    search_.step();
    return Outcome::worked;
  }

  ThresholdSearch search_;
};

}  // namespace

void add_mdkp_tasks(Portfolio& tasks) {
  using enum Stage;
  tasks.insert(tasks.end(),
               {{"core_knapsack", start, has_single_row, make_task<PlainTask<solve_single_row>>},
                {"mdkp_relaxation", start, has_linear_rows, make_task<PlainTask<relax_rows>>},
                {"mdkp_tree", search, is_relaxed, make_task<KnapsackTreeTask>},
                {"mdkp_blocks", search, has_blocks, make_task<KnapsackBlocksTask>},
                {"mdkp_tabu", search, is_relaxed, make_task<KnapsackTabuTask>},
                {"mdkp_neighbourhoods", search, is_relaxed, make_task<KnapsackNeighbourhoodTask>},
                {"mdkp_thresholds", search, has_ordered_rows, make_task<KnapsackThresholdTask>}});
}

}  // namespace normpack::automatic
