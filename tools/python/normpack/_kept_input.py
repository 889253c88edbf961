"""The rows of the input that a solution has chosen, for `to_frame(keep_input=True)`."""

import os
import pickle
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import TYPE_CHECKING, Any

from ._arrays import values_of
from ._native import InputError, Job
from ._scalars import text_of
from ._tables import arrays_of, is_pandas_frame

if TYPE_CHECKING:
    import pandas


def key_of(table: str) -> str:
    """Such as "jobs"."""
    return re.sub(r"(\.file)?( \(\d+\))?$", "", table).rpartition(".")[2]


def taken(array: Any, rows: list[int]) -> Any:
    if hasattr(array, "iloc"):
        return array.array.take(rows)
    if hasattr(array, "gather"):  # Polars
        return array.gather(rows)
    if hasattr(array, "ndim"):
        return array[rows]
    if hasattr(array, "take"):  # Arrow
        return array.take(rows) if rows else array[:0]
    return [array[row] for row in rows]


def rows_of(table: Any, name: str, rows: list[int]) -> Any:
    """A copy, since the caller may go on to change the table."""
    if is_pandas_frame(table):
        return table.take(rows)
    arrays = arrays_of(table, name) or {}
    return {heading: taken(array, rows) for heading, array in arrays.items()}


def as_frame(rows: Any) -> "pandas.DataFrame":
    import pandas

    if is_pandas_frame(rows):
        return rows.copy()
    return pandas.DataFrame({name: values_of(array) for name, array in rows.items()})


def frame_of_sheet(columns: list[Any]) -> "pandas.DataFrame":
    import pandas

    cells = [
        numbers or [text or None for text in texts] for _, numbers, texts in columns
    ]
    frame = pandas.DataFrame(dict(enumerate(cells)))
    return frame.set_axis([heading for heading, _, _ in columns], axis=1)


def add_lacking(frame: "pandas.DataFrame", other: "pandas.DataFrame") -> None:
    for name, column in other.items():
        if name not in frame.columns and name not in frame.index.names:
            frame[name] = column.array


def are_alike(one: "pandas.Series", other: "pandas.Series") -> bool:
    return all(
        text_of(float(cell) if isinstance(cell, Decimal) else cell) == text_of(own)
        for cell, own in zip(values_of(one), values_of(other))
    )


@dataclass(frozen=True)
class KeptInput:
    # By key, with the jobs' table first. They are bytes in a result that has been pickled.
    tables: dict[str, Any] | bytes | None = None
    has_other_tables: bool = False  # in files or in the config

    @staticmethod
    def of(job: Job, given: Mapping[str, Any]) -> "KeptInput":
        tables = {}
        sources = job.source_rows() if given else {}
        for source, rows in sources.items():
            name = os.fsdecode(source)
            if name in given and key_of(name) != "rewards":
                tables[key_of(name)] = rows_of(given[name], name, rows)
        if len(tables) > 1:
            tables.pop("sizes", None)  # a matrix
        by_job = sorted(tables, key=lambda key: key not in ("jobs", "clients"))
        return KeptInput(
            {key: tables[key] for key in by_job},
            any(os.fsdecode(source) not in given for source in sources),
        )

    def joined_to(
        self, plan: "pandas.DataFrame", sheet: Callable[[], list[Any]]
    ) -> "pandas.DataFrame":
        """`sheet` gives the plan's columns with the input's, as a workbook would have them."""
        if self.tables is None:
            raise InputError("keep_input: this result was pickled without its input")
        tables = self.tables
        if isinstance(tables, bytes):
            tables = dict(pickle.loads(tables))
        if not tables:
            return frame_of_sheet(sheet())
        first, *others = map(as_frame, tables.values())
        for other in others:
            add_lacking(first, other)
        for name, column in plan.items():
            # In the jobs' table it says where a job was, or should be.
            is_answer = name in ("machine", "facility") and "options" not in tables
            if name in first.columns:
                if not is_answer and are_alike(first[name], column):
                    continue
                first = first.rename(columns={name: f"{name} (input)"})
            elif name in first.index.names and not is_answer:
                continue
            first.insert(len(first.columns), name, column.array)
        if self.has_other_tables:
            add_lacking(first, frame_of_sheet(sheet()))
        return first

    def __reduce__(self) -> tuple[Any, ...]:
        """The rest of a result must load without the tables' libraries, whatever they hold."""
        if not isinstance(self.tables, dict):
            return KeptInput, (self.tables, self.has_other_tables)
        try:
            return KeptInput, (pickle.dumps(self.tables), self.has_other_tables)
        except (pickle.PicklingError, TypeError, AttributeError):
            return KeptInput, ()
