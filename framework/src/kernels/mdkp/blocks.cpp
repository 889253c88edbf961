#include "kernels/mdkp/blocks.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <optional>
#include <utility>

#include "base/indices.hpp"
#include "kernels/mdkp/branching.hpp"
#include "kernels/mdkp/lanes.hpp"
#include "normpack/toolkit/compensated_sum.hpp"

namespace normpack::kernels::mdkp {
namespace {

constexpr Index no_block = std::numeric_limits<Index>::max();
constexpr std::uint64_t most_work_per_block = 200'000'000;
constexpr double least_step_factor = 0.002;

// The only block that holds some of the items, or `fresh` if none does.
std::optional<Index> block_met(std::span<const Index> items, std::span<const Index> block_of,
                               Index fresh) {
  Index met = fresh;
  for (const Index item : items) {
    if (block_of[item] == no_block) continue;
    if (met != fresh && met != block_of[item]) return std::nullopt;
    met = block_of[item];
  }
  return met;
}

// Keeps the best set of one block, and passes the work on.
class BlockMonitor final : public Monitor {
 public:
  BlockMonitor(std::span<const double> profits, double profit_step, Monitor& outer)
      : profits_(profits), profit_step_(profit_step), outer_(&outer) {}

  [[nodiscard]] double cutoff() const override { return profit_ + (0.99 * profit_step_); }
  void offer(std::span<const Index> items) override {
    CompensatedSum total;
    for (const Index item : items) total.add(profits_[item]);
    if (total.value() <= profit_) return;
    profit_ = total.value();
    best_.assign(items.begin(), items.end());
  }

  [[nodiscard]] double profit() const { return profit_; }
  [[nodiscard]] const std::vector<Index>& best() const { return best_; }

 private:
  bool report(std::uint64_t work) override {
    outer_->spend(work);
    return outer_->is_stopped();
  }

