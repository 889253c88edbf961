#include <doctest/doctest.h>

#include "faults.hpp"
#include "normpack/oracles/lp_solver.hpp"
#include "normpack/oracles/milp_solver.hpp"

// NOLINTBEGIN(misc-multiple-inheritance): each is an interface with a fault mixed in
namespace normpack::test {
namespace {

struct FaultyProgram : LinearProgram {
  FaultyProgram(const WithFault& given, std::unique_ptr<LinearProgram> sound)
      : fault(&given), inner(std::move(sound)) {}

  Index add_row(Bounds bounds, std::span<const Entry> columns) override {
    has_rows = true;
    return inner->add_row(bounds, columns) + fault->slip("numbers");
  }
  Index add_column(double objective, Bounds bounds, std::span<const Entry> rows) override {
    if (is_new) first = bounds;
    is_first_idle = is_new ? objective == 0 : is_first_idle;
    is_new = false;
    return inner->add_column(objective, bounds, rows);
  }
  void set_row_bounds(Index row, Bounds bounds) override {
    if (!fault->has("stale row")) inner->set_row_bounds(row, bounds);
  }
  void set_column_bounds(Index column, Bounds bounds) override {
    is_first_idle = false;
    inner->set_column_bounds(column, bounds);
  }
  void set_objective(Index column, double objective) override {
    is_first_idle = false;
    if (!fault->has("stale objective")) inner->set_objective(column, objective);
  }
  LpAnswer solve(const Stop& stop) override {
    LpAnswer answer = inner->solve(stop);
    if (fault->has("stops")) return {};
    if (fault->has("unbounded") && answer.outcome == LpAnswer::Outcome::unbounded) {
      answer.outcome = LpAnswer::Outcome::infeasible;
    }
    for (double& dual : answer.duals) dual *= fault->has("sign") ? -1 : 1;
    if (answer.values.empty()) return answer;
    if (fault->has("outside")) answer.values[0] = first.lower - 1;
    const bool is_unit = first.lower == 0 && first.upper == 1 && !has_rows;
    if (is_unit && fault->has(is_first_idle ? "interior" : "values")) answer.values[0] = 0.5;
    return answer;
  }

  const WithFault* fault;
  std::unique_ptr<LinearProgram> inner;
  bool is_new = true;
  bool has_rows = false;
  bool is_first_idle = false;
  Bounds first;  // of the first column
};

struct FaultyLpSolver : LpSolver, WithFault {
  using WithFault::WithFault;

  [[nodiscard]] std::unique_ptr<LinearProgram> new_program() const override {
    return std::make_unique<FaultyProgram>(*this, inner->new_program());
  }

  std::shared_ptr<const LpSolver> inner = registry().make<LpSolver>({});
};

struct FaultyMilpSolver : MilpSolver, WithFault {
  using WithFault::WithFault;

  [[nodiscard]] MilpAnswer solve(const LinearModel& model,
                                 const MilpOptions& options) const override {
    LinearModel changed = model;
    if (has("no rows")) changed.rows.clear();
    for (LinearModel::Column& column : changed.columns) column.is_integer &= !has("relaxed");
    MilpOptions plain = options;
    if (has("deaf")) plain.review = {};
    MilpAnswer answer = inner->solve(changed, plain);
    if (has("deaf") && options.review && answer.point) options.review(*answer.point, answer.bound);
    if (has("on_bound") && options.on_bound) options.on_bound(-1000);
    if (has("stops")) answer.outcome = MilpAnswer::Outcome::stopped;
    if (has("no point")) answer.point.reset();
    if (has("poor") && answer.point && model.rows.empty())
      answer.point->front() = model.columns.front().lower;
    answer.bound -= slip("bound");
    return answer;
  }

  std::shared_ptr<const MilpSolver> inner = registry().make<MilpSolver>({});
};

TEST_CASE("the kit finds each fault of an LP solver") {
  check_faults<LpSolver, FaultyLpSolver>({{"numbers", "numbered from 0"},
                                          {"stops", "only when asked"},
                                          {"stale row", "set_row_bounds"},
                                          {"stale objective", "set_objective"},
                                          {"unbounded", "is infeasible, and it is unbounded"},
                                          {"outside", "x0 is out of its bounds"},
                                          {"values", "its values reach its objective"},
                                          {"sign", "its duals prove the optimum"},
                                          {"interior", "is basic"}});
}

TEST_CASE("the kit finds each fault of a MILP solver") {
  check_faults<MilpSolver, FaultyMilpSolver>(
      {{"no rows", "] breaks "},
       {"relaxed", "is not whole"},
       {"stops", "only when asked"},
       {"no point", "it has none"},
       {"poor", "its point [0] gives 0, and the optimum is 1"},
       {"bound", "its bound is"},
       {"on_bound", "on_bound is -1000"},
       {"deaf", "review: "}});
}

}  // namespace
}  // namespace normpack::test
// NOLINTEND(misc-multiple-inheritance)
