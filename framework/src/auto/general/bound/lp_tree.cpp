#include "auto/general/bound/lp_tree.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "auto/effort.hpp"

namespace normpack::automatic {

using kernels::Fixing;

LpTree::LpTree(parallel::Worker& worker, const LinearRelaxation& relaxation, const Columns& columns,
               LpNode root)
    : run_(&worker.run()),
      relaxation_(&relaxation),
      columns_(&columns),
      solver_(relaxation),
      open_(worker, relaxation.signature, std::move(root)) {}

bool LpTree::step() {
  std::optional<LpNode> node = open_.next();
  if (node) {
    work_on(std::move(*node));
    open_.report_node_done();
  }
  run_->tighten_bound(open_.bound());
  return node.has_value();
}

void LpTree::work_on(LpNode node) {
  if (run_->closes_gap(node.bound)) {
    open_.close(node.bound);
    return;
  }
  run_->count("nodes");
  const double bound_before = node.bound;
  const auto answer = solver_.solve(*run_, node);
  if (!answer) return;
  offer_rounded(node);
  if (run_->closes_gap(node.bound)) {
    open_.close(node.bound);
    return;
  }
  const double error_before = best_split(node).total_error;
  if (!run_->stop().requested()) fix_by_reduced_cost(node, *answer);
  const ProfileSplit split = best_split(node);
  const double gap = relaxation_->gap(node.bound, run_->reward());
  const bool has_narrowed = error_before - split.total_error > 0.2 * std::max(gap, error_before);
  if (has_narrowed || !answer->is_final || run_->stop().requested()) {
    is_slow_ = split.total_error == 0 && bound_before - node.bound < 0.02 * gap;
    open_.push(std::move(node));
  } else {
    branch(std::move(node), split);
  }
}

void LpTree::fix_by_reduced_cost(LpNode& node, const NodeSolver::Answer& answer) {
  const double slack = answer.bound - run_->cutoff();
  if (!std::isfinite(slack) || slack < 0) return;
  open_.close(run_->cutoff());
  const Penalties& penalties = answer.penalties;
  for (Index j = 0; j < relaxation_->binary_count; ++j) {
    if (node.fixings[j] != Fixing::free || penalties.losses[j] <= slack) continue;
    node.fixings[j] = Fixing::zero;
    if (penalties.is_taken[j]) fix_to_one(node, j);
  }
  for (std::size_t p = 0; p < relaxation_->profiles.size(); ++p) {
    run_->add_work(relaxation_->profiles[p].narrow(solver_.ranges_of(node, p), penalties, slack));
  }
}

void LpTree::fix_to_one(LpNode& node, Index column) const {
  if (column < columns_->count()) {
    for (const Index other : columns_->of_job(columns_->all[column].job)) {
      node.fixings[other] = Fixing::zero;
    }
  }
  node.fixings[column] = Fixing::one;
}

// At a leaf this is the node's only solution.
void LpTree::offer_rounded(const LpNode& node) {
  if (!columns_->are_choices()) return;
  Solution rounded;
  double most = 0;
  for (Index j = 0; j < columns_->count(); ++j) {
    if (node.fixings[j] == Fixing::zero) continue;
    if (node.fixings[j] == Fixing::free && node.point->values[j] <= 0.9) continue;
    const Columns::Column& column = columns_->all[j];
    rounded.items.push_back(column.item);
    if (run_->problem().fleet) rounded.machines.push_back(columns_->pools[column.pool].front());
    most += columns_->rewards[column.item] + (1e-9 * std::abs(columns_->rewards[column.item]));
  }
  if (most < run_->reward()) return;
  run_->add_work(effort::offer_work_per_item * rounded.items.size());
  run_->offer(std::move(rounded));
}

LpTree::ProfileSplit LpTree::best_split(LpNode& node) const {
  ProfileSplit best;
  double total = 0;
  for (std::size_t p = 0; p < relaxation_->profiles.size(); ++p) {
    const CountProfile& profile = relaxation_->profiles[p];
    const std::span<CountRange> ranges = solver_.ranges_of(node, p);
    if (!profile.propagate(ranges)) return {{}, p, HUGE_VAL};
    CountProfile::Split split = profile.split_at(ranges, node.point->values);
    // A row that undercharges much may have no multiplier yet.
    split.error = std::max(split.error * node.point->multipliers[profile.row()],
                           0.2 * split.excess * relaxation_->magnitude(node.bound) /
                               static_cast<double>(relaxation_->profiles.size()));
    total += split.error;
    if (split.error > best.error) best = {split, p};
  }
  best.total_error = total;
  return best;
}

// The fractional column that earns most. Machines to open go first.
std::optional<Index> LpTree::best_column(const LpNode& node) const {
  const auto best_among = [&](Index first, Index end, double least) {
    std::optional<Index> best;
    for (Index j = first; j < end; ++j) {
      if (node.fixings[j] != Fixing::free) continue;
      const double value = node.point->values[j];
      double score = std::min(value, 1 - value);
      if (j < columns_->count()) {
        const double reward = std::abs(columns_->rewards[columns_->all[j].item]);
        score = (score + (1e-3 * value)) * (reward + (0.1 * columns_->reward_scale));
      }
      if (score <= least) continue;
      least = score;
      best = j;
    }
    return best;
  };
  const auto opening = best_among(columns_->count(), relaxation_->binary_count, 0.05);
  if (opening || !columns_->are_choices()) return opening;
  return best_among(0, columns_->count(), -HUGE_VAL);
}

void LpTree::branch(LpNode node, const ProfileSplit& split) {
  if (split.total_error == HUGE_VAL && split.error == 0) return;  // a range is empty
  const std::optional<Index> column = best_column(node);
  const double least_error = (column ? 0.05 : 0.01) * relaxation_->gap(node.bound, run_->reward());
  is_slow_ = split.total_error <= least_error;
  if (is_slow_ && !column) {
    if (columns_->are_choices()) {
      offer_rounded(node);
    } else {
      open_.close(node.bound);
    }
    return;
  }
  node.is_root = false;
  node.iterations = 0;
  LpNode more = node;
  if (is_slow_) {
    node.fixings[*column] = Fixing::zero;
    fix_to_one(more, *column);
  } else {
    solver_.ranges_of(node, split.profile)[split.level].most = split.count;
    solver_.ranges_of(more, split.profile)[split.level].least = split.count + 1;
  }
  open_.push(std::move(node));
  open_.push(std::move(more));
}

}  // namespace normpack::automatic
