"""Measures very large and very small inputs. Times are those of the whole process."""

import tempfile
from argparse import Namespace
from collections.abc import Sequence
from pathlib import Path
from random import Random
from statistics import median

from . import cases
from .normpack_runner import Normpack
from .outcome import Limits, Outcome
from .process import bare_seconds
from .report import Report, announce, figure, percent, ratio

LARGE_GAP = 0.01


def typical_seconds(command: Sequence[object], limit: float, repeats: int) -> float:
    return median(bare_seconds(command, limit) for _ in range(repeats))


def solve(report: Report, name: str, normpack: Normpack, limits: Limits) -> Outcome:
    outcome = normpack.solve(limits)
    announce(name, "normpack", outcome)
    report.judge(name, "normpack", outcome, outcome.reward)
    return outcome


def large_rows(
    options: Namespace, report: Report, name: str, folder: Path
) -> list[list[str]]:
    full_size, generate = cases.SCALE[name]
    limits = Limits(options.seconds, LARGE_GAP, threads=1, seed=options.seed)
    table = []
    smaller_seconds = smaller_mib = None
    for rows in (full_size // 10, full_size):
        instance = generate(Random(f"{name} {options.seed}"), rows)
        normpack = Normpack(options.normpack, instance, folder)
        outcome = solve(report, f"{name}, {rows:,} rows", normpack, limits)
        seconds = outcome.seconds if outcome.certifies(LARGE_GAP) else None
        reading = typical_seconds(normpack.check_command(), options.seconds, 3)
        table.append(
            [name, f"{rows:,}", figure(seconds) if seconds else "never"]
            + [percent(outcome.gap()), figure(outcome.peak_mib)]
            + [ratio(seconds, smaller_seconds), ratio(outcome.peak_mib, smaller_mib)]
            + [figure(rows / reading)]
        )
        smaller_seconds, smaller_mib = seconds, outcome.peak_mib
    return table


def short_row(options: Namespace, report: Report, name: str, folder: Path) -> list[str]:
    instance = cases.build(name, (cases.CLASSICAL | cases.TINY)[name], options.seed)
    limits = Limits(options.seconds, gap=0, threads=1, seed=options.seed)
    normpack = Normpack(options.normpack, instance, folder)
    outcome = solve(report, name, normpack, limits)
    checking = typical_seconds(normpack.check_command(), options.seconds, 21)
    if not outcome.certifies(0):
        return [name, "never", figure(1000 * checking), ratio(None, checking)]
    repeats = 21 if outcome.seconds < 0.5 else 1
    solving = typical_seconds(normpack.solve_command(limits), options.seconds, repeats)
    return [
        name,
        figure(1000 * solving),
        figure(1000 * checking),
        ratio(solving, checking),
    ]


def run(options: Namespace) -> Report:
    report = Report(f"Seed {options.seed}, one thread, {options.seconds:g} s a run")
    large, short = [], []
    for name in options.cases:
        with tempfile.TemporaryDirectory() as folder:
            if name in cases.SCALE:
                large += large_rows(options, report, name, Path(folder))
            else:
                short.append(short_row(options, report, name, Path(folder)))
    report.table(
        f"Seconds to a certified gap of {LARGE_GAP:.0%}, and the growth from a tenth of "
        "the rows. The rate of reading is that of `normpack check`.",
        ["Case", "Rows", "Seconds", "Gap", "MiB"]
        + ["Time growth", "Memory growth", "Rows read a second"],
        large,
    )
    report.table(
        "Milliseconds from start to exit, for a proof of optimality and for `check`:",
        ["Case", "Solve", "Check", "Ratio"],
        short,
    )
    return report
