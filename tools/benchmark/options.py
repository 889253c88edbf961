"""The command line."""

import argparse
import math
import os
from collections.abc import Callable, Sequence
from fnmatch import fnmatchcase
from pathlib import Path

from . import cases
from .capabilities.cases import CAPABILITY_CASES
from .shapes.recipes import draw_recipes

ROOT = Path(__file__).resolve().parents[2]
RACE_SOLVERS = ("normpack", "highs", "cbc", "cpsat", "scip", "annealer")
SELECT_SOLVERS = ("normpack", "submodlib", "apricot")
SHAPE_RIVALS = ("greedy", "milp", "reseeded")
MODES = ("1-thread", "2-threads", "2-ranks")


def number(kind: type, least: float, most: float = math.inf) -> Callable[[str], float]:
    def read(text: str) -> float:
        try:
            value = kind(text)
        except ValueError:
            value = math.nan
        if not (least <= value <= most and math.isfinite(value)):
            noun = "a whole number" if kind is int else "a number"
            span = f"from {least} to {most}" if most < math.inf else f"from {least} up"
            raise argparse.ArgumentTypeError(f"found '{text}', expected {noun} {span}")
        return value

    return read


def add_subset(part: argparse.ArgumentParser, flag: str, known: Sequence[str]) -> None:
    def read(text: str) -> list[str]:
        for name in text.split(","):
            if name not in known:
                raise argparse.ArgumentTypeError(
                    f"found '{name}', expected some of {','.join(known)}"
                )
        return [name for name in known if name in text.split(",")]

    part.add_argument(flag, type=read, default=",".join(known), help="with commas")


def make_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="tools/benchmark/run.sh",
        description="Measures normpack. docs/solver/benchmark.md gives the method.",
    )
    parts = parser.add_subparsers(dest="part", required=True)

    def add_part(
        name: str, purpose: str, names: list[str], seconds: int
    ) -> argparse.ArgumentParser:
        part = parts.add_parser(
            name,
            help=purpose,
            epilog=f"cases: {', '.join(names)}" if names else None,
            formatter_class=argparse.ArgumentDefaultsHelpFormatter,
        )
        part.set_defaults(cases=names)
        add = part.add_argument
        add("patterns", nargs="*", default=["*"], help="cases, such as 'knapsack-*'")
        add(
            "--normpack", type=Path, default=ROOT / "build/normpack", help="the command"
        )
        add("--results", type=Path, default=ROOT / "build/benchmark", help="a folder")
        add("--seconds", type=number(float, 0.1), default=seconds, help="for each run")
        add("--seed", type=number(int, 0, 10**9), default=0, help="of data and solvers")
        return part

    race = add_part("race", "against MILP solvers and an annealer", [*cases.RACE], 30)
    add_subset(race, "--solvers", RACE_SOLVERS)
    add_subset(race, "--groups", [*cases.RACE_GROUPS])
    add = race.add_argument
    add("--threads", type=number(int, 1, 99), default=1, help="for each solver")
    add("--jobs", type=number(int, 1), default=1, help="cases to run side by side")
    add("--gap", type=number(float, 0, 0.001), default=1e-4, help="at which all stop")
    add("--rerun-normpack", action="store_true", help="keep only the peers' runs")
    shapes = add_part("shapes", "random mixes of data, structures and norms", [], 5)
    add_subset(shapes, "--rivals", SHAPE_RIVALS)
    add = shapes.add_argument
    add("--no-rivals", action="store_true", help="one solve for each shape")
    add("--count", type=number(int, 1), default=60, help="of shapes")
    add("--gap", type=number(float, 0, 0.02), default=0.02, help="at which runs stop")
    add("--keep", type=Path, help="a folder for each shape's NAME/config.yaml")
    select = add_part("select", "against submodlib and apricot", [*cases.SELECT], 10)
    add_subset(select, "--solvers", SELECT_SOLVERS)
    select.add_argument(
        "--package",
        type=Path,
        default=ROOT / "build/python",
        help="holds the Python package",
    )
    median = add_part("median", "against FasterPAM", [*cases.MEDIAN], 10)
    median.add_argument(
        "--nearest",
        type=number(int, 1),
        help="medians that a point may use, or else all",
    )
    add_part("rebalance", "against Rebalancer", [*cases.REBALANCE], 10)
    public = add_part("public", "published benchmark files", [], 10)
    public.add_argument("--folder", type=Path, required=True, help="where they are")
    sizes = [*cases.SCALE, *cases.CLASSICAL, *cases.TINY]
    add_part("scale", "very large and very small inputs", sizes, 60)
    resources = add_part("resources", "several resources", [*cases.RESOURCES], 60)
    resources.add_argument(
        "--threads", type=number(int, 1, 99), default=1, help="for each run"
    )
    location = add_part("location", "a large p-median problem", [*cases.LOCATION], 60)
    location.add_argument(
        "--nearest", type=number(int, 1), default=30, help="sites that a client may use"
    )
    cores = add_part("cores", "two threads and two MPI ranks", [*cases.CORES], 30)
    add_subset(cores, "--modes", MODES)
    cores.add_argument("--repeats", type=number(int, 1), default=3, help="solver seeds")
    add_part("paper", "the paper's algorithms against auto", [*cases.PAPER], 3)
    add_part("capabilities", "what each one buys a plugin", [*CAPABILITY_CASES], 1)
    add_part("solvers", "CLP and CBC beside HiGHS", [*cases.SOLVERS], 5)
    return parser


def parse() -> argparse.Namespace:
    parser = make_parser()
    options = parser.parse_args()
    if options.part == "race":
        groups = (cases.RACE_GROUPS[group] for group in options.groups)
        options.cases = [name for group in groups for name in group]
    elif options.part == "shapes":
        options.cases = [*draw_recipes(options.seed, options.count)]
    elif options.part == "public":
        files = (path for path in sorted(options.folder.rglob("*")) if path.is_file())
        options.cases = [str(path.relative_to(options.folder)) for path in files]
        if not options.cases:
            parser.error(f"{options.folder} is not a folder with files")
    for pattern in options.patterns:
        if not any(fnmatchcase(name, pattern) for name in options.cases):
            parser.error(f"no case matches '{pattern}': {', '.join(options.cases)}")
    options.cases = [
        name
        for name in options.cases
        if any(fnmatchcase(name, pattern) for pattern in options.patterns)
    ]
    options.normpack = options.normpack.resolve()
    if not (options.normpack.is_file() and os.access(options.normpack, os.X_OK)):
        parser.error(
            f"{options.normpack} is not a program; build it or give --normpack"
        )
    return options
