"""Hands configs and overrides of Python values to the solver."""

import json
import numbers
import os
import re
from collections.abc import Mapping
from datetime import date, timedelta
from typing import Any

from ._arrays import column_of, is_array, values_of
from ._given_numbers import GivenNumbers
from ._native import InputError, Inputs
from ._parts import Parts, is_part
from ._scalars import is_missing, plain, text_of
from ._tables import arrays_of

FilePath = str | os.PathLike[str]
Config = FilePath | Mapping[str, Any]

DEEPEST_NESTING = 64


def path_of(path: object, argument: str) -> bytes:
    if not isinstance(path, (str, os.PathLike)):
        raise InputError(f"{argument}: found a {type(path).__name__}, expected a path")
    return os.fsencode(path)


def as_yaml(tree: object) -> str:
    """On one line, with quotes only where they may be needed, since studies show it."""
    if isinstance(tree, dict):
        pairs = (f"{as_yaml(key)}: {as_yaml(child)}" for key, child in tree.items())
        return "{" + ", ".join(pairs) + "}"
    if isinstance(tree, list):
        return "[" + ", ".join(map(as_yaml, tree)) + "]"
    if isinstance(tree, str) and re.fullmatch(r"(?ai)(?!null$)-?\w[\w.+-]*", tree):
        return tree
    return json.dumps(tree, ensure_ascii=False)


class ConfigReader:
    """Reads all that a call was given, and only then `finish`es, as tables bear on numbers."""

    def __init__(self, overrides: Mapping[str, object] | None) -> None:
        if overrides is not None and not isinstance(overrides, Mapping):
            raise InputError("overrides: expected a dict such as {'solver.gap': 0}")
        self.inputs = Inputs()
        self.parts = Parts(self.inputs)
        self.tables: dict[str, Any] = {}  # as they were given, by name
        self._numbers = GivenNumbers()
        self._configs: dict[str, object] = {}
        self._overrides = overrides or {}

    def add_config(self, config: Config, name: str = "config") -> bytes:
        """Returns what the solver knows it by."""
        if isinstance(config, (str, os.PathLike)):
            return os.fsencode(config)
        if not isinstance(config, Mapping):
            raise InputError(
                f"{name}: found a {type(config).__name__}, expected a path or a dict"
            )
        self._configs[name] = self.tree(config)
        return name.encode()

    def finish(self) -> None:
        trees = {key: self.tree_at(key, node) for key, node in self._overrides.items()}
        for name, tree in self._configs.items():
            self.inputs.add_config(name, self._as_texts(tree))
        for key, tree in trees.items():
            self.inputs.add_override(f"{key}={self.yaml_of(tree)}")

    def yaml_of(self, tree: object) -> str:
        return as_yaml(self._as_texts(tree))

    def tree_at(self, key: str, node: object) -> object:
        if not isinstance(key, str):
            raise InputError(
                f"found the key {key!r}, expected one such as 'solver.gap'"
            )
        return self.tree(node, tuple(key.split(".")))

    def tree(self, node: Any, path: tuple[str, ...] = ()) -> object:
        """Dicts, lists, texts and floats, with names in place of tables and components."""
        key = ".".join(path)
        if len(path) > DEEPEST_NESTING:
            raise InputError("config: it is nested too deeply, or contains itself")
        if is_part(node):
            return self.parts.add(node, path)
        node = plain(node)
        may_be_a_table = bool(path) and path[0] != "report"
        if may_be_a_table and (arrays := arrays_of(node, key)) is not None:
            return self._add_table(key, node, arrays)
        if isinstance(node, Mapping):
            steps = ((text_of(plain(step)), child) for step, child in node.items())
            return {step: self.tree(child, (*path, step)) for step, child in steps}
        if is_array(node):
            return [
                self.tree(child, (*path, str(step)))
                for step, child in enumerate(values_of(node))
            ]
        if node is not None and is_missing(node):
            raise InputError(
                f"config: {key}: found NaN or a missing value; give a number, or leave it out"
            )
        if isinstance(node, float):
            self._numbers.add(node)
        if node is None or isinstance(node, float):
            return node
        if isinstance(node, os.PathLike):
            return os.fsdecode(node)
        if isinstance(node, (str, numbers.Number, date, timedelta)):
            return text_of(node)
        raise InputError(
            f"config: {key}: found a {type(node).__name__}, expected a text, a number, "
            "a list, a dict, a table or a component"
        )

    def _add_table(self, key: str, node: object, arrays: dict[str, Any]) -> str:
        name, number = key, 1
        while name in self.tables:
            number += 1
            name = f"{key} ({number})"
        self.tables[name] = node
        columns = {heading: column_of(array) for heading, array in arrays.items()}
        self.inputs.add_table(name, columns)
        self._numbers.add_columns(columns.values())
        return name

    def _as_texts(self, tree: object) -> object:
        if isinstance(tree, dict):
            return {key: self._as_texts(child) for key, child in tree.items()}
        if isinstance(tree, list):
            return [self._as_texts(child) for child in tree]
        return (
            text_of(self._numbers.meaning_of(tree)) if isinstance(tree, float) else tree
        )
