#include <algorithm>
#include <cmath>
#include <cstdint>
#include <optional>
#include <vector>

#include "contracts/kinds.hpp"
#include "contracts/linear_models.hpp"
#include "normpack/oracles/metered_milp.hpp"

namespace normpack::contracts {
namespace {

LinearModel draw_model(RandomSource& random) {
  LinearModel model;
  std::size_t continuous = 0;
  do {
    LinearModel::Column column{.objective = draw_coefficient(random)};
    column.objective += random.integer(5);
    column.is_integer = !random.one_in(4) || continuous == 2;
    if (!column.is_integer) ++continuous;
    if (random.one_in(4)) {
      column.lower = random.signed_integer(2);
      column.upper = column.lower + random.integer(3);
    }
    model.add_column(column);
  } while (random.extends(model.columns.size(), 7));
  while (random.extends(model.rows.size(), 4)) {
    model.rows.push_back(draw_row(model.columns.size(), random));
  }
  return model;
}

// A model, with what a caller may know of it.
struct MilpCase {
  explicit MilpCase(Trial& trial)
      : model(draw_model(trial.random)),
        unit(trial.random.pick({1.0, 1.0, 0x1p-10, 0x1p20})),
        optimum(unit * exact_optimum(model)) {
    for (std::size_t c = 0; c < model.columns.size(); ++c) {
      LinearModel::Column& column = model.columns[c];
      column.objective *= unit;
      trial.note("column x{}: {} from {} to {}, objective {}", c,
                 column.is_integer ? "integer" : "continuous", shown(column.lower),
                 shown(column.upper), shown(column.objective));
    }
    for (const LinearModel::Row& row : model.rows) trial.note("row: {}", as_inequality(row));

    options.gap = trial.random.pick({0.0, 0.0, 0.25});
    if (trial.random.one_in(2) && is_all_integer()) {
      options.objective_step = unit;
    }
    if (trial.random.one_in(3) && std::isfinite(optimum)) {
      options.known_objective = optimum - (unit * trial.random.signed_integer(2));
    }
    trial.note("options: gap {}, objective_step {}, known_objective {}", shown(options.gap),
               shown(options.objective_step), shown(options.known_objective));
    options.stop = trial.draw_stop();
  }

  [[nodiscard]] bool is_all_integer() const {
    return std::ranges::all_of(model.columns, &LinearModel::Column::is_integer);
  }

  void check_bound(double bound, std::string_view source) const {
    if (bound >= optimum || (std::isfinite(bound) && optimum - bound <= rounding * unit)) return;
    breach("no point has a higher objective than its bound, whatever the outcome",
           "{} is {}, and the optimum is {}", source, shown(bound), shown(optimum));
  }

  void check_searched(const MilpAnswer& answer) const {
    constexpr std::string_view promise = "a search to the end finds a point within the gap";
    // The gap is a share of the solver's own bound.
    const double size = std::abs(std::isfinite(answer.bound) ? answer.bound : optimum);
    const double enough = optimum - (options.gap * size) - (10 * solver_tolerance * unit);
    if (std::isinf(optimum) || options.known_objective >= enough) return;
    if (!answer.point) breach(promise, "it has none, and the optimum is {}", shown(optimum));
    const double objective = checked_objective(model, *answer.point);
    if (objective >= enough) return;
    breach(promise, "its point {} gives {}, and the optimum is {}", shown(*answer.point),
           shown(objective), shown(optimum));
  }

  LinearModel model;
  double unit;  // of the objective
  double optimum;
  MilpOptions options;
};

// Keeps a model's last row from the solver, and gives it out when a point breaks it.
class Reviewer {
 public:
  explicit Reviewer(const LinearModel& full) : full_(&full) {}

