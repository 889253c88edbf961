"""Recognises tables in memory, with no need of pandas or NumPy."""

from collections.abc import Mapping, Sequence
from typing import Any

from ._native import InputError

Columns = dict[str, list[Any]]

# Shorter lists stay in the config, which the result records.
MOST_ROWS_IN_PLACE = 1000


def is_array(node: object) -> bool:
    if isinstance(node, (str, bytes)):
        return False
    return isinstance(node, Sequence) or (
        getattr(node, "ndim", 0) > 0 and hasattr(node, "tolist")
    )


def cells_of(array: Any) -> list[Any]:
    if hasattr(array, "notna"):
        array = array.astype(object).where(array.notna(), None)
    return list(array.tolist() if hasattr(array, "tolist") else array)


def frame_columns(frame: Any, key: str) -> Columns:
    named = [name for name in frame.index.names if name is not None]
    if named and not set(named) & set(frame.columns):
        frame = frame.reset_index(named)
    columns = {str(name): cells_of(cells) for name, cells in frame.items()}
    if len(columns) < len(frame.columns):
        raise InputError(f"{key}: two columns of the frame have the same name")
    return columns


def columns_of(node: Any, key: str) -> Columns | None:
    """None if the node is not to be passed as a table."""
    if hasattr(node, "columns") and hasattr(node, "index"):
        return frame_columns(node, key)
    if names := getattr(getattr(node, "dtype", None), "names", None):
        return {name: cells_of(node[name]) for name in names}
    if isinstance(node, Mapping):
        if not node or not all(map(is_array, node.values())):
            return None
        return {str(name): cells_of(cells) for name, cells in node.items()}
    is_long = isinstance(node, list) and len(node) > MOST_ROWS_IN_PLACE
    if not is_long or key == "budgets":
        return None
    if not all(isinstance(row, Mapping) for row in node):
        return None
    names = dict.fromkeys(name for row in node for name in row)
    return {str(name): [row.get(name) for row in node] for name in names}
