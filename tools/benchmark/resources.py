"""Measures problems with several resources. Times are those of the whole process."""

import tempfile
from argparse import Namespace
from pathlib import Path

from . import cases
from .normpack_runner import Normpack
from .outcome import Limits
from .report import Report, figure, percent
from .scale import solve


def row(options: Namespace, report: Report, name: str) -> list[str]:
    gap, case = cases.RESOURCES[name]
    instance = cases.build(name, case, options.seed)
    limits = Limits(options.seconds, gap, options.threads, options.seed)
    with tempfile.TemporaryDirectory() as folder:
        normpack = Normpack(options.normpack, instance, Path(folder))
        outcome = solve(report, name, normpack, limits)
    return [
        *(name, percent(gap), percent(outcome.gap())),
        *(figure(outcome.seconds), figure(outcome.peak_mib), str(outcome.reward)),
    ]


def run(options: Namespace) -> Report:
    threads = "one thread" if options.threads == 1 else f"{options.threads} threads"
    report = Report(f"Seed {options.seed}, {threads}, {options.seconds:g} s a run")
    report.table(
        "Each run ends at its target or at the time limit. The gap is certified.",
        ["Case", "Target", "Gap", "Seconds", "MiB", "Reward"],
        [row(options, report, name) for name in options.cases],
    )
    return report
