#include <doctest/doctest.h>

#include <vector>

#include "normpack/errors.hpp"
#include "normpack/oracles/lp_solver.hpp"
#include "support/instances.hpp"

namespace normpack {
namespace {

using Entries = std::vector<LinearProgram::Entry>;
using enum LpAnswer::Outcome;

std::unique_ptr<LinearProgram> new_program() {
  return test::registry().make<LpSolver>({})->new_program();
}

TEST_CASE("clp follows a program through its changes, at any scale of the objective") {
  for (const double unit : {1.0, 1e-30, 1e30}) {
    const auto program = new_program();
    const auto optimum = [&] { return program->solve({}).objective / unit; };
    CHECK(program->solve({}).outcome == optimal);
    const Index x = program->add_column(3 * unit, {0, 4}, {});
    CHECK(optimum() == doctest::Approx(12));

    const Index shared = program->add_row({.upper = 6}, Entries{{x, 1}});
    const Index y = program->add_column(2 * unit, {.lower = 0}, Entries{{shared, 1}});
    const LpAnswer answer = program->solve({});
    CHECK(answer.values == std::vector<double>{4, 2});
    CHECK(answer.duals.at(shared) / unit == doctest::Approx(2));

    const Index balance = program->add_row({.lower = 0}, Entries{{x, -1}, {y, 1}});
    CHECK(optimum() == doctest::Approx(15));
    CHECK(program->solve({}).duals.at(balance) / unit == doctest::Approx(-0.5));
    program->set_objective(y, 5 * unit);
    CHECK(optimum() == doctest::Approx(30));
    program->set_column_bounds(x, {4, 4});
    CHECK(program->solve({}).outcome == infeasible);
    program->set_row_bounds(shared, {.upper = 9});
    CHECK(optimum() == doctest::Approx(37));
    program->set_row_bounds(shared, {});
    CHECK(program->solve({}).outcome == unbounded);
  }
}

TEST_CASE("clp does not call a program infeasible because a column in no row is unbounded") {
  const auto program = new_program();
  const Index x = program->add_column(1, {0, 1}, {});
  const Index y = program->add_column(0, {0, 5}, {});
  CHECK(program->solve({}).outcome == optimal);
  program->add_row({.upper = 6}, Entries{{y, 3}});
  program->set_column_bounds(x, {.lower = 0});
  program->add_row({.lower = 2}, Entries{{y, 1}});
  CHECK(program->solve({}).outcome == unbounded);
}

TEST_CASE("clp puts an idle column at a bound") {
  const auto program = new_program();
  program->add_row({.upper = 1}, Entries{{program->add_column(0, {0, 1}, {}), 3}});
  const Index idle = program->add_column(0, {.lower = 0}, {});
  CHECK(program->solve({}).outcome == optimal);
  program->set_column_bounds(idle, {-1, 2});
  CHECK(program->solve({}).values.at(idle) == -1);
}

TEST_CASE("clp honours a stop, takes rows with no columns, and refuses an unknown row") {
  const auto program = new_program();
  program->add_row({.upper = 1}, {});
  CHECK(program->solve({.deadline = Clock::now()}).outcome == stopped);
  CHECK(program->solve({}).duals == std::vector<double>{0});
  CHECK_THROWS_AS(program->add_column(1, {}, Entries{{1, 1}}), RunError);
}

}  // namespace
}  // namespace normpack
