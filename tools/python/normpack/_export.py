"""Writes a config as a mixed-integer linear program."""

import warnings
from collections.abc import Mapping

from . import _native
from ._config import Config, ConfigReader, FilePath, path_of
from ._running import run


def export(
    config: Config, path: FilePath, *, overrides: Mapping[str, object] | None = None
) -> None:
    """Writes an .lp or .mps file. A part that cannot be written exactly raises InputError."""
    reader = ConfigReader(overrides)
    name = reader.add_config(config)
    reader.finish()
    file = path_of(path, "path")
    smallest, largest, doubts = run(
        reader, lambda: _native.export(reader.inputs, name, file)
    )
    for doubt in doubts:
        warnings.warn(doubt, stacklevel=2)
    # Solvers' tolerances are near 1e-6.
    if 0 < smallest < 1e-5 or largest > 1e6:
        warnings.warn(
            f"the model's numbers run from {smallest:.3g} to {largest:.3g}, "
            "so a solver's tolerances may change its answer",
            stacklevel=2,
        )
