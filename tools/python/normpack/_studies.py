"""Many runs into one frame: a sweep of one key, or a comparison of algorithms."""

import csv
import io
import os
import re
import warnings
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any

from . import _native
from ._arrays import is_array, values_of
from ._config import Config, ConfigReader, FilePath, path_of
from ._native import InputError, RunError
from ._running import run
from ._scalars import plain

if TYPE_CHECKING:
    import pandas

TEXT_COLUMNS = ("key", "config", "algorithm", "status", "solution", "notes", "failure")
LABEL_COLUMNS = ("value", "found_at")
COUNT_COLUMNS = ("seed", "oracle_calls", "guesses", "calls.")


def listed(given: Any, argument: str) -> list[Any]:
    if is_array(given):
        return values_of(given)
    is_one = isinstance(given, (str, bytes, Mapping)) or hasattr(given, "columns")
    if is_one or not isinstance(given, Iterable):
        raise InputError(f"{argument}: found a {type(given).__name__}, expected a list")
    return [plain(one) for one in given]


def optional_path(path: FilePath | None, argument: str, *endings: str) -> bytes | None:
    if path is None:
        return None
    file = path_of(path, argument)
    if endings and not os.fsdecode(file).lower().endswith(endings):
        raise InputError(f"{argument}: expected a name that ends in {endings[0]}")
    return file


def frame_of(table: bytes, values: Mapping[str, object]) -> "pandas.DataFrame":
    """From the command's CSV. `values` has what a sweep's labels stand for."""
    import pandas

    headings, *rows = csv.reader(io.StringIO(os.fsdecode(table), newline=""))
    columns = {}
    for place, heading in enumerate(headings):
        # The apostrophe keeps a spreadsheet from running the cell.
        cells = [re.sub(r"^'(?=\s*[=+@-])", "", row[place]) or None for row in rows]
        if heading in LABEL_COLUMNS:
            columns[heading] = pandas.Series(
                [values.get(cell or "", cell) for cell in cells], dtype=object
            ).infer_objects()
        elif heading in TEXT_COLUMNS:
            columns[heading] = pandas.Series(cells, dtype=object)
        elif heading.startswith(COUNT_COLUMNS):
            counts = [cell and int(cell) for cell in cells]
            columns[heading] = pandas.Series(counts, dtype="Int64")
        elif heading != "fingerprint":
            figures = [cell and float(cell) for cell in cells]
            columns[heading] = pandas.Series(figures, dtype=float)
    return pandas.DataFrame(columns)


def run_study(
    reader: ConfigReader,
    study: _native.Sweep | _native.Comparison,
    values: Mapping[str, object],
    output: FilePath | None,
    solutions: FilePath | None,
    report: FilePath | None,
) -> "pandas.DataFrame":
    import pandas  # noqa: F401 (its lack should show before the runs)

    table = optional_path(output, "output", ".csv")
    folder = optional_path(solutions, "solutions")
    page = optional_path(report, "report", ".html", ".htm")
    if table is not None and reader.parts.names:
        raise InputError(
            "output: a study with Python objects cannot be resumed, since a change in "
            "them would not show; write the frame with to_csv"
        )
    outcome = run(
        reader,
        lambda: _native.study(reader.inputs, study, table, folder, page),
        ends_early=True,
    )
    frame = frame_of(outcome.csv, values)
    notes = outcome.notes
    if (frame.status == "interrupted").any():
        notes.append("interrupted; the rows with that status have the best so far")
    failures = frame.failure[frame.status == "failed"]
    if len(failures):
        notes.append(f"{len(failures)} of the runs failed: {failures.iloc[0]}")
    for note in notes:
        warnings.warn(note, stacklevel=3)
    try:
        if page is not None:
            _native.write_file(page, [], outcome.html)
    except (InputError, RunError) as error:
        failure = RunError(str(error))
        failure.result = frame
        raise failure from None
    return frame


def sweep(
    config: Config,
    key: str,
    values: Iterable[object],
    *,
    overrides: Mapping[str, object] | None = None,
    output: FilePath | None = None,
    solutions: FilePath | None = None,
    report: FilePath | None = None,
) -> "pandas.DataFrame":
    """Solves a config for each value of one key, such as "budgets.0.limit": a row for each.

    As with the command, `output` is a CSV file to resume from, `solutions` a folder for
    each row's solution, and `report` a page. Ctrl-C returns the rows so far.
    """
    reader = ConfigReader(overrides)
    name = reader.add_config(config)
    given = listed(values, "values")
    trees = [reader.tree_at(key, value) for value in given]
    reader.finish()
    shown: dict[str, object] = {}
    for value, tree in zip(given, trees):
        label = reader.yaml_of(tree)
        if label in shown:
            raise InputError(f"values: {label} comes twice")
        if isinstance(value, float):
            shown[label] = float(label)
        else:
            shown[label] = value if isinstance(value, (str, int)) else label
    study = _native.Sweep(name, key, list(shown))
    return run_study(reader, study, shown, output, solutions, report)


def compare(
    configs: Config | Iterable[Config],
    algorithms: Iterable[object],
    *,
    seeds: int = 1,
    overrides: Mapping[str, object] | None = None,
    output: FilePath | None = None,
    solutions: FilePath | None = None,
    report: FilePath | None = None,
) -> "pandas.DataFrame":
    """Runs each algorithm on one config or several, with `seeds` seeds: a row for each run.

    An algorithm is a name or a dict, as at solver.algorithm. The rest is as in `sweep`.
    """
    reader = ConfigReader(overrides)
    if isinstance(configs, (str, os.PathLike, Mapping)):
        names = [reader.add_config(configs)]
    else:
        names = [
            reader.add_config(config, f"config {number}")
            for number, config in enumerate(listed(configs, "configs"), 1)
        ]
    trees = [
        reader.tree_at("solver.algorithm", algorithm)
        for algorithm in listed(algorithms, "algorithms")
    ]
    reader.finish()
    count = plain(seeds)
    if not isinstance(count, int) or not 1 <= count < 2**32:
        raise InputError(f"seeds: found {seeds!r}, expected a count of at least 1")
    study = _native.Comparison(names, list(map(reader.yaml_of, trees)), count)
    return run_study(reader, study, {}, output, solutions, report)
