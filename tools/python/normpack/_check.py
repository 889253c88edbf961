"""Validates a config, and verifies a result or a solution against it."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING
from warnings import warn

from . import _native
from ._config import Config, ConfigReader
from ._running import run
from ._solutions import file_of

if TYPE_CHECKING:
    import pandas


@dataclass(frozen=True)
class Verdict:
    """What check found. It is true if there are no faults."""

    faults: list[str]
    """Each way in which the result is wrong."""
    warnings: list[str]
    """Where the config is valid, but cannot mean what it seems to, or has no solution."""
    reward: float | None = None
    """Worked out again, for a solution with no faults; None if the config minimises."""
    objective: float | None = None
    """The same, if it does."""
    violation: float | None = None
    """By which each limit was multiplied for the test."""

    def __bool__(self) -> bool:
        return not self.faults

    def to_frame(self) -> "pandas.DataFrame":
        """A row for each fault and each warning."""
        import pandas

        rows = [("fault", text) for text in self.faults]
        rows += [("warning", text) for text in self.warnings]
        return pandas.DataFrame(rows, columns=["kind", "message"])


def check(
    config: Config,
    result: object = None,
    *,
    overrides: Mapping[str, object] | None = None,
) -> Verdict:
    """Verifies a result, its file, or a table of a solution, from scratch.

    With no result it only reads the config. Bad input raises InputError.
    """
    reader = ConfigReader(overrides)
    name = reader.add_config(config)
    reader.finish()
    with file_of(result, "result") as path:
        checked = run(reader, lambda: _native.check(reader.inputs, name, path))
    found = checked.verdict
    faults = [
        fault.replace("any --set that", "any overrides that") for fault in found.faults
    ]
    for warning in checked.warnings:
        warn(warning, stacklevel=2)
    warnings = list(dict.fromkeys(checked.warnings + checked.changed_tables))
    if checked.conflict:
        warnings.append(f"it has no solution: {checked.conflict}")
    if result is None or faults or math.isinf(found.reward):
        return Verdict(faults, warnings)
    if checked.minimises:
        return Verdict(faults, warnings, None, 0 - found.reward, found.violation)
    return Verdict(faults, warnings, found.reward, None, found.violation)
