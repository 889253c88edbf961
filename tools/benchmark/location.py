"""Measures p-median problems by coordinates. Times are those of the whole process."""

import json
import math
import tempfile
from argparse import Namespace
from dataclasses import dataclass
from pathlib import Path
from random import Random

from . import cases, process
from .normpack_files import Json, write_table
from .normpack_runner import solve_command
from .outcome import Limits
from .report import Report, figure, percent
from .verify import WrongAnswer

TARGET_GAP = 0.02
SIDE = 100_000
ROUNDING = 1e-9

Point = tuple[int, int]


@dataclass(frozen=True)
class Median:
    clients: list[Point]
    sites: list[Point]
    most_open: int
    nearest: int  # how many sites a client may use


def scattered(rng: Random, count: int) -> list[Point]:
    return [(rng.randrange(SIDE), rng.randrange(SIDE)) for _ in range(count)]


def write_config(median: Median, folder: Path) -> Path:
    def table(name: str, points: list[Point]) -> str:
        x, y = zip(*points)
        return write_table(folder, name, id=range(len(points)), x=x, y=y)

    problem = {
        "type": "facility_location",
        "clients": table("clients", median.clients),
        "facilities": table("sites", median.sites),
        "distance": "planar",
        "open": median.most_open,
        "nearest": median.nearest,
    }
    minimize = {"norm": "sum", "over": "clients"}
    path = folder / "config.json"
    path.write_text(json.dumps({"problem": problem, "minimize": minimize}))
    return path


def verified_distance(median: Median, result: Json) -> float:
    """Does not ask whether a client's site is among its nearest."""
    served = {int(client): int(site) for client, site in result["assignment"].items()}
    if served.keys() != set(range(len(median.clients))):
        raise WrongAnswer("it does not serve exactly the clients")
    opened = set(served.values())
    if len(opened) > median.most_open or not opened <= set(range(len(median.sites))):
        raise WrongAnswer("it opens too many sites, or an unknown one")
    distance = math.fsum(
        math.dist(median.clients[client], median.sites[site])
        for client, site in served.items()
    )
    if not math.isclose(distance, result["objective"], rel_tol=ROUNDING):
        raise WrongAnswer(f"it costs {distance}, not {result['objective']}")
    if result["lower_bound"] > distance * (1 + ROUNDING):
        raise WrongAnswer(f"it costs less than its bound, {result['lower_bound']}")
    return distance


def measure(
    program: Path, median: Median, limits: Limits
) -> tuple[process.Finished, Json]:
    """The result is empty if none was written."""
    with tempfile.TemporaryDirectory() as folder:
        config, output = write_config(median, Path(folder)), Path(folder, "result.json")
        command = solve_command(program, config, output, limits)
        finished = process.run(command, limits.seconds, limits.threads)
        return finished, json.loads(output.read_text()) if output.exists() else {}


def row(options: Namespace, report: Report, name: str) -> list[str]:
    clients, sites, most_open = cases.LOCATION[name]
    rng = Random(f"{name} {options.seed}")
    median = Median(
        scattered(rng, clients), scattered(rng, sites), most_open, options.nearest
    )
    limits = Limits(options.seconds, TARGET_GAP, threads=1, seed=options.seed)
    finished, result = measure(options.normpack, median, limits)
    if finished.overran:
        report.notes.append(f"- {name}: normpack overran its limit and was stopped.")
    gap = distance = fault = None
    if finished.failure or not result:
        fault = f"failed with {finished.failure or 'no result'}"
    else:
        try:
            distance = verified_distance(median, result)
            gap = max(0, 1 - result["lower_bound"] / distance)
        except WrongAnswer as wrong:
            fault = f"gave a wrong answer: {wrong}"
    if fault:
        report.normpack_faulty = True
        report.notes.append(f"- {name}: normpack {fault}.")
    return [
        *(name, str(median.nearest), percent(TARGET_GAP), percent(gap)),
        *(figure(finished.seconds), figure(finished.peak_mib), figure(distance)),
    ]


def run(options: Namespace) -> Report:
    report = Report(f"Seed {options.seed}, one thread, {options.seconds:g} s a run")
    report.table(
        "Each run ends at its target or at the time limit. "
        "The gap is certified for the pairs that `nearest` lists.",
        ["Case", "Nearest", "Target", "Gap", "Seconds", "MiB", "Total distance"],
        [row(options, report, name) for name in options.cases],
    )
    return report
