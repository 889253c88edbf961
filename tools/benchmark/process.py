"""Runs one solver in a process of its own, with a deadline."""

import os
import subprocess
import tempfile
import time
from collections.abc import Sequence
from dataclasses import dataclass

TIMED_OUT = (124, 137)  # timeout's status after its first signal, and after KILL


class BenchmarkError(Exception):
    """Something that the user can mend, shown without a traceback."""


@dataclass(frozen=True)
class Finished:
    status: int
    seconds: float
    peak_mib: float
    lines: list[tuple[float, str]]  # its output, with the time at which each line came

    @property
    def overran(self) -> bool:
        return self.status in TIMED_OUT

    @property
    def failure(self) -> str:
        if self.status == 0 or self.overran:
            return ""
        said = [line for _, line in self.lines if line.strip("- ")]
        return f"exit status {self.status}: {' '.join(said[-3:])[-300:]}"


def run(command: Sequence[object], limit: float, threads: int = 1) -> Finished:
    """Interrupts the command some time after its limit, and then kills it."""
    pools = ("OMP", "OPENBLAS", "NUMBA")
    environment = os.environ | {f"{pool}_NUM_THREADS": str(threads) for pool in pools}
    deadline = 1.25 * limit + 10  # a peer builds its model before its clock starts
    with tempfile.NamedTemporaryFile("r") as memory:
        # GNU time is a small parent. A child of Python would inherit Python's peak.
        meter = ["time", "--quiet", "--format=%M", f"--output={memory.name}"]
        guard = ["timeout", "--foreground", "--signal=INT", "--kill-after=3", deadline]
        start = time.perf_counter()
        with subprocess.Popen(
            [str(word) for word in (*meter, *guard, *command)],
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            env=environment,
            errors="replace",
        ) as child:
            assert child.stdout
            lines = [
                (time.perf_counter() - start, line.rstrip()) for line in child.stdout
            ]
        seconds = time.perf_counter() - start
        return Finished(child.returncode, seconds, int(memory.read()) / 1024, lines)


def bare_seconds(command: Sequence[object], limit: float) -> float:
    """For runs so short that the two wrappers of `run` would show."""
    words = [str(word) for word in command]
    start = time.perf_counter()
    try:
        done = subprocess.run(words, capture_output=True, text=True, timeout=limit + 10)
    except subprocess.TimeoutExpired as error:
        raise BenchmarkError(f"{' '.join(words)} overran") from error
    if done.returncode != 0:
        raise BenchmarkError(f"{' '.join(words)} failed: {done.stderr.strip()}")
    return time.perf_counter() - start
