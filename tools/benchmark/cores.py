"""Measures what a second thread or a second MPI rank gains."""

import shutil
import tempfile
from argparse import Namespace
from pathlib import Path
from statistics import geometric_mean, median

from . import cases
from .normpack_runner import Normpack
from .outcome import Limits, Outcome
from .process import BenchmarkError
from .report import MISSING, Report, announce, figure, ratio

ALONE, RANKS = "1-thread", "2-ranks"
MESSAGE_COUNTS = ("rank_messages", "rank_message_bytes")


def run_case(options: Namespace, name: str) -> dict[str, list[Outcome]]:
    gap, case = cases.CORES[name]
    instance = cases.build(name, case, options.seed)
    runs: dict[str, list[Outcome]] = {mode: [] for mode in options.modes}
    with tempfile.TemporaryDirectory() as folder:
        normpack = Normpack(options.normpack, instance, Path(folder))
        # The modes take turns, so that a busy spell slows them all alike.
        for seed in range(options.seed, options.seed + options.repeats):
            for mode in options.modes:
                threads = 2 if mode == "2-threads" else 1
                launcher = ("mpirun", "-n", "2") if mode == RANKS else ()
                limits = Limits(options.seconds, gap, threads, seed)
                outcome = normpack.solve(limits, launcher)
                if launcher and MESSAGE_COUNTS[0] not in outcome.counts:
                    raise BenchmarkError(
                        f"under mpirun, normpack failed with {outcome.failure}"
                        if outcome.failure
                        else "the ranks sent no messages; is the MPI plugin built?"
                    )
                announce(name, mode, outcome)
                runs[mode].append(outcome)
    return runs


def median_seconds(runs: list[Outcome], gap: float) -> float | None:
    """None if the median run did not reach the gap."""
    never = float("inf")
    seconds = median(run.seconds if run.certifies(gap) else never for run in runs)
    return seconds if seconds < never else None


def mean_seconds(times: list[float | None]) -> float | None:
    return geometric_mean(filter(None, times)) if all(times) else None


def run(options: Namespace) -> Report:
    if RANKS in options.modes and not shutil.which("mpirun"):
        raise BenchmarkError("there is no mpirun; install Open MPI or narrow --modes")
    report = Report(
        f"Seed {options.seed}, the median of {options.repeats} solver seeds"
    )
    parallel = [mode for mode in options.modes if mode != ALONE]
    rows = []
    all_times: dict[str, list[float | None]] = {mode: [] for mode in options.modes}
    for name in options.cases:
        gap, runs = cases.CORES[name][0], run_case(options, name)
        best = max(run.reward for outcomes in runs.values() for run in outcomes)
        for mode, outcomes in runs.items():
            for outcome in outcomes:
                report.judge(name, f"normpack ({mode})", outcome, best)
        times = {mode: median_seconds(runs[mode], gap) for mode in runs}
        for mode, seconds in times.items():
            all_times[mode].append(seconds)
        messages = [
            f"{median(run.counts.get(count, 0) for run in runs[RANKS]):,.0f}"
            if RANKS in runs
            else MISSING
            for count in MESSAGE_COUNTS
        ]
        rows.append(
            [name, f"{100 * gap:g}%"]
            + [figure(seconds) if seconds else "never" for seconds in times.values()]
            + [ratio(times.get(ALONE), times[mode]) for mode in parallel]
            + messages
        )
    means = {mode: mean_seconds(seconds) for mode, seconds in all_times.items()}
    rows.append(
        ["**Geometric mean**", MISSING]
        + [figure(seconds) if seconds else MISSING for seconds in means.values()]
        + [ratio(means.get(ALONE), means[mode]) for mode in parallel]
        + [MISSING] * len(MESSAGE_COUNTS)
    )
    report.table(
        "Seconds from start to exit, to certify the gap:",
        ["Case", "Gap", *options.modes, *(f"Speed-up, {mode}" for mode in parallel)]
        + ["Messages", "Bytes"],
        rows,
    )
    return report
