#include <cmath>
#include <memory>
#include <string>
#include <vector>

#include "contracts/kinds.hpp"
#include "contracts/linear_models.hpp"
#include "normpack/oracles/lp_solver.hpp"

namespace normpack::contracts {
namespace {

LinearProgram::Bounds draw_column_bounds(RandomSource& random) {
  constexpr double infinity = LinearProgram::infinity;
  const double lower = random.one_in(4) ? random.signed_integer(3) : 0;
  const double upper = lower + random.pick({1.0, 3.0, infinity, 0.0, 1.0, 5.0});
  return {.lower = random.one_in(10) ? -infinity : lower, .upper = upper};
}

bool is_at(double value, double bound) { return std::abs(value - bound) <= solver_tolerance; }

// The most that price x value can be between the bounds.
double most_at_price(double price, double lower, double upper) {
  const double most = price * (price > 0 ? upper : lower);
  return std::abs(price) <= solver_tolerance && !std::isfinite(most) ? 0 : most;
}

// Any prices on the rows bound the objective, and the right ones bound it at the optimum.
void check_duals(const LinearModel& model, const LpAnswer& answer) {
  constexpr std::string_view promise =
      "its duals prove the optimum; a row held by its upper bound has one of at least 0";
  if (answer.duals.size() != model.rows.size()) {
    breach(promise, "they are {}, and there are {} rows", shown(answer.duals), model.rows.size());
  }
  double bound = 0;
  std::vector<double> priced(model.columns.size());
  for (std::size_t r = 0; r < model.rows.size(); ++r) {
    const LinearModel::Row& row = model.rows[r];
    bound += most_at_price(answer.duals[r], row.lower, row.upper);
    for (const auto& [column, coefficient] : row.terms)
      priced[column] += answer.duals[r] * coefficient;
  }
  for (std::size_t c = 0; c < priced.size(); ++c) {
    const LinearModel::Column& column = model.columns[c];
    bound += most_at_price(column.objective - priced[c], column.lower, column.upper);
  }
  if (is_at(bound, answer.objective)) return;
  breach(promise, "the duals {} give the bound {}, and the optimum is {}", shown(answer.duals),
         shown(bound), shown(answer.objective));
}

// A column with no bounds may rest anywhere.
void check_basic(const LinearModel& model, std::span<const double> point) {
  std::size_t loose = 0;
  for (std::size_t c = 0; c < point.size(); ++c) {
    const LinearModel::Column& column = model.columns[c];
    const bool is_free = std::isinf(column.lower) && std::isinf(column.upper);
    if (!is_free && !is_at(point[c], column.lower) && !is_at(point[c], column.upper)) ++loose;
  }
  std::size_t tight = 0;
  for (const LinearModel::Row& row : model.rows) {
    const double activity = activity_of(row, point);
    if (is_at(activity, row.lower) || is_at(activity, row.upper)) ++tight;
  }
  if (loose <= tight) return;
  breach("its solution is basic",
         "in {}, {} columns lie between their bounds and {} rows are tight", shown(point), loose,
         tight);
}

void check_lp_answer(const LinearModel& model, const LpAnswer& answer) {
  const double optimum = exact_optimum(model);
  const auto verdict = [](double objective) -> std::string {
    if (!std::isinf(objective)) return "has the optimum " + shown(objective);
    return objective < 0 ? "is infeasible" : "is unbounded";
  };
  double claimed = answer.objective;
  if (answer.outcome == LpAnswer::Outcome::infeasible) claimed = -LinearModel::infinity;
  if (answer.outcome == LpAnswer::Outcome::unbounded) claimed = LinearModel::infinity;
  if (claimed != optimum && !is_at(claimed, optimum)) {
    breach("it maximises the objective", "it says that the program {}, and it {}", verdict(claimed),
           verdict(optimum));
  }
  if (answer.outcome != LpAnswer::Outcome::optimal) return;
  if (const double objective = checked_objective(model, answer.values);
      !is_at(objective, optimum)) {
    breach("its values reach its objective", "{} gives {}, and the objective is {}",
           shown(answer.values), shown(objective), shown(optimum));
  }
  check_duals(model, answer);
  check_basic(model, answer.values);
}

// Makes each change both to a solver's program and to a model of it.
class MirroredProgram {
 public:
  MirroredProgram(const LpSolver& solver, Trial& trial)
      : program_(solver.new_program()), trial_(&trial) {
    if (!program_) breach("new_program() returns a program", "it returned null");
    trial.note("calls to a new program:");
  }

