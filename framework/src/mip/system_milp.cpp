#include "normpack/toolkit/system_milp.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "base/common_step.hpp"
#include "mip/side_constraints.hpp"
#include "model/systems/rows.hpp"
#include "normpack/errors.hpp"
#include "normpack/toolkit/compensated_sum.hpp"

namespace normpack {
namespace {

// Sets whose objectives the solver cannot tell from the best can be exponentially many.
constexpr int most_near_ties = 32;
constexpr Index no_column = std::numeric_limits<Index>::max();

// For a knapsack row over the first columns, the row that no more are chosen than its lightest fit.
// Without it, a fraction of one more item keeps the bound open when rewards are alike.
std::optional<LinearModel::Row> count_row(const LinearModel::Row& knapsack, std::size_t columns) {
  std::vector<double> weights;
  LinearModel::Row count{.terms = {}, .upper = 0};
  for (const auto& [column, weight] : knapsack.terms) {
    if (column >= columns || weight < 0) return std::nullopt;
    weights.push_back(weight);
    count.terms.push_back({column, 1});
  }
  std::ranges::sort(weights);
  const bool is_count = !weights.empty() && weights.front() == 1 && weights.back() == 1;
  if (is_count && knapsack.upper == std::floor(knapsack.upper)) return std::nullopt;
  CompensatedSum total;
  for (const double weight : weights) {
    total.add(weight);
    if (total.value() > knapsack.upper * (1 + 1e-13)) return count;
    ++count.upper;
  }
  return std::nullopt;
}

// The model is a relaxation: it lacks rows, and tolerances loosen those that it has. So each bound
// holds, and each point that is no solution is cut off.
class CutLoop {
 public:
  CutLoop(const MilpSolver& solver, SystemMilp milp, mip::SideConstraints side, bool minimises)
      : solver_(&solver),
        milp_(std::move(milp)),
        side_(std::move(side)),
        minimises_(minimises),
        parts_(parts_of(milp_.system)),
        best_(side_ ? milp_.known_objective : std::max(milp_.known_objective, 0.0)) {
    for (Index column = 0; column < milp_.items.size(); ++column) {
      const Index item = milp_.items[column];
      if (item >= column_of_.size()) column_of_.resize(item + std::size_t{1}, no_column);
      column_of_[item] = column;
      objectives_.push_back(milp_.model.columns.at(column).objective);
    }
    common_step_ = base::CommonStep(milp_.objective ? milp_.summands : objectives_);
    for (const LinearModel::Row& row : milp_.model.rows) {
      if (auto count = count_row(row, milp_.items.size())) queued_.push_back(std::move(*count));
    }
    for (const auto& part : parts_) {
      if (const auto* listed = part->capability<LinearRows>()) queue_rows(listed->rows());
    }
  }

  SystemMilpAnswer solve() {
    if (milp_.items.empty()) {
      if (side_) {
        take({});
        tighten(best_);
      }
      answer_.outcome = SystemMilpAnswer::Outcome::closed;
      answer_.bound = best_;
      return answer_;
    }
    int near_ties = 0;
    while (near_ties <= most_near_ties && !is_closed() && !milp_.stop.requested()) {
      for (LinearModel::Row& row : std::exchange(queued_, {})) {
        milp_.model.rows.push_back(std::move(row));
      }
      const MilpAnswer found = solve_model();
      if (is_reviewed_) break;
      if (!queued_.empty()) continue;
      if (!found.point || milp_.stop.requested()) break;
      if (!cut_off(chosen_in(*found.point), *found.point)) ++near_ties;
    }
    using Outcome = SystemMilpAnswer::Outcome;
    answer_.outcome = milp_.stop.requested() ? Outcome::stopped : Outcome::within_tolerance;
    if (is_closed()) answer_.outcome = Outcome::closed;
    answer_.bound = std::max(answer_.bound, best_);
    return answer_;
  }

 private:
  [[nodiscard]] bool is_closed() const {
    if (milp_.is_enough) return milp_.is_enough();
    return answer_.bound < LinearModel::infinity &&
           answer_.bound - best_ <= milp_.gap * answer_.bound;
  }

