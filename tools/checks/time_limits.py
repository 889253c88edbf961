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
import re
import signal
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

from time_limit_cases import cases, write_tables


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
