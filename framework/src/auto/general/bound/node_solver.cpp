#include "auto/general/bound/node_solver.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "auto/effort.hpp"
#include "parallel/packing.hpp"

namespace normpack::automatic {
namespace {

using kernels::Fixing;

// `free` are the numbers of the columns of `part`.
Penalties penalties_of(const kernels::BlockLp& part, std::span<const double> reduced,
                       std::span<const Index> free, std::span<const Fixing> fixings) {
  Penalties found{{}, std::vector(fixings.size(), HUGE_VAL)};
  for (const Fixing fixing : fixings) found.is_taken.push_back(fixing == Fixing::one);
  for (std::size_t block = 0; block < part.block_count(); ++block) {
    double best = part.is_required(block) ? -HUGE_VAL : 0;
    double second = best;
    Index taken = absent_item;
    for (Index j = part.blocks[block]; j < part.blocks[block + 1]; ++j) {
      second = std::max(second, std::min(best, reduced[j]));
      if (reduced[j] > best) taken = j;
      best = std::max(best, reduced[j]);
    }
    for (Index j = part.blocks[block]; j < part.blocks[block + 1]; ++j) {
      found.losses[free[j]] = best - (j == taken ? second : reduced[j]);
    }
    if (taken != absent_item) found.is_taken[free[taken]] = true;
  }
  return found;
}

}  // namespace

LpNode LpNode::root_of(const LinearRelaxation& relaxation) {
  const std::size_t count = relaxation.lp.column_count();
  LpNode root{.fixings = std::vector(count, Fixing::free),
              .ranges = {},
              .point = std::make_shared<const kernels::LpPoint>(std::vector<double>(count)),
              .is_root = true};
  for (const CountProfile& profile : relaxation.profiles) {
    std::ranges::copy(profile.widest_ranges(), std::back_inserter(root.ranges));
  }
  return root;
}

std::size_t LpNode::bytes() const {
  return sizeof(LpNode) + fixings.size() + (sizeof(CountRange) * ranges.size()) +
         (sizeof(double) * (point->values.size() + point->multipliers.size()));
}

std::string LpNode::packed() const {
  return parallel::pack_parts(fixings, ranges, point->values, point->multipliers,
                              point->primal_weight, bound, iterations, is_root);
}

void LpNode::unpack(const std::string& bytes) {
  kernels::LpPoint given;
  parallel::unpack_parts(bytes, fixings, ranges, given.values, given.multipliers,
                         given.primal_weight, bound, iterations, is_root);
  point = std::make_shared<const kernels::LpPoint>(std::move(given));
}

NodeSolver::NodeSolver(const LinearRelaxation& relaxation) : relaxation_(&relaxation) {
  if (!relaxation.profiles.empty()) own_ = relaxation.lp;
  for (std::size_t first = 0; const CountProfile& profile : relaxation.profiles) {
    first_ranges_.push_back(std::exchange(first, first + profile.level_count()));
  }
}

NodeSolver::Answer NodeSolver::iterate(Run& run, LpNode& node, const kernels::BlockLp& part,
                                       kernels::LpPoint& point,
                                       std::vector<double>& reduced_costs) const {
  constexpr std::size_t round = 20;  // iterations between two bounds
  // The root's point serves the whole tree, and is all there is where nothing is left to branch on.
  const bool is_precise = node.is_root && relaxation_->profiles.empty();
  const std::size_t most = is_precise ? effort::root_iterations : effort::node_iterations;
  const std::size_t now = std::clamp<std::size_t>(effort::longest_lp_step / (2 * part.pass_work()),
                                                  effort::least_lp_iterations, most);
  const std::size_t batch = std::clamp<std::size_t>(5'000'000 / part.pass_work(), 1, round);

  kernels::PrimalDual method(part, point);
  Answer answer{.bound = HUGE_VAL};
  std::vector<double> reduced;
  std::uint64_t counted = 0;
  for (std::size_t done = 0; done < now && !answer.is_final; done += round) {
    for (std::size_t k = 0; k < round && !run.stop().requested(); k += batch) method.iterate(batch);
    node.iterations += round;
    point = method.point();
    if (const double bound = part.bound(point.multipliers, reduced); bound < answer.bound) {
      answer.bound = bound;
      reduced_costs.swap(reduced);
    }
    node.bound = std::min(node.bound, answer.bound);
    run.add_work(method.work() - std::exchange(counted, method.work()) + (4 * part.pass_work()));
    if (node.bound < relaxation_->least_reward) node.bound = -HUGE_VAL;
    const bool is_closed =
        relaxation_->is_bound ? run.closes_gap(node.bound) : node.bound == -HUGE_VAL;
    if (is_closed || run.stop().requested()) break;
    const double gap = relaxation_->is_bound ? relaxation_->gap(answer.bound, run.reward()) : 0;
    const double magnitude = relaxation_->magnitude(answer.bound);
    const double allowed =
        is_precise ? std::max(1e-5 * magnitude, 0.01 * gap) : std::min(1e-3 * magnitude, 0.1 * gap);
    answer.is_final =
        node.iterations >= most || std::abs(answer.bound - method.primal_estimate()) <= allowed;
  }
  return answer;
}

std::optional<NodeSolver::Answer> NodeSolver::solve(Run& run, LpNode& node) {
  last_.reset();
  run.add_work(6 * lp().pass_work());
  for (std::size_t p = 0; own_ && p < first_ranges_.size(); ++p) {
    if (!relaxation_->profiles[p].propagate(ranges_of(node, p))) return std::nullopt;
    relaxation_->profiles[p].write_row(ranges_of(node, p), *own_);
  }
  const std::optional<kernels::BlockLp> part = lp().restricted(node.fixings);
  if (!part) return std::nullopt;
  std::vector<Index> free;
  kernels::LpPoint point{{}, node.point->multipliers, node.point->primal_weight};
  for (Index j = 0; j < node.fixings.size(); ++j) {
    if (node.fixings[j] != Fixing::free) continue;
    free.push_back(j);
    point.values.push_back(node.point->values[j]);
  }

  std::vector<double> best_reduced(free.size());
  Answer answer = iterate(run, node, *part, point, best_reduced);
  answer.penalties = penalties_of(*part, best_reduced, free, node.fixings);
  std::vector<double> values(answer.penalties.is_taken.begin(), answer.penalties.is_taken.end());
  for (std::size_t k = 0; k < free.size(); ++k) values[free[k]] = point.values[k];
  point.values = std::move(values);
  last_ = node.point = std::make_shared<const kernels::LpPoint>(std::move(point));
  return answer;
}

std::optional<Guide> NodeSolver::guide() const {
  if (!last_) return std::nullopt;
  return relaxation_->guide(lp(), *last_);
}

}  // namespace normpack::automatic
