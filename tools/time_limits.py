#!/usr/bin/env python3
"""Measure how late normpack ends after a time limit and after SIGTERM, on large inputs.

Each row gives the seconds from the stop to the exit, the processor seconds spent in them (which a
busy machine does not inflate), and the peak memory. It exits 1 if a run was late or failed, or if its
bound is below what another run earned on the same problem.
"""

import argparse
import fnmatch
import json
import math
import os
import random
import re
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

Part = str | dict[str, object]


def write_tables(folder: Path, rows: int) -> None:
    """Write every table that the cases read, unless the folder has it."""
    dice = random.Random(0)

    def pick(end: int) -> int:
        return int(dice.random() * end)

    def amounts(_row: int) -> str:
        size = 1 + pick(100_000)
        return f"{size},{size + pick(20_000)}"

    def two_of(end: int) -> str:
        first = pick(end)
        return f"{1 + first},{1 + (first + 1 + pick(end - 1)) % end}"

    def interval() -> str:
        start = pick(10 * rows)
        return f"{start},{start + 1 + pick(200)}"

    tables: dict[str, tuple[str, int, Callable[[int], str]]] = {
        "items": ("size,reward", rows, amounts),
        "few": ("size,reward", 30, amounts),
        "edges": (
            "size,reward,u,v",
            rows,
            lambda k: f"{amounts(k)},{two_of(rows // 10)}",
        ),
        "spans": (
            "size,reward,start,end",
            rows,
            lambda k: f"{amounts(k)},{interval()}",
        ),
        "uses": (
            "size,reward,uses",
            rows,
            lambda k: f"{amounts(k)},{two_of(rows // 10).replace(',', '|')}",
        ),
        "points": (
            "size,reward,x,y,z",
            rows,
            lambda k: f"{amounts(k)},{pick(9999)},{pick(9999)},{pick(9999)}",
        ),
        "pairs": ("a,b", rows, lambda _: two_of(rows)),
        "covers": ("item,topic", rows, lambda k: f"{k + 1},{pick(rows // 10)}"),
        "speeds": ("id,speed", 200, lambda k: f"m{k},{1 + k % 7}"),
        "options": (
            "job,machine,size,reward,u",
            rows,
            lambda k: f"j{k // 100},m{k % 100},{amounts(k)},{pick(20)}",
        ),
        "sites": (
            "client,facility,size,reward",
            rows,
            lambda k: f"c{k // 10},f{k % 10 * 1000 + pick(1000)},{amounts(k)}",
        ),
    }
    for name, (header, count, row) in tables.items():
        path = folder / f"{name}.csv"
        if not path.exists():
            with path.open("w") as file:
                file.write(header + "\n")
                file.writelines(row(k) + "\n" for k in range(count))


def named(kind: str, **parameters: object) -> dict[str, object]:
    """Write a component as a config does."""
    return {"type": kind, **parameters}


