"""Compares submodular selection with the libraries that are made for it."""

import tempfile
from argparse import Namespace
from dataclasses import replace
from pathlib import Path

from . import cases
from .normpack_runner import Normpack
from .outcome import Limits, Outcome
from .peer_runner import run_peer
from .report import Report, announce, figure, percent, ratio
from .scale import typical_seconds

COMPILE_SECONDS = 60  # a peer may take this much longer, for its imports and numba


def run_case(options: Namespace, name: str) -> tuple[dict[str, Outcome], float]:
    """Also returns the seconds that normpack takes to start and read."""
    instance = cases.build(name, cases.SELECT[name], options.seed)
    limits = Limits(options.seconds, gap=0.001, threads=1, seed=options.seed)
    patient = replace(limits, seconds=limits.seconds + COMPILE_SECONDS)
    runs, reading = {}, 0.0
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        for solver in options.solvers:
            if solver == "normpack":
                normpack = Normpack(options.normpack, instance, folder)
                reading = typical_seconds(normpack.check_command(), limits.seconds, 5)
                run = normpack.solve(limits)
            else:
                run = run_peer(solver, instance, instance, patient, folder)
            announce(name, solver, run)
            runs[solver] = run
    return runs, reading


def run(options: Namespace) -> Report:
    report = Report(f"Seed {options.seed}, one thread, {options.seconds:g} s a run")
    details, summary = [], []
    for name in options.cases:
        runs, reading = run_case(options, name)
        for solver, outcome in runs.items():
            report.judge(name, solver, outcome, max(r.reward for r in runs.values()))
            details.append(
                [
                    name,
                    solver,
                    outcome.reward,
                    figure(outcome.seconds_to(outcome.reward)),
                ]
                + [percent(outcome.gap()), figure(outcome.peak_mib)]
            )
        ours = runs.pop("normpack", None)
        peers = [peer for peer in runs.values() if peer.reward]
        if ours and peers:
            reward = max(peer.reward for peer in peers)
            theirs = min(filter(None, (peer.seconds_to(peer.reward) for peer in peers)))
            seconds = ours.seconds_to(reward)
            summary.append(
                [name, reward, figure(theirs), figure(seconds) if seconds else "never"]
                + [figure(reading), ratio(theirs, seconds)]
            )
    report.table(
        "Seconds that normpack needs to match the better peer's reward:",
        ["Case", "Reward", "Faster peer", "normpack", "Of which reading", "Speed-up"],
        summary,
    )
    report.table(
        "Each solver's final reward, and when it found it:",
        ["Case", "Solver", "Reward", "Seconds", "Gap", "MiB"],
        details,
    )
    return report
