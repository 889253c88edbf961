"""What the benchmark's tests share. None of them needs a peer installed."""

import os
from pathlib import Path

from benchmark.instance import (
    Instance,
    total,
)
from benchmark.normpack_runner import record
from benchmark.outcome import Limits, Outcome
from benchmark.process import bare_seconds


COMMAND = Path(os.environ.get("NORMPACK", ""))


ITEMS = Instance("knapsack", [5, 4, 3, 2], [50, 40, 30, 20], [total(14)])


def solved(normpack, gap=0):
    limits, run = Limits(seconds=60, gap=gap, threads=1, seed=0), outcome()
    work_limit = ["--set", "solver.work_limit=50000000"]
    bare_seconds([*normpack.solve_command(limits), *work_limit], limits.seconds)
    record(run, normpack.instance, normpack.read_result())
    return run


def outcome(**figures):
    return Outcome(seconds=1, peak_mib=1, overran=False, failure="", **figures)