def cases(rows: int) -> Iterator[tuple[str, dict[str, object]]]:
    """Yield a name and a config for each algorithm, oracle, norm, system and reward."""

    def case(
        name: str,
        problem: Part,
        norm: Part,
        limit: float,
        *algorithms: Part,
        **more: object,
    ) -> Iterator[tuple[str, dict[str, object]]]:
        for algorithm in algorithms:
            words = (algorithm,) if isinstance(algorithm, str) else algorithm.values()
            config = {
                "problem": problem,
                "budgets": [{"norm": norm, "limit": limit}],
                **more,
            }
            solver = {"algorithm": algorithm, "gap": 0}
            yield f"{name}/{'.'.join(map(str, words))}", {**config, "solver": solver}

    def under(system: Part, table: str) -> Part:
        return named("independent_set", items=f"{table}.csv", system=system)

    items = named("knapsack", items="items.csv")
    top, room = named("top", count=rows // 10), 5000.0 * rows
    cubes = named("lp", p=2.5)
    length = 30_000 * (rows / 2) ** 0.4
    gauge = named("gauge", cost=named("power", p=1.5), total=rows)
    steps = named("ordered", weights=[1 / k for k in range(1, 2000)])
    buckets = [
        "knapsack_ptas",
        "bucket_greedy",
        "threshold_matroid",
        "submodular_knapsack",
    ]
    sums = [
        named("sum_reduction", budgeted=way) for way in ("knapsack_fptas", "lagrangian")
    ]
    others = ["auto", "exhaustive", "ordered_fptas", "sum_reduction"]
    yield from case("top", items, top, room, *others, *buckets, *sums)
    yield from case("sum", items, "sum", room, "auto", "milp", "ordered_fptas")
    yield from case("ordered", items, steps, 400_000, "auto", "ordered_fptas")
    yield from case("lp", items, cubes, length, "auto", "sum_reduction")
    yield from case("gauge", items, gauge, 20_000, "auto", "knapsack_ptas")
    yield from case("power_sum", items, named("power_sum", p=0.5), 80.0 * rows, "auto")
    yield from case("sum_of", items, named("sum_of", of=[top, gauge]), room, "auto")
    yield from case(
        "opaque", items, named("opaque", of=cubes), length, "auto", "knapsack_ptas"
    )

    groups = named("partition", column="u", capacity=3)
    systems: dict[str, Part] = {
        "uniform": under(named("uniform", rank=rows // 5), "items"),
        "partition": under(groups, "edges"),
        "graphic": under("graphic", "edges"),
        "matching": under("matching", "edges"),
        "two_matroids": under(named("intersection", of=[groups, "graphic"]), "edges"),
        "opaque_system": under(named("opaque", of=groups), "edges"),
        "intervals": under("intervals", "spans"),
        "transversal": under(named("transversal", column="uses"), "uses"),
        "set_packing": under(named("set_packing", column="uses"), "uses"),
        "linear": under(named("linear", columns=["x", "y", "z"]), "points"),
        "conflicts": under(named("conflicts", pairs="pairs.csv"), "items"),
    }
    for name, problem in systems.items():
        yield from case(name, problem, top, room / 2, "auto", "bucket_greedy")
    for name in ("partition", "graphic", "matching", "two_matroids"):
        yield from case(
            name, systems[name], top, room / 2, sums[1], "threshold_matroid"
        )
    yield from case("partition", systems["partition"], top, room / 2, "sum_reduction")

    points = named("knapsack", items="points.csv")
    features = ["x", "y", "z"]
    covers = named("coverage", covers="covers.csv")
    rewards: dict[str, tuple[Part, Part]] = {
        "coverage": (items, covers),
        "opaque_reward": (items, named("opaque", of=covers)),
        "concave_features": (points, named("concave_features", features=features)),
        "facility_location": (points, named("facility_location", features=features)),
        "log_det": (points, named("log_det", features=features, width=100)),
        "matroid_rank": (
            named("knapsack", items="edges.csv"),
            named("matroid_rank", system="graphic"),
        ),
    }
    for name, (problem, reward) in rewards.items():
        yield from case(
            name, problem, top, room / 5, "auto", buckets[-1], reward=reward
        )

    fleets = ["auto", "exhaustive", "config_lp", "reduction", "top_split"]
    schemes = ["related_ptas", "submodular_bicriteria"]
    equal = [*fleets, *schemes, "identical_ptas", "identical_bicriteria"]
    shop = named("scheduling", jobs="items.csv", machines=200)
    top_five = named("top", count=5)
    yield from case("identical", shop, top_five, room / 20, *equal)
    yield from case("identical_sum", shop, "sum", room, "multiple_choice_fptas")
    yield from case(
        "identical_coverage", shop, top_five, room / 200, "auto", reward=covers
    )
    related = named("scheduling", jobs="items.csv", machines="speeds.csv")
    yield from case("related", related, top_five, room / 40, *fleets, *schemes)
    crowd = named("scheduling", jobs="few.csv", machines=rows)
    yield from case("many_machines", crowd, top_five, 250_000, *equal)
    options = named("assignment", options="options.csv")
    yield from case("assignment", options, top_five, room / 1000, *fleets)
    yield from case("assignment_max", options, "max", room / 5000, "max_config_lp")
    by_mwis = named("config_lp", single_facility="from_mwis")
    quotas = {**options, "system": groups}
    yield from case("assignment_quotas", quotas, top_five, room / 1000, "auto", by_mwis)
    sites = named("facility_location", options="sites.csv", open=1000)
    yield from case("sites", sites, top_five, 2_000_000, *fleets[:-1])


@dataclass
class Ending:
    """How a run ended. Times are in seconds after its stop, and 0 if it ended before that."""

    wall: float
    processor: float
    peak_mib: float
    outcome: str
    failed: bool


def processor_seconds(pid: int) -> float:
    """Read the time that a running process has used."""
    fields = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()
    return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")


def run(
    command: list[str], folder: Path, stop_after: float, *, signals: bool
) -> Ending:
    """Run the command to its end, or kill it half a minute after its stop."""
    log = folder / "log"
    with log.open("w") as output:
        process = subprocess.Popen(command, cwd=folder, stdout=output, stderr=output)
    stop = time.monotonic() + stop_after
    used_at_stop = None
    while not (ended := os.wait4(process.pid, os.WNOHANG))[0]:
        time.sleep(0.01)
        if used_at_stop is None and time.monotonic() >= stop:
            used_at_stop = processor_seconds(process.pid)
            if signals:
                os.kill(process.pid, signal.SIGTERM)
        if time.monotonic() > stop + 30:
            os.kill(process.pid, signal.SIGKILL)
    _, status, usage = ended
    process.returncode = os.waitstatus_to_exitcode(status)
    text = log.read_text()
    summary = re.search(r"Status +(\w+).*\nReward +(\S+)", text)
    used = usage.ru_utime + usage.ru_stime
    return Ending(
        wall=max(0.0, time.monotonic() - stop),
        processor=0 if used_at_stop is None else used - used_at_stop,
        peak_mib=usage.ru_maxrss / 1024,
        outcome=" ".join(summary.groups()) if summary else text.strip()[-90:],
        # A stop during reading leaves no result, and is no failure of the limit.
        failed=process.returncode != 0
        and (summary is not None or used_at_stop is None),
    )


class Claims:
    """The highest reward and the lowest bound that runs have given each problem."""

    def __init__(self) -> None:
        self.rewards: dict[str, float] = {}
        self.bounds: dict[str, float] = {}

    def agree_with(self, problem: str, result: Path) -> bool:
        """Take in a result, if there is one, and say whether all claims can be true."""
        if not result.exists():
            return True
        # A key has a line to itself, and parsing a million ids would swell this process.
        with result.open() as file:
            head = dict(
                re.findall(r'^  "(\w+)": ([\d.e+-]+),$', file.read(2000), re.MULTILINE)
            )
        result.unlink()
        reward = 0 if "violation" in head else float(head["reward"])
        self.rewards[problem] = max(reward, self.rewards.get(problem, 0))
        self.bounds[problem] = min(
            float(head["upper_bound"]), self.bounds.get(problem, math.inf)
        )
        return self.rewards[problem] <= self.bounds[problem]


def main() -> int:
    """Run the cases that the command line asks for, and print a row for each."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", type=Path, help="the normpack command")
    parser.add_argument(
        "patterns", nargs="*", default=["*"], help="such as 'matching/*'"
    )
    parser.add_argument("--rows", type=int, default=1_000_000)
    parser.add_argument("--seconds", type=float, default=2, help="when the stop comes")
    parser.add_argument(
        "--stop", choices=["limit", "signal"], action="append", help="default: both"
    )
    parser.add_argument(
        "--set", action="append", default=[], help="passed on to normpack"
    )
    parser.add_argument(
        "--checkpoint", action="store_true", help="keep one in each run"
    )
    parser.add_argument(
        "--tables", type=Path, help="a folder that keeps them between calls"
    )
    options = parser.parse_intermixed_args()

    faults = 0
    claims = Claims()
    with tempfile.TemporaryDirectory() as scratch:
        folder = (options.tables or Path(scratch)) / str(options.rows)
        folder.mkdir(parents=True, exist_ok=True)
        write_tables(folder, options.rows)
        print(f"{'case':44}{'stop':7}{'wall':>6}{'cpu':>6}{'MiB':>6}  outcome")
        for name, config in cases(options.rows):
            if not any(fnmatch.fnmatch(name, pattern) for pattern in options.patterns):
                continue
            path = folder / f"{name.replace('/', '-')}.json"
            path.write_text(json.dumps(config))
            for stop in options.stop or ["limit", "signal"]:
                signals = stop == "signal"
                limit = f"solver.time_limit={1000 if signals else options.seconds}"
                command = [
                    str(options.binary.resolve()),
                    "solve",
                    path.name,
                    "-q",
                    "-o",
                    "r.json",
                ]
                command += [f"--set={setting}" for setting in [limit, *options.set]]
                command += ["--checkpoint=best.json"] if options.checkpoint else []
                end = run(command, folder, options.seconds, signals=signals)
                is_late = end.wall > (1 if signals else 0.1 * options.seconds + 0.5)
                mark = "FAILED " if end.failed else "LATE " if is_late else ""
                if not claims.agree_with(name.partition("/")[0], folder / "r.json"):
                    mark = "FALSE BOUND "
                faults += bool(mark)
                figures = f"{end.wall:6.2f}{end.processor:6.2f}{end.peak_mib:6.0f}"
                print(f"{name:44}{stop:7}{figures}  {mark}{end.outcome}", flush=True)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