  MilpReview review(std::span<const double> point) {
    was_asked_ = true;
    std::vector<double> rounded(point.begin(), point.end());
    for (double& value : rounded) value = std::round(value);
    MilpReview verdict;
    try {
      const double objective = checked_objective(*full_, rounded);
      if (objective > best_objective_) best_ = rounded;
      best_objective_ = std::max(best_objective_, objective);
    } catch (const Breach&) {
      verdict.rows = full_->rows;  // a solver may show such a point
    }
    verdict.best_objective = best_objective_;
    return verdict;
  }

  [[nodiscard]] bool was_asked() const { return was_asked_; }
  [[nodiscard]] const std::optional<std::vector<double>>& best() const { return best_; }

 private:
  const LinearModel* full_;
  bool was_asked_ = false;
  std::optional<std::vector<double>> best_;
  double best_objective_ = -LinearModel::infinity;
};

// A solver that passes the review over has nothing to show here.
void check_review(const MilpSolver& solver, const MilpCase& task, Trial& trial) {
  trial.note("review: the model lacks the last row, which a review gives out");
  LinearModel lacking = task.model;
  lacking.rows.pop_back();
  Reviewer reviewer(task.model);
  MilpOptions options = task.options;
  options.review = [&](std::span<const double> point, double) { return reviewer.review(point); };
  MilpAnswer answer = solver.solve(lacking, options);
  task.check_bound(answer.bound, "its bound");
  if (reviewer.was_asked() && answer.outcome == MilpAnswer::Outcome::searched) {
    answer.point = reviewer.best();
    task.check_searched(answer);
  }
  trial.facts.pop_back();
}

void check_meter(const MeteredMilp& solver, const MilpCase& task, Trial& trial) {
  const int most_calls = trial.random.pick({1, 2, 1'000'000});
  trial.note("solve_metered: the meter says stop at call {}", most_calls);
  int calls = 0;
  const MilpAnswer answer = solver.solve_metered(
      task.model, task.options, [&](std::uint64_t /*work*/) { return ++calls >= most_calls; });
  if (calls > most_calls) breach("it stops when its meter says so", "it made {} calls", calls);
  task.check_bound(answer.bound, "its bound");
  if (answer.outcome == MilpAnswer::Outcome::searched) task.check_searched(answer);
  trial.facts.pop_back();
}

}  // namespace

void try_milp_solver(const Subject& subject, Trial& trial) {
  const auto solver = subject.make<MilpSolver>();
  MilpCase task(trial);
  if (task.is_all_integer() && !task.model.rows.empty() && trial.random.one_in(2)) {
    check_review(*solver, task, trial);
  }
  if (const auto* metered = solver->capability<MeteredMilp>()) check_meter(*metered, task, trial);
  const bool wants_one_point = trial.random.one_in(6);
  if (wants_one_point) trial.note("on_point: returns false");
  trial.was_hurried = trial.was_hurried || wants_one_point;
  // They are checked afterwards, so that no Breach has to pass through the solver.
  std::vector<std::vector<double>> points;
  std::vector<double> bounds;
  if (wants_one_point || trial.random.one_in(2)) {
    task.options.on_point = [&](std::span<const double> point) {
      points.emplace_back(point.begin(), point.end());
      return !wants_one_point;
    };
    task.options.on_bound = [&](double bound) { bounds.push_back(bound); };
  }

  const MilpAnswer answer = solver->solve(task.model, task.options);
  const bool was_asked_to_stop =
      task.options.stop.requested() || (wants_one_point && !points.empty());
  if (answer.outcome == MilpAnswer::Outcome::stopped && !was_asked_to_stop) {
    breach("it stops only when asked to", "the outcome is `stopped`");
  }
  if (answer.point) points.push_back(*answer.point);
  for (const auto& point : points) static_cast<void>(checked_objective(task.model, point));
  for (const double bound : bounds) task.check_bound(bound, "a bound given to on_bound");
  task.check_bound(answer.bound, "its bound");
  trial.was_cut_short = answer.outcome != MilpAnswer::Outcome::searched;
  if (!trial.was_cut_short) task.check_searched(answer);
}

}  // namespace normpack::contracts
