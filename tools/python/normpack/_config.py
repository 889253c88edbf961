"""Hands a config of Python values to a job."""

import json
import math
import numbers
import os
from collections.abc import Mapping
from typing import Any

from ._native import InputError, Job
from ._parts import Parts, is_part
from ._tables import cells_of, columns_of, is_array

DEEPEST_NESTING = 64


def text_of(node: object) -> str | None:
    if node is None or isinstance(node, str):
        return node
    if isinstance(node, os.PathLike):
        return os.fsdecode(node)
    if isinstance(node, float):
        return float.__repr__(node).removesuffix(".0")
    return str(node)


class ConfigReader:
    def __init__(self, job: Job) -> None:
        self.parts = Parts(job)
        self.tables: list[str] = []
        self._job = job

    def tree(self, node: Any, path: tuple[str, ...] = ()) -> object:
        """Dicts, lists and texts, with names in place of tables and components."""
        key = ".".join(path)
        if len(path) > DEEPEST_NESTING:
            raise InputError("config: it is nested too deeply, or contains itself")
        if is_part(node):
            return self.parts.add(node, path)
        if path and (columns := columns_of(node, key)) is not None:
            self._job.add_table(key, columns)
            self.tables.append(key)
            return key
        if isinstance(node, Mapping):
            return {
                str(step): self.tree(child, (*path, str(step)))
                for step, child in node.items()
            }
        if is_array(node):
            return [
                self.tree(child, (*path, str(step)))
                for step, child in enumerate(cells_of(node))
            ]
        if hasattr(node, "item"):  # a NumPy number
            node = node.item()
        if isinstance(node, float) and math.isnan(node):
            raise InputError(
                f"config: {key}: found NaN; give a number, or leave it out"
            )
        if node is None or isinstance(node, (str, numbers.Number, os.PathLike)):
            return text_of(node)
        raise InputError(
            f"config: {key}: found a {type(node).__name__}, expected a text, a number, "
            "a list, a dict, a table or a component"
        )

    def override(self, key: str, value: object) -> str:
        """As the command's --set takes it. JSON is YAML too."""
        tree = self.tree(value, tuple(key.split(".")))
        return f"{key}={json.dumps(tree, ensure_ascii=False)}"
