#include "proof_tree.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <utility>

namespace normpack::coin {
namespace {

constexpr double integer_within = 1e-6;
// Parts that rounding alone keeps open can be exponentially many.
constexpr std::size_t most_ties = 2000;

double fractionality(double value) { return std::abs(value - std::rint(value)); }

}  // namespace

ProofTree::ProofTree(const LinearModel& model, const MilpOptions& options)
    : lp_(model, options.stop),
      incumbent_(model, options),
      frontier_({.bound = std::ranges::equal(lp_.box().lower, lp_.box().upper, std::less_equal{})
                              ? lp_.bound_without_rows()
                              : -LinearModel::infinity},
                options.stop.memory_limit / 4),
      pseudo_costs_(model.columns.size()) {
  incumbent_.report(frontier_.highest_bound());
}

bool ProofTree::grow(std::size_t most_nodes) {
  while (!frontier_.empty() && !incumbent_.must_stop()) {
    if (nodes_ >= most_nodes) return true;
    visit(frontier_.pop());
    incumbent_.report(frontier_.highest_bound());
  }
  return false;
}

void ProofTree::suggest(std::span<const double> point) {
  lp_.add_rows(incumbent_.take(made_integer(point, 0.5), -LinearModel::infinity));
}

MilpAnswer ProofTree::answer() const {
  MilpAnswer answer = incumbent_.answer(frontier_.empty() && !is_cut_short_, nodes_);
  answer.was_short_of_memory = frontier_.was_full();
  return answer;
}

void ProofTree::visit(TreeNode node) {
  if (closes(node.bound)) return;
  ++nodes_;
  enter(node);
  const bool has_point = relax(node);
  if (has_point && !incumbent_.must_stop()) try_rounding_down();
  if (closes(node.bound)) return;

  std::vector<Narrowing> steps = has_point ? fix_by_certificate() : std::vector<Narrowing>();
  const std::optional<int> column = choose_column(has_point);
  if (!column) {
    settle_leaf(node.bound);
    return;
  }
  if (node.lineage) steps.push_back(node.branch);
  const auto lineage = frontier_.extend(std::move(node.lineage), std::move(steps));
  const double lower = lp_.box().lower[*column];
  const double upper = lp_.box().upper[*column];
  const double value = has_point ? lp_.point()[*column] : (lower + upper) / 2;
  const double split = std::clamp(std::floor(value), lower, upper - 1);
  TreeNode down{.bound = node.bound, .lineage = lineage, .branch = {*column, lower, split}};
  TreeNode up{.bound = node.bound, .lineage = lineage, .branch = {*column, split + 1, upper}};
  if (has_point && fractionality(value) > integer_within) {
    down.move = split - value;
    up.move = split + 1 - value;
  }
  if (value - split < 0.3) std::swap(up, down);
  frontier_.push_children(std::move(up), std::move(down));
}

void ProofTree::enter(const TreeNode& node) {
  if (!node.lineage) return;
  wanted_ = model().box;
  const auto narrow = [&](const Narrowing& step) {
    wanted_.lower[step.column] = std::max(wanted_.lower[step.column], step.lower);
    wanted_.upper[step.column] = std::min(wanted_.upper[step.column], step.upper);
  };
  narrow(node.branch);
  for (const Lineage* part = node.lineage.get(); part != nullptr; part = part->parent.get()) {
    std::ranges::for_each(part->steps, narrow);
  }
  for (const int column : model().integer_columns) {
    lp_.set_range(column, wanted_.lower[column], wanted_.upper[column]);
  }
  lp_.drop_idle_rows();
}

// Solves again for as long as whole points bring new rows. Returns whether it ends with a point
// that is worth a closer look.
bool ProofTree::relax(TreeNode& node) {
  constexpr int most_rounds = 50;  // then a split lets idle rows go
  for (int round = 1;; ++round) {
    const NodeLp::Solved solved = lp_.solve();
    if (round == 1) learn(node, solved.bound);
    node.bound = std::min(node.bound, solved.bound);
    if (!solved.has_point || node.bound <= cutoff()) return false;
    if (incumbent_.ties_with(node.bound)) ++ties_;
    if (!is_integer(lp_.point())) return true;
    const bool has_new_rows = show(made_integer(lp_.point(), 0.5), node.bound);
    if (!has_new_rows || round == most_rounds || incumbent_.must_stop()) return true;
    incumbent_.report(std::max(node.bound, frontier_.highest_bound()));
  }
}

void ProofTree::learn(const TreeNode& node, double bound) {
  const double fall = -model().cost_of(node.bound - std::max(bound, cutoff()));
  if (node.move != 0 && std::isfinite(fall)) {
    pseudo_costs_.record(node.branch.column, node.move, std::max(fall, 0.0));
  }
}

bool ProofTree::closes(double bound) {
  const bool is_closed = bound <= cutoff() || (ties_ > most_ties && incumbent_.ties_with(bound));
  if (is_closed) incumbent_.pass_over(bound);
  return is_closed;
}

// Returns whether that added rows.
bool ProofTree::show(std::vector<double> point, double bound) {
  if (point == shown_ && !point.empty()) return false;
  shown_ = std::move(point);
  const std::vector<LinearModel::Row> rows = incumbent_.take(shown_, bound);
  lp_.add_rows(rows);
  return !rows.empty();
}

// Each whole column rises to a whole number that is within `slack`, and otherwise falls to one.
std::vector<double> ProofTree::made_integer(std::span<const double> point, double slack) const {
  std::vector<double> whole(point.begin(), point.end());
  for (const int column : model().integer_columns)
    whole[column] = std::floor(whole[column] + slack);
  return whole;
}

bool ProofTree::is_integer(std::span<const double> point) const {
  return std::ranges::all_of(model().integer_columns, [&](int column) {
    return fractionality(point[column]) <= integer_within;
  });
}

// In a packing problem that usually leaves a solution, long before a dive ends.
void ProofTree::try_rounding_down() {
  if (!incumbent_.is_reviewed()) return;
  std::vector<double> point = made_integer(lp_.point(), integer_within);
  double cost = 0;
  for (const int column : model().integer_columns) cost += model().costs[column] * point[column];
  const bool is_due = (nodes_ & (nodes_ - 1)) == 0;  // for an objective in the other columns
  if (is_due || model().objective_of(cost) > incumbent_.objective()) {
    (void)show(std::move(point), -LinearModel::infinity);
  }
}

std::vector<Narrowing> ProofTree::fix_by_certificate() {
  std::vector<Narrowing> steps;
  for (const int column : model().integer_columns) {
    const double lower = lp_.box().lower[column];
    const double upper = lp_.box().upper[column];
    if (lower == upper) continue;
    const double elsewhere = lp_.certificate().bound_away_from_better_end(column);
    if (elsewhere > cutoff()) continue;
    incumbent_.pass_over(elsewhere);
    const double end = lp_.certificate().is_lower_end_better(column) ? lower : upper;
    lp_.set_range(column, end, end);
    steps.push_back({column, end, end});
  }
  return steps;
}

// A fractional column if there is one, and otherwise any that is free.
std::optional<int> ProofTree::choose_column(bool has_point) const {
  std::optional<int> best;
  std::pair<double, double> best_score;
  for (const int column : model().integer_columns) {
    if (lp_.box().lower[column] == lp_.box().upper[column]) continue;
    if (!has_point) return column;
    const double value = lp_.point()[column];
    const bool is_fractional = fractionality(value) > integer_within;
    const std::pair score(
        is_fractional ? pseudo_costs_.score(column, value - std::floor(value)) : 0, value);
    if (best && score <= best_score) continue;
    best = column;
    best_score = score;
  }
  return best;
}

// Every whole column is fixed, so a review settles it exactly.
void ProofTree::settle_leaf(double bound) {
  if (incumbent_.is_reviewed()) (void)show(lp_.box().lower, -LinearModel::infinity);
  is_cut_short_ = incumbent_.must_stop();
  if (!incumbent_.is_reviewed() || is_cut_short_) incumbent_.pass_over(bound);
}

}  // namespace normpack::coin
