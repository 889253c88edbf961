"""Turns the Python objects of a config into components."""

import itertools
from typing import Any

from . import _components as base
from ._adapters import KINDS
from ._answers import Call
from ._entry import Entry
from ._faults import Watch
from ._native import InputError, Inputs


def is_part(node: object) -> bool:
    return callable(node) or isinstance(node, tuple(KINDS))


def component_of(function: Call, path: tuple[str, ...]) -> object:
    """A bare function is of the kind that its place asks for."""
    places = {
        "norm": (base.Norm, "value"),
        "reward": (base.Reward, "value"),
        "system": (base.System, "is_independent"),
        "systems": (base.System, "is_independent"),
    }
    for step in reversed(path):
        if step in places:
            interface, method = places[step]
            return type("Function", (interface,), {method: staticmethod(function)})()
    raise TypeError(
        "a function can be a norm, a system or a reward; "
        "any other kind needs a class such as normpack.MwisOracle"
    )


class Parts:
    """Registers each object under a name, and keeps the first exception of any."""

    def __init__(self, inputs: Inputs) -> None:
        self.errors: list[BaseException] = []
        self._inputs = inputs
        self.names: set[str] = set()

    def add(self, part: Any, path: tuple[str, ...]) -> str:
        name = self._new_name(part)
        try:
            if isinstance(part, type):
                raise TypeError(
                    f"found the class {part.__name__}, expected an object of it"
                )
            if not isinstance(part, tuple(KINDS)):
                part = component_of(part, path)
            # The inputs keep the entry, so that must not lead back to them.
            entry = Entry(
                type(part),
                name,
                "a Python object",
                lambda items, given: part,
                Watch(self.errors),
                scope=getattr(part, "scope", ""),
                thread_safe=True,  # its run has one thread, and other runs need not wait
            )
        except (TypeError, ValueError) as error:
            raise InputError(f"config: {'.'.join(path)}: {error}") from None
        self._inputs.add_part(entry)
        return name

    def _new_name(self, part: object) -> str:
        stem = "python_" + getattr(part, "__name__", type(part).__name__).strip("<>")
        numbered = (f"{stem}_{number}" for number in itertools.count(2))
        name = next(
            name for name in itertools.chain([stem], numbered) if name not in self.names
        )
        self.names.add(name)
        return name
