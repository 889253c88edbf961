"""Reads the sequences and arrays of Python, NumPy, pandas, Polars and Arrow, and imports none."""

import json
from collections.abc import Mapping, Sequence, Set
from typing import Any

from ._scalars import (
    is_missing,
    narrow_type,
    plain,
    text_of,
    type_of,
    with_microseconds,
)

Column = list[Any] | bytes  # the bytes of doubles

# A spreadsheet's error, which a table refuses wherever the cell is needed.
UNREADABLE_CELL = "#VALUE!"


def is_array(node: Any) -> bool:
    if isinstance(node, (str, bytes, Mapping)) or hasattr(node, "columns"):
        return False
    return (
        isinstance(node, Sequence)
        or (getattr(node, "ndim", 0) > 0 and hasattr(node, "tolist"))
        or hasattr(node, "to_pylist")  # Arrow
        or hasattr(node, "to_list")  # Polars
    )


def raw_values(array: Any) -> list[Any]:
    if hasattr(array, "to_pylist"):
        return list(array.to_pylist())
    if type(array).__module__.startswith("numpy"):
        return list(with_microseconds(array).tolist())  # what is masked becomes None
    for method in ("tolist", "to_list"):
        if hasattr(array, method):
            return list(getattr(array, method)())
    return list(array)


def values_of(array: Any) -> list[Any]:
    """Each is plain, or an array itself."""
    narrow = narrow_type(type_of(array))
    if narrow is None:
        return [plain(value) for value in raw_values(array)]

    def read(value: Any) -> Any:
        if isinstance(value, list):
            return [read(inner) for inner in value]
        return narrow.of(value) if type(value) is float else plain(value)

    return [read(value) for value in raw_values(array)]


def as_json(node: object) -> str:
    def converted(unknown: object) -> object:
        value = values_of(unknown) if is_array(unknown) else plain(unknown)
        if value is unknown:
            raise TypeError(f"found {unknown!r}, expected a text, a number or a list")
        return value

    return json.dumps(node, ensure_ascii=False, default=converted)


def is_nested(value: object) -> bool:
    return isinstance(value, (Mapping, Set)) or is_array(value)


def cell_of(value: object) -> object:
    """Of a plain value. A list is written as a file would have it: names with ; between them."""
    if value is None or type(value) in (str, int) or isinstance(value, float):
        return value
    if not is_nested(value):
        return text_of(value)
    if isinstance(value, Mapping):
        return UNREADABLE_CELL
    members = values_of(value)
    names = [text_of(member) for member in members]
    if any(map(is_nested, members)) or any(map(is_missing, members)):
        return UNREADABLE_CELL
    if any(";" in name or "|" in name for name in names):
        return UNREADABLE_CELL
    return ";".join(sorted(names) if isinstance(value, Set) else names)


def cell_text(value: object) -> str:
    return "" if is_missing(value) else text_of(cell_of(value))


def column_of(array: Any) -> Column:
    """Plain numbers go as one block, if a double holds each and prints it alike."""
    values = array.values if hasattr(array, "iloc") else array
    is_plain = type(values).__name__ == "ndarray" and values.ndim == 1 and len(values)
    if is_plain and (values.dtype.kind in "iu" or values.dtype == "float64"):
        doubles = values.astype("float64")
        if abs(doubles).max() < 1e15:  # which a NaN fails
            return bytes(doubles.tobytes())
    return [cell_of(value) for value in values_of(array)]
