"""Solves one config."""

import warnings
from collections.abc import Mapping

from . import _native
from ._config import Config, ConfigReader
from ._kept_input import KeptInput
from ._native import RunError
from ._result import Result
from ._running import run
from ._solutions import file_of


def solve(
    config: Config,
    *,
    overrides: Mapping[str, object] | None = None,
    start: object = None,
) -> Result:
    """Solves a config file, or a dict of its shape.

    `overrides` sets keys as the command's --set does, and `start` is its --start: a
    result, a path or a table of a solution.
    Bad input raises InputError. A failure raises RunError, whose `result` is the best
    before it, if there is one. Ctrl-C returns the best so far. A problem with no solution
    returns a result whose status says so.
    """
    reader = ConfigReader(overrides)
    name = reader.add_config(config)
    reader.finish()
    with file_of(start, "start") as earlier:
        job = run(
            reader, lambda: _native.solve(reader.inputs, name, earlier), ends_early=True
        )

    for warning in job.warnings():
        warnings.warn(warning, stacklevel=2)
    if job.missing:
        warning = f"the config no longer has {job.missing} of the start's choices"
        warnings.warn(warning, stacklevel=2)
    result = Result(job)
    result._input = KeptInput.of(job, reader.tables)
    if result.failure is None:
        if result.status == "interrupted":
            # The caller's loop goes on, and might take this for a finished run.
            warnings.warn("interrupted; the result is the best so far", stacklevel=2)
        return result
    failure = RunError(f"the algorithm failed: {result.failure}")
    failure.result = result
    raise failure from (reader.parts.errors.pop() if reader.parts.errors else None)
