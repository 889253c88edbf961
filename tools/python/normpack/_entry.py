"""The description of a component, from which native/components.cpp registers it."""

from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any, Literal, get_args

from ._adapters import KINDS, Calls
from ._arrays import as_json
from ._components import Scope, Unsuitable
from ._faults import Watch, definition_of
from ._native import Items
from ._scalars import plain

ParameterType = Literal["number", "integer", "text", "numbers", "table", "where"]


@dataclass(frozen=True)
class Parameter:
    """A key that a config may give, and a keyword argument of the constructor."""

    name: str
    type: ParameterType
    help: str
    _: KW_ONLY
    at_least: float | None = None
    above: float | None = None
    at_most: float | None = None
    choices: Sequence[str] = ()
    default: object = None
    optional: bool = False
    """Whether it may be left out with no default, and is then None."""

    def __post_init__(self) -> None:
        for bound in ("at_least", "above", "at_most"):
            object.__setattr__(self, bound, plain(getattr(self, bound)))
        if self.type not in (types := get_args(ParameterType)):
            raise ValueError(
                f"the parameter {self.name!r} has the type {self.type!r}, "
                f"expected one of {', '.join(types)}"
            )
        if self.type == "where" and self.name != "where":
            raise ValueError("a parameter of the type where must have that name too")
        if self.name == "items":
            raise ValueError("no parameter may be named items, as the problem's are")

    @property
    def default_yaml(self) -> str:
        return as_json(self.default)


@dataclass
class Entry:
    type: type
    name: str
    help: str
    build: Callable[[Items | None, dict[str, Any]], Any]
    watch: Watch
    scope: str = "selections"
    guarantee: str = ""
    parameters: Sequence[Parameter] = ()
    samples: Sequence[tuple[str, str]] = ()  # the parameters and the items, in YAML
    thread_safe: bool = False

    def __post_init__(self) -> None:
        found = [kind for base, kind in KINDS.items() if issubclass(self.type, base)]
        if not found:
            raise TypeError(
                f"{self.type.__name__} must derive from one of normpack's "
                + ", ".join(base.__name__ for base in KINDS)
            )
        self.kind, self._calls_of = found[0]
        if self.kind not in ("rule", "heuristic"):
            self.scope = "selections"
        elif self.scope not in get_args(Scope):
            raise ValueError(
                f"its scope is {self.scope!r}, expected selections, fleets or both"
            )

    def make(self, items: Items | None, given: dict[str, Any]) -> Calls | str:
        """A text is the reason why it turns the problem down."""
        try:
            return self._calls_of(self.build(items, given), items, self.watch)
        except Unsuitable as refusal:
            return str(refusal)
        except BaseException as error:
            methods = [self.type, *vars(self.type).values()]
            place = next(filter(None, map(definition_of, methods)), None)
            raise self.watch.fault(error, place) from None