  MilpAnswer solve_model() {
    MilpOptions options{.stop = milp_.stop,
                        .gap = milp_.gap,
                        .objective_step = common_step_.step(),
                        .known_objective = best_on_step()};
    options.on_point = [&](std::span<const double> point) {
      take(chosen_in(point));
      return queued_.empty() && !is_closed();
    };
    options.on_bound = [&](double bound) { tighten(bound); };
    options.review = [&](std::span<const double> point, double bound) {
      return review(point, bound);
    };
    MilpAnswer found = solver_->solve(milp_.model, options);
    if (found.outcome == MilpAnswer::Outcome::abandoned) {
      throw RunError("the MILP solver gave up in numerical trouble; use the algorithm auto");
    }
    if (found.point && queued_.empty()) take(chosen_in(*found.point));
    tighten(found.bound);
    ++answer_.solves;
    answer_.nodes += found.nodes;
    if (found.was_short_of_memory) answer_.was_short_of_memory = true;
    return found;
  }

  MilpReview review(std::span<const double> point, double bound) {
    is_reviewed_ = true;
    const std::vector<Index> chosen = chosen_in(point);
    take(chosen);
    const bool is_open =
        bound > best_ && has_room(bound) && bound - best_ > milp_.gap * std::abs(bound);
    // After a stop, a point may have no row against it and still be no solution.
    if (is_open && queued_.empty() && !milp_.stop.requested()) cut_off(chosen, point);
    return {.rows = std::exchange(queued_, {}),
            .best_objective = best_on_step(),
            .is_enough = is_closed()};
  }

  // For a point that was taken and yielded no row. Returns false if only the solver's margin keeps
  // the gap open.
  bool cut_off(std::span<const Index> chosen, std::span<const double> point) {
    if (auto row = side_ ? side_(chosen) : std::nullopt) {
      queued_.push_back(std::move(*row));
      ++answer_.cuts;
      return true;
    }
    if (milp_.refine) queued_ = milp_.refine(chosen, point);
    const bool is_overrated = !queued_.empty();
    queued_.push_back(minimises_ ? without_one_of(chosen) : better_than(chosen));
    return is_overrated;
  }

  // Decimals that cancel may fall further short of their multiple of the step than a solver allows.
  [[nodiscard]] double best_on_step() const {
    return side_ ? std::max(best_, common_step_.round_down(best_)) : best_;
  }

  // The known objective need not be a multiple of the step.
  [[nodiscard]] bool has_room(double bound) const {
    return common_step_.leaves_room(common_step_.round_down(best_), bound);
  }

  void tighten(double bound) {
    bound = has_room(bound) ? std::max(common_step_.round_down(bound), best_) : best_;
    if (bound >= answer_.bound) return;
    answer_.bound = bound;
    if (milp_.on_bound) milp_.on_bound(bound);
  }

  // Keeps what it can of a point, so that a run cut short has something to show.
  void take(std::vector<Index> columns) {
    // Most such points come from rounding, and a row against each would only slow the LP.
    if (side_ && side_(columns)) return;
    const std::size_t given = columns.size();
    const bool is_admitted = admits(columns);
    if (!is_admitted) {
      std::optional<LinearModel::Row> own = milp_.cut ? milp_.cut(columns) : std::nullopt;
      queued_.push_back(own ? std::move(*own) : minimal_cover(columns));
      ++answer_.cuts;
    }
    if (cut_if_dependent(items_of(richest_first(columns)))) {
      columns = independent_part(std::move(columns));
    }
    if (!is_admitted && !admits(columns)) columns = admitted_part(columns);

    const double objective = objective_of(columns);
    if (objective <= best_ || (side_ && columns.size() < given && side_(columns))) return;
    best_ = objective;
    answer_.columns = std::move(columns);
    if (milp_.on_solution) milp_.on_solution(answer_.columns);
    tighten(answer_.bound);
  }

  [[nodiscard]] double objective_of(std::span<const Index> columns) const {
    if (milp_.objective) return milp_.objective(columns);
    CompensatedSum total;
    for (const Index column : columns) total.add(objectives_[column]);
    return total.value();
  }

  bool cut_if_dependent(std::span<const Index> items) {
    bool is_dependent = false;
    for (const auto& part : parts_) {
      if (part->is_independent(items)) continue;
      is_dependent = true;
      const std::size_t queued =
          queue_rows(model::find_broken_rows(*part, items, milp_.items, milp_.stop));
      if (queued == 0 && !milp_.stop.requested()) {
        throw RunError("a system gave no row for a set that it refuses");
      }
      answer_.system_rows += queued;
    }
    return is_dependent;
  }

  // Returns how many of them the model's items can break.
  std::size_t queue_rows(const std::vector<SystemRow>& rows) {
    const std::size_t before = queued_.size();
    for (const SystemRow& given : rows) {
      LinearModel::Row row{.terms = {}, .upper = static_cast<double>(given.capacity)};
      for (const Index item : given.items) {
        if (item < column_of_.size() && column_of_[item] != no_column) {
          row.terms.push_back({column_of_[item], 1});
        }
      }
      if (row.terms.size() > given.capacity) queued_.push_back(std::move(row));
    }
    return queued_.size() - before;
  }

