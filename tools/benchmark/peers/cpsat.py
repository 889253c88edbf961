"""CP-SAT, from OR-Tools."""

from ortools.sat.python import cp_model

from ..linear_model import LinearModel
from ..outcome import Limits
from .journal import Journal, ones


def solve(model: LinearModel, limits: Limits, journal: Journal) -> None:
    problem, weighted_sum = cp_model.CpModel(), cp_model.LinearExpr.weighted_sum
    variables = [problem.new_int_var(0, column.upper, "") for column in model.columns]
    for row in model.rows:
        left = weighted_sum(
            [variables[column] for column, _ in row.terms],
            [value for _, value in row.terms],
        )
        problem.add(left == row.limit if row.equality else left <= row.limit)
    problem.maximize(weighted_sum(variables, [c.reward for c in model.columns]))

    class Listener(cp_model.CpSolverSolutionCallback):
        def on_solution_callback(self) -> None:
            journal.solution(lambda: ones(map(self.value, variables), model.items))

    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = limits.seconds
    solver.parameters.relative_gap_limit = limits.gap
    solver.parameters.num_workers = limits.threads
    solver.parameters.random_seed = limits.seed
    # A lone worker would otherwise run one strategy, with no neighbourhood search.
    solver.parameters.interleave_search = limits.threads == 1
    solver.best_bound_callback = journal.bound
    journal.start_clock()
    status = solver.solve(problem, Listener())
    if status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        journal.bound(solver.best_objective_bound)
    elif status != cp_model.UNKNOWN:
        raise RuntimeError(f"CP-SAT ended with {solver.status_name(status)}")
