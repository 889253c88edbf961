"""Runs a plugin's .py file, and collects the components that it registers."""

import inspect
import os
import sys
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from types import ModuleType
from typing import Any

from ._arrays import as_json
from ._entry import Entry, Parameter
from ._faults import Watch, run_errors
from ._native import Items


@dataclass(frozen=True)
class Sample:
    """One way to make a component, on which `normpack test-plugin` tries it."""

    parameters: Mapping[str, object] = field(default_factory=dict)
    items: Sequence[Mapping[str, object]] = ()
    """At most ten rows, for a component that reads their columns; otherwise they are made up."""


def as_yaml(value: object) -> str:
    return as_json(value) if value else ""


def all_of_type(expected: type, things: Iterable[Any]) -> list[Any]:
    found = list(things)
    for thing in found:
        if not isinstance(thing, expected):
            raise TypeError(f"found {thing!r}, expected a normpack.{expected.__name__}")
    return found


class Registry:
    """What a plugin's function `register` is given."""

    def __init__(self, watch: Watch) -> None:
        self._watch = watch
        self._entries: list[Entry] = []

    def add(
        self,
        component: type,
        *,
        name: str,
        help: str,
        parameters: Iterable[Parameter] = (),
        guarantee: str = "",
        samples: Iterable[Sample] = (),
    ) -> None:
        """Adds a class. Its constructor gets the parameters by name, and `items` if it asks."""
        if not isinstance(component, type):
            raise TypeError(f"found {component!r}, expected a class")
        wants_items = "items" in inspect.signature(component).parameters

        def build(items: Items | None, given: dict[str, Any]) -> Any:
            return component(**given, **({"items": items} if wants_items else {}))

        entry = Entry(
            component,
            str(name),
            str(help),
            build,
            self._watch,
            scope=getattr(component, "scope", ""),
            guarantee=str(guarantee),
            parameters=all_of_type(Parameter, parameters),
            samples=[
                (as_yaml(dict(sample.parameters)), as_yaml(sample.items))
                for sample in all_of_type(Sample, samples)
            ],
        )
        if wants_items and entry.kind in ("norm", "cost"):
            raise TypeError(f"a {entry.kind} sees only sizes, so it cannot take items")
        if wants_items and entry.kind == "table_format":
            raise TypeError("a table format is made before there are items")
        self._entries.append(entry)


def load(path: bytes) -> list[Entry]:
    """Runs the file anew, so that each config sees its latest text and no earlier run's state."""
    file = os.fsdecode(path)
    watch = Watch(run_errors.get([]))
    registry = Registry(watch)
    module = ModuleType("normpack_plugin_" + Path(file).stem.replace(".", "_"))
    module.__file__ = file
    sys.modules[module.__name__] = module  # dataclasses look for it there
    try:
        exec(compile(Path(file).read_bytes(), file, "exec"), vars(module))
        if not callable(register := getattr(module, "register", None)):
            raise TypeError("a plugin must define the function register(registry)")
        register(registry)
        if not registry._entries:
            raise ValueError("its function register never calls registry.add")
    except BaseException as error:
        raise watch.fault(error, (file, 1)) from None
    return registry._entries