  // In this order, the sets that a system sees grow are those that limit the objective most.
  [[nodiscard]] std::vector<Index> richest_first(std::vector<Index> columns) const {
    std::ranges::sort(columns, {},
                      [&](Index column) { return std::pair(-objectives_[column], column); });
    return columns;
  }

  [[nodiscard]] std::vector<Index> independent_part(std::vector<Index> columns) const {
    columns = richest_first(std::move(columns));
    const std::unique_ptr<SystemState> state = make_state(*milp_.system);
    std::vector<Index> kept;
    for (const Index column : columns) {
      if (kept.size() >= 64 && milp_.stop.requested()) break;
      if (!state->can_add(milp_.items[column])) continue;
      state->add(milp_.items[column]);
      kept.push_back(column);
    }
    std::ranges::sort(kept);
    return kept;
  }

  // As many of the last as are admitted.
  [[nodiscard]] std::vector<Index> admitted_part(std::span<const Index> columns) const {
    const auto first_kept = std::ranges::partition_point(columns, [&](const Index& column) {
      return !admits(columns.subspan(&column - columns.data()));
    });
    return {first_kept, columns.end()};
  }

  [[nodiscard]] LinearModel::Row minimal_cover(std::vector<Index> columns) const {
    LinearModel::Row row{.terms = {}, .upper = -1};
    for (auto at = std::ssize(columns); at-- > 0;) {
      const Index column = columns[at];
      columns.erase(columns.begin() + at);
      if (!milp_.stop.requested() && !admits(columns)) continue;
      columns.insert(columns.begin() + at, column);
      row.terms.push_back({column, 1});
      ++row.upper;
    }
    return row;
  }

  [[nodiscard]] static LinearModel::Row without_one_of(std::span<const Index> columns) {
    LinearModel::Row row{.terms = {}, .upper = static_cast<double>(columns.size()) - 1};
    for (const Index column : columns) row.terms.push_back({column, 1});
    return row;
  }

  // A better set adds something that earns, or drops something that costs.
  [[nodiscard]] LinearModel::Row better_than(std::span<const Index> columns) const {
    const auto kind_of = [&](Index column) {
      return milp_.alternatives.empty() ? column : milp_.alternatives[column];
    };
    std::vector<Index> taken(columns.size());
    std::ranges::transform(columns, taken.begin(), kind_of);
    std::ranges::sort(taken);
    LinearModel::Row row{.terms = {}, .lower = 1};
    for (const Index column : columns) row.lower -= objectives_[column] < 0 ? 1 : 0;
    for (Index column = 0; column < milp_.items.size(); ++column) {
      const bool is_taken = std::ranges::binary_search(taken, kind_of(column));
      if (is_taken ? objectives_[column] < 0 : milp_.objective || objectives_[column] > 0) {
        row.terms.push_back({column, is_taken ? -1.0 : 1.0});
      }
    }
    return row;
  }

  [[nodiscard]] bool admits(std::span<const Index> columns) const {
    return !milp_.admits || milp_.admits(columns);
  }

  [[nodiscard]] std::vector<Index> chosen_in(std::span<const double> point) const {
    std::vector<Index> columns;
    for (Index column = 0; column < milp_.items.size(); ++column) {
      if (point[column] > 0.5) columns.push_back(column);
    }
    return columns;
  }

  [[nodiscard]] std::vector<Index> items_of(std::vector<Index> columns) const {
    for (Index& column : columns) column = milp_.items[column];
    return columns;
  }

  const MilpSolver* solver_;
  SystemMilp milp_;
  mip::SideConstraints side_;
  bool minimises_;
  std::vector<std::shared_ptr<const IndependenceSystem>> parts_;
  std::vector<Index> column_of_;  // by item
  std::vector<double> objectives_;
  base::CommonStep common_step_;
  double best_;
  std::vector<LinearModel::Row> queued_;  // the model must not change during a solve
  bool is_reviewed_ = false;              // the solver takes rows as it searches
  SystemMilpAnswer answer_;
};

}  // namespace

SystemMilpAnswer solve_system_milp(const MilpSolver& solver, SystemMilp milp) {
  return CutLoop(solver, std::move(milp), {}, false).solve();
}

SystemMilpAnswer mip::solve_with_side_constraints(const MilpSolver& solver, SystemMilp milp,
                                                  SideConstraints side, bool minimises) {
  return CutLoop(solver, std::move(milp), std::move(side), minimises).solve();
}

}  // namespace normpack
