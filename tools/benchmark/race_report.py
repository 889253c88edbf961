"""Turns the runs of a race into tables and a plot."""

from argparse import Namespace
from dataclasses import dataclass
from statistics import geometric_mean

from .outcome import Outcome
from .plot import dot_plot
from .report import Report, figure, percent, ratio
from .verify import bound_holds

SPRINT = "normpack-sprint"  # its short run against the annealer
TITLES = {
    "normpack": "normpack",
    "highs": "HiGHS",
    "cbc": "CBC",
    "cpsat": "CP-SAT",
    "scip": "SCIP",
    "annealer": "Annealer",
}
RIVALS = (("highs", "cbc"), ("cpsat", "scip"))


def annealer_seconds(options: Namespace) -> float:
    return float(min(10, options.seconds))


@dataclass
class Standing:
    """One case. A peer that ran several formulations counts with its best figures."""

    case: str
    runs: dict[str, Outcome]
    limit: float

    def best(self) -> Outcome:
        return max(self.runs.values(), key=lambda run: run.reward)

    def runs_of(self, solver: str) -> list[Outcome]:
        return [run for label, run in self.runs.items() if label.split()[0] == solver]

    def run_seconds(self, run: Outcome) -> float:
        return min(self.limit, run.seconds_to(0.999 * self.best().reward) or self.limit)

    def seconds(self, *solvers: str) -> float:
        runs = (run for solver in solvers for run in self.runs_of(solver))
        return min(map(self.run_seconds, runs))

    def time_cell(self, solver: str) -> str:
        seconds = self.seconds(solver)
        return figure(seconds) if seconds < self.limit else "never"

    def gap_cell(self, solver: str) -> str:
        best = self.best().reward
        gaps = [r.gap() for r in self.runs_of(solver) if bound_holds(r.bound, best)]
        if not gaps:
            return "wrong"
        return percent(min((gap for gap in gaps if gap is not None), default=None))

    def memory_cell(self, solver: str) -> str:
        runs = self.runs_of(solver)
        return figure(
            min(runs, key=lambda r: (self.run_seconds(r), r.peak_mib)).peak_mib
        )


def race_report(options: Namespace, standings: list[Standing]) -> Report:
    report = Report(
        f"Seed {options.seed}, {options.seconds:g} s a run, stopping at a gap of "
        f"{options.gap:.2%}, --threads {options.threads}, --jobs {options.jobs}"
    )
    solvers = options.solvers
    if options.threads > 1 and "scip" in solvers:
        report.say("SCIP ran on one thread.")
    add_times(report, solvers, standings)
    bounding = [solver for solver in solvers if solver != "annealer"]
    report.table(
        "Final gap, with the best reward known and its use of its slackest budget:",
        ["Case", *(TITLES[solver] for solver in bounding), "Best", "Use"],
        (
            [s.case, *map(s.gap_cell, bounding), s.best().reward]
            + [f"{s.best().least_use:.1%}"]
            for s in standings
        ),
    )
    report.table(
        "Peak memory in MiB:",
        ["Case", *(TITLES[solver] for solver in solvers)],
        ([s.case, *map(s.memory_cell, solvers)] for s in standings),
    )
    if {"normpack", "annealer"} <= set(solvers):
        add_sprints(report, annealer_seconds(options), standings)
    for standing in standings:
        for label, run in standing.runs.items():
            report.judge(standing.case, label, run, standing.best().reward)
    times = {TITLES[name]: [s.seconds(name) for s in standings] for name in solvers}
    plot = dot_plot([s.case for s in standings], times, options.seconds)
    (options.results / "race.svg").write_text(plot)
    report.say("![Seconds to within 0.1% of the best reward known](race.svg)")
    return report


def add_times(report: Report, solvers: list[str], standings: list[Standing]) -> None:
    present = ([name for name in pair if name in solvers] for pair in RIVALS)
    rivals = [pair for pair in present if pair and "normpack" in solvers]

    def mean(*names: str) -> float:
        return geometric_mean(standing.seconds(*names) for standing in standings)

    rows = [
        [s.case, *map(s.time_cell, solvers)]
        + [ratio(s.seconds(*pair), s.seconds("normpack")) for pair in rivals]
        for s in standings
    ]
    rows.append(
        ["**Geometric mean**", *(figure(mean(solver)) for solver in solvers)]
        + [ratio(mean(*pair), mean("normpack")) for pair in rivals]
    )
    report.table(
        "Seconds to within 0.1% of the best reward known, and normpack's speed-up over "
        'the faster of each pair. "never" counts as the limit.',
        ["Case", *(TITLES[solver] for solver in solvers)]
        + ["Over " + "/".join(TITLES[name] for name in pair) for pair in rivals],
        rows,
    )


def add_sprints(report: Report, seconds: float, standings: list[Standing]) -> None:
    rows = []
    for standing in standings:
        ours, theirs = standing.runs[SPRINT].reward, standing.runs["annealer"].reward
        lead = percent(ours / theirs - 1 if theirs else None)
        rows.append([standing.case, ours, theirs, lead])
    report.table(
        "Reward against the annealer:",
        ["Case", f"normpack, {seconds / 10:g} s", f"Annealer, {seconds:g} s", "Lead"],
        rows,
    )