  std::span<const double> profits_;
  double profit_step_;
  Monitor* outer_;
  double profit_ = 0;
  std::vector<Index> best_;
};

}  // namespace

Blocks find_blocks(const Instance& instance) {
  std::vector<std::vector<Index>> supports(instance.row_count());
  for (Index item = 0; item < instance.item_count(); ++item) {
    for (std::size_t row = 0; row < supports.size(); ++row) {
      if (instance.weights(item)[row] > 0) supports[row].push_back(item);
    }
  }
  std::vector<Index> order = base::indices_below(supports.size());
  std::ranges::sort(order, {}, [&](Index row) { return std::pair(supports[row].size(), row); });

  Blocks found;
  std::vector<Index> block_of(instance.item_count(), no_block);
  for (const Index row : order) {
    const auto fresh = static_cast<Index>(found.blocks.size());
    const std::optional<Index> block = block_met(supports[row], block_of, fresh);
    if (!block) {
      found.linking_rows.push_back(row);
      continue;
    }
    if (*block == fresh) found.blocks.emplace_back();
    found.blocks[*block].rows.push_back(row);
    for (const Index item : supports[row]) block_of[item] = *block;
  }
  for (Index item = 0; item < block_of.size(); ++item) {
    (block_of[item] == no_block ? found.loose_items : found.blocks[block_of[item]].items)
        .push_back(item);
  }
  return found;
}

BlockRelaxation::BlockRelaxation(const Relaxation& relaxation, const Blocks& blocks,
                                 double profit_step)
    : instance_(relaxation.instance),
      blocks_(&blocks),
      profit_step_(profit_step / instance_->unit()),
      multipliers_(instance_->height()),
      best_bound_(relaxation.bound) {
  for (const Index row : blocks.linking_rows) multipliers_[row] = relaxation.multipliers[row];
}

double BlockRelaxation::solve(std::span<const Index> incumbent, Monitor& monitor) {
  const bool is_priced = std::ranges::max(multipliers_) > 0;
  const double profit_step = is_priced ? 0 : profit_step_;
  CompensatedSum total;
  total.add(dot(multipliers_, instance_->capacities()));
  chosen_.clear();
  for (const Index item : blocks_->loose_items) {
    const double profit = instance_->reduced_cost(item, multipliers_);
    if (profit <= 0) continue;
    total.add(profit);
    chosen_.push_back(item);
  }
  bool is_exact = true;
  for (const Blocks::Block& block : blocks_->blocks) {
    const Answer answer = solve_block(block, incumbent, profit_step, monitor);
    if (monitor.is_stopped()) return infinity;
    total.add(answer.bound);
    is_exact = is_exact && answer.is_exact;
  }
  const double margin = is_exact && !is_priced ? profit_step / 2 : instance_->margin(multipliers_);
  const double bound = total.value() + margin;

  std::ranges::sort(chosen_);
  Totals totals{.slack = instance_->capacities()};
  for (const Index item : chosen_) totals.add(*instance_, item, 1);
  monitor.spend(instance_->item_count() * (20 + instance_->height()));
  if (instance_->may_fit(totals.slack) && totals.profit * instance_->unit() > monitor.cutoff()) {
    monitor.offer(chosen_);
  }
  if (is_exact) {
    move_multipliers(totals, bound, monitor.cutoff() / instance_->unit());
  } else {
    work_per_block_ *= 3;
    has_converged_ = work_per_block_ > most_work_per_block;
  }
  return std::isfinite(bound) ? bound * instance_->unit() : infinity;
}

BlockRelaxation::Answer BlockRelaxation::solve_block(const Blocks::Block& block,
                                                     std::span<const Index> incumbent,
                                                     double profit_step, Monitor& monitor) {
  std::vector<Index> items;
  std::vector<Index> start;
  std::vector<double> profits;
  for (const Index item : block.items) {
    const double profit = instance_->reduced_cost(item, multipliers_);
    if (profit <= 0) continue;
    if (std::ranges::binary_search(incumbent, item))
      start.push_back(static_cast<Index>(items.size()));
    items.push_back(item);
    profits.push_back(profit);
  }
  std::vector<Row> rows;
  for (const Index row : block.rows) {
    Row& own = rows.emplace_back(Row{{}, instance_->capacities()[row]});
    for (const Index item : items) own.weights.push_back(instance_->weights(item)[row]);
  }

  const Instance instance(profits, rows);
  BlockMonitor own(profits, profit_step, monitor);
  own.spend(2000 + (block.items.size() * (40 + instance_->height())));
  own.offer(start);
  const Relaxation relaxation = relax(instance, own);
  pack_greedily(relaxation, own);
  const std::vector<Node> open =
      BranchAndBound(relaxation, own)
          .search({.free = base::indices_below(items.size())}, work_per_block_)
          .open;
  own.flush();
  for (const Index position : own.best()) chosen_.push_back(items[position]);
  Answer answer{.bound = own.profit(), .is_exact = open.empty()};
  for (const Node& node : open) answer.bound = std::max(answer.bound, node.bound);
  return answer;
}

void BlockRelaxation::move_multipliers(const Totals& totals, double bound, double target) {
  if (bound >= best_bound_) step_factor_ *= 0.7;
  best_bound_ = std::min(best_bound_, bound);
  double squares = 0;
  for (const Index row : blocks_->linking_rows) {
    const double slack = totals.slack[row];
    if (slack < 0 || multipliers_[row] > 0) squares += slack * slack;
  }
  const double length = step_factor_ * (best_bound_ - target) / squares;
  has_converged_ = step_factor_ < least_step_factor || !std::isfinite(length) || length <= 0;
  if (has_converged_) return;
  for (const Index row : blocks_->linking_rows) {
    multipliers_[row] = std::max(0.0, multipliers_[row] - (length * totals.slack[row]));
  }
}

}  // namespace normpack::kernels::mdkp
