"""Runs the normpack command."""

import json
from collections.abc import Sequence
from pathlib import Path

from . import process
from .instance import Instance
from .normpack_files import read_answer, write_config
from .outcome import Limits, Outcome


def solve_command(
    program: Path, config: Path, result: Path, limits: Limits
) -> list[object]:
    return [
        *(program, "solve", config, "--quiet", "--output", result),
        *("--set", f"solver.time_limit={limits.seconds}"),
        *("--set", f"solver.gap={limits.gap}"),
        *("--set", f"solver.threads={limits.threads}"),
        *("--set", f"solver.seed={limits.seed}"),
    ]


class Normpack:
    """The command with one instance, whose files are written once."""

    def __init__(self, program: Path, instance: Instance, folder: Path) -> None:
        self.program = program
        self.instance = instance
        self.config = write_config(instance, folder)
        self.result = folder / "result.json"

    def check_command(self) -> list[object]:
        return [self.program, "check", self.config]

    def solve_command(self, limits: Limits) -> list[object]:
        return solve_command(self.program, self.config, self.result, limits)

    def solve(self, limits: Limits, launcher: Sequence[str] = ()) -> Outcome:
        self.result.unlink(missing_ok=True)
        command = [*launcher, *self.solve_command(limits)]
        outcome = Outcome.of(process.run(command, limits.seconds, limits.threads))
        if not self.result.exists():
            outcome.failure = outcome.failure or "no result"
            return outcome
        result = json.loads(self.result.read_text())
        chosen = read_answer(self.instance, result)
        outcome.offer(self.instance, chosen, result["seconds"])
        if not outcome.rejected and outcome.reward != result["reward"]:
            outcome.rejected = f"it earns {outcome.reward}, not {result['reward']}"
        outcome.add_claims([(p["seconds"], p["reward"]) for p in result["progress"]])
        outcome.bound = result["upper_bound"]
        outcome.counts = result["counts"]
        return outcome
