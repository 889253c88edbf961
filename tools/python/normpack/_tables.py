"""Recognises tables in memory, with no need of the libraries that they come from."""

import re
from collections.abc import Iterable, Mapping
from datetime import date, timedelta
from typing import Any

from ._arrays import is_array, values_of
from ._native import InputError
from ._scalars import is_missing, plain, text_of

Arrays = dict[str, Any]  # by heading

# Shorter lists stay in the config, which the result records.
MOST_ROWS_IN_PLACE = 1000
# The tables whose rows have ids, and the heading that may stand for `id` in each.
ID_HEADINGS = {
    "items": "id",
    "edges": "id",
    "jobs": "job",
    "machines": "machine",
    "clients": "client",
    "facilities": "facility",
    "limit": "id",
}


def is_pandas_frame(node: object) -> bool:
    return hasattr(node, "columns") and hasattr(node, "iloc")


def by_heading(columns: Iterable[tuple[object, Any]], key: str) -> Arrays:
    arrays = {}
    for name, array in columns:
        heading = text_of(plain(name))
        if heading in arrays:
            raise InputError(f"{key}: two columns have the same name, '{heading}'")
        arrays[heading] = array
    return arrays


def lacks_ids(headings: Iterable[object], key: str) -> bool:
    noun = ID_HEADINGS.get(key.rpartition(".")[2])
    folded = {str(name).strip().lower() for name in headings}
    return noun is not None and not {"id", noun} & folded


def index_names_the_rows(frame: Any, key: str) -> bool:
    """Unnamed numbers are mere positions, left over from some earlier order."""
    index = frame.index
    return (
        lacks_ids((*frame.columns, *index.names), key)
        and index.nlevels == 1
        and index.is_unique
        and (index.name is not None or all(isinstance(label, str) for label in index))
    )


def pandas_arrays(frame: Any, key: str) -> Arrays:
    ids = {"id": frame.index} if index_names_the_rows(frame, key) else {}
    named = [name for name in frame.index.names if name is not None]
    if set(named) & set(frame.columns):
        named = []
    levels = [(name, frame.index.get_level_values(name)) for name in named]
    return ids | by_heading([*levels, *frame.items()], key)


def arrow_arrays(table: Any, key: str) -> Arrays:
    """An unnamed index that came along from pandas is no column, but its texts may be ids."""
    arrays = by_heading(zip(table.schema.names, table.columns), key)
    for name in [name for name in arrays if re.fullmatch(r"__index_level_\d+__", name)]:
        labels = values_of(arrays.pop(name))
        if all(isinstance(label, str) for label in labels):
            are_ids = lacks_ids(arrays, key) and len(set(labels)) == len(labels)
            arrays = {"id" if are_ids else name: labels} | arrays
    return arrays


def refuse_unread(node: object, key: str) -> None:
    """What could be taken for a table or a column, but holds no cells to read."""
    for method, advice in (
        ("nnz", "an absent entry may be 0 or an empty cell; give a dense table"),
        ("collect", "call its collect() first"),
        ("read_all", "call its read_all() first"),
        ("to_table", "call its to_table() first"),
        ("compute", "call its compute() first"),
    ):
        if hasattr(type(node), method):
            raise InputError(f"config: {key}: found a {type(node).__name__}; {advice}")


def suits_only_a_table(cell: object) -> bool:
    value = plain(cell)
    is_nan = value is not None and is_missing(value)
    return is_nan or isinstance(value, (bytes, date, timedelta))


def arrays_of(node: Any, key: str) -> Arrays | None:
    """The columns of a table. None if the node is not to be passed as one."""
    step = key.rpartition(".")[2]
    refuse_unread(node, key)
    if step == "where":  # its lists are values to match
        return None
    if is_pandas_frame(node):
        return pandas_arrays(node, key)
    if step == "limit" and hasattr(node, "iloc"):  # a series, by value
        return {"id": node.index, "limit": node}
    if hasattr(node, "get_columns"):  # Polars
        return by_heading(zip(node.columns, node.get_columns()), key)
    if hasattr(node, "schema") and hasattr(node, "num_rows"):
        return arrow_arrays(node, key)
    if is_array(node) and (
        names := getattr(getattr(node, "dtype", None), "names", None)
    ):
        return {name: node[name] for name in names}
    if isinstance(node, Mapping):
        if not node or not all(map(is_array, node.values())):
            return None
        indexes = [cells.index for cells in node.values() if hasattr(cells, "iloc")]
        if not all(index.equals(indexes[0]) for index in indexes):
            raise InputError(
                f"{key}: its series have different indexes; make a frame of them"
            )
        return by_heading(node.items(), key)
    if not isinstance(node, list) or key in ("budgets", "minimize"):
        return None
    if not all(isinstance(row, Mapping) for row in node):
        return None
    cells = (cell for row in node for cell in row.values())
    if len(node) <= MOST_ROWS_IN_PLACE and not any(map(suits_only_a_table, cells)):
        return None
    return arrays_of_rows(node, key)


def arrays_of_rows(rows: list[Mapping[Any, Any]], key: str) -> Arrays:
    names = dict.fromkeys(name for row in rows for name in row)
    return by_heading(((name, [row.get(name) for row in rows]) for name in names), key)


def cells_by_row(table: Any, key: str) -> list[list[Any]]:
    """The headings, and then the rows. A list of lists is taken to be so already."""
    if isinstance(table, list) and all(map(is_array, table)):
        return [values_of(row) for row in table]
    is_records = isinstance(table, list) and all(
        isinstance(row, Mapping) for row in table
    )
    arrays = arrays_of_rows(table, key) if is_records else arrays_of(table, key)
    if arrays is None:
        raise InputError(f"{key}: found a {type(table).__name__}, expected a table")
    if len({len(array) for array in arrays.values()}) > 1:
        raise InputError(f"{key}: its columns differ in length")
    return [list(arrays), *map(list, zip(*map(values_of, arrays.values())))]