  void change() {
    constexpr std::size_t most_rows = 4;
    const std::size_t choice = random().below(8);
    if (model_.columns.empty() || (choice < 3 && model_.columns.size() < most_continuous_columns)) {
      add_column();
    } else if (choice < 5 && model_.rows.size() < most_rows) {
      add_row();
    } else if (choice == 5 && !model_.rows.empty()) {
      set_row_bounds();
    } else {
      change_column();
    }
  }

  void solve() {
    trial_->note("  solve()");
    const Stop stop = trial_->draw_stop();
    const LpAnswer answer = program_->solve(stop);
    const bool was_stopped = answer.outcome == LpAnswer::Outcome::stopped;
    if (was_stopped && !stop.requested()) {
      breach("it stops only when asked to", "the outcome is `stopped`");
    }
    trial_->was_cut_short = was_stopped || answer.outcome == LpAnswer::Outcome::abandoned;
    if (!trial_->was_cut_short) check_lp_answer(model_, answer);
  }

 private:
  RandomSource& random() { return trial_->random; }

  static void require_number(Index given, std::size_t expected) {
    if (given == expected) return;
    breach("rows and columns are numbered from 0 as they are added",
           "the last call returns {}, expected {}", given, expected);
  }

  void add_column() {
    const auto column = static_cast<Index>(model_.columns.size());
    const double objective = draw_coefficient(random());
    const LinearProgram::Bounds bounds = draw_column_bounds(random());
    std::vector<LinearProgram::Entry> entries;
    std::string listed;
    for (Index row = 0; row < model_.rows.size(); ++row) {
      const double coefficient = draw_coefficient(random());
      if (coefficient == 0) continue;
      entries.push_back({row, coefficient});
      model_.rows[row].terms.push_back({column, coefficient});
      listed += fmt::format(", {} in row {}", shown(coefficient), row);
    }
    model_.add_column({.objective = objective, .lower = bounds.lower, .upper = bounds.upper});
    trial_->note("  add_column: x{} from {} to {}, objective {}{}", column, shown(bounds.lower),
                 shown(bounds.upper), shown(objective), listed);
    require_number(program_->add_column(objective, bounds, entries), column);
  }

  void add_row() {
    const LinearModel::Row& row =
        model_.rows.emplace_back(draw_row(model_.columns.size(), random()));
    std::vector<LinearProgram::Entry> entries;
    entries.reserve(row.terms.size());
    for (const auto& [column, coefficient] : row.terms) entries.push_back({column, coefficient});
    trial_->note("  add_row: {}", as_inequality(row));
    require_number(program_->add_row({row.lower, row.upper}, entries), model_.rows.size() - 1);
  }

  void set_row_bounds() {
    const auto index = static_cast<Index>(random().below(model_.rows.size()));
    const LinearModel::Row drawn = draw_row_bounds(random());
    LinearModel::Row& row = model_.rows[index];
    row.lower = drawn.lower;
    row.upper = drawn.upper;
    trial_->note("  set_row_bounds: row {} becomes {}", index, as_inequality(row));
    program_->set_row_bounds(index, {row.lower, row.upper});
  }

  void change_column() {
    const auto index = static_cast<Index>(random().below(model_.columns.size()));
    LinearModel::Column& column = model_.columns[index];
    if (random().one_in(2)) {
      column.objective = draw_coefficient(random());
      trial_->note("  set_objective: {} for x{}", shown(column.objective), index);
      program_->set_objective(index, column.objective);
      return;
    }
    const LinearProgram::Bounds bounds = draw_column_bounds(random());
    column.lower = bounds.lower;
    column.upper = bounds.upper;
    trial_->note("  set_column_bounds: x{} from {} to {}", index, shown(bounds.lower),
                 shown(bounds.upper));
    program_->set_column_bounds(index, bounds);
  }

  std::unique_ptr<LinearProgram> program_;
  LinearModel model_;
  Trial* trial_;
};

}  // namespace

void try_lp_solver(const Subject& subject, Trial& trial) {
  const auto solver = subject.make<LpSolver>();
  MirroredProgram program(*solver, trial);
  for (std::size_t step = 0; trial.random.extends(step, 20); ++step) {
    program.change();
    if (trial.random.one_in(3)) program.solve();
  }
  program.solve();
}

}  // namespace normpack::contracts
