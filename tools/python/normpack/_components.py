"""Base classes for components that are written in Python."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from ._native import InputError, Items, Turn

SetValue = Callable[[Sequence[int]], float]
# The problems that a class is written for: those without machines, with them, or both.
Scope = Literal["selections", "fleets", "both"]


class Unsuitable(InputError):
    """A constructor raises it to turn a problem down, with the reason."""


class Norm(ABC):
    """Raising a size never lowers it, and appending zeros keeps it."""

    is_true_norm: bool = False
    """Whether it is also convex and homogeneous, which bounds then rely on."""

    @abstractmethod
    def value(self, sizes: list[float], /) -> float:
        """Of one or more sizes or loads, largest first."""


class Cost(ABC):
    """What one entry costs in the norm `gauge`: convex, never falling, and 0 at 0."""

    @abstractmethod
    def at(self, size: float, /) -> float: ...

    @abstractmethod
    def slope(self, size: float, /) -> float:
        """Just above the size."""


class System(ABC):
    """Every subset of an independent set is independent."""

    k: int | None = None
    """A largest independent subset is at most k times any maximal one; 1 for a matroid."""

    @abstractmethod
    def is_independent(self, ids: list[str], /) -> bool: ...


class Reward(ABC):
    """Monotone and submodular, and 0 for no items."""

    @abstractmethod
    def value(self, ids: list[str], /) -> float: ...


class TableFormat(ABC):
    """A kind of file that holds one table. Its name is the ending of such files."""

    is_text: bool = False
    """If so, `read` gets UTF-8 with \\n as line ends, whatever the file's encoding."""

    @abstractmethod
    def read(self, data: bytes, /) -> object:
        """Rows of cells with the headings first, or a frame. A malformed file is a ValueError."""


class Solution(NamedTuple):
    items: list[int]
    """By their positions, from 0."""
    machines: list[int]
    """The machine of each; empty in a selection."""


@dataclass(frozen=True)
class Row:
    """The coefficients of the choices made sum to a number in a range."""

    terms: Mapping[int, float] | Mapping[tuple[int, int], float]
    """By item, or where jobs may go anywhere also by pair of an item and a machine."""
    at_least: float = -math.inf
    at_most: float = math.inf
    name: str = ""


class Rule(ABC):
    """A solution satisfies its rows exactly if it has no faults."""

    scope: Scope = "selections"

    @abstractmethod
    def rows(self, items: Items, /) -> Iterable[Row]: ...

    @abstractmethod
    def faults(self, items: Items, solution: Solution, /) -> Iterable[str]:
        """Each way in which the solution breaks the rule, in words."""


class Heuristic(ABC):
    """A task for auto's scheduler. What it offers is verified, so it can spoil no bound."""

    scope: Scope = "selections"

    @abstractmethod
    def step(self, items: Items, turn: Turn, /) -> bool:
        """False if it has nothing more to try until the incumbent changes."""


class Oracle(ABC):
    factor: float
    """The promise that the best answer is worth at most this many times the one given."""

    def factor_on(self, items: Items, /) -> float:
        """Override this in place of `factor` if it depends on the items, as on `items.k`."""
        return self.factor


class MwisOracle(Oracle):
    @abstractmethod
    def solve(self, items: Items, weights: list[float], /) -> Iterable[int]:
        """A heavy independent set."""


class BudgetedOracle(Oracle):
    @abstractmethod
    def solve(
        self,
        items: Items,
        rewards: list[float],
        weights: list[float],
        capacity: float,
        /,
    ) -> Iterable[int]:
        """A rewarding independent set whose weights sum to at most the capacity."""


class SingleFacilityOracle(Oracle):
    @abstractmethod
    def solve(
        self,
        items: Items,
        rewards: list[float],
        weights: list[float],
        capacity: float,
        /,
    ) -> Iterable[int]:
        """As a BudgetedOracle does, among the options of one machine or facility."""


class ExtensionOracle(Oracle):
    @abstractmethod
    def extend(
        self, items: Items, chosen: list[int], offered: list[int], rank: int, /
    ) -> Iterable[int]:
        """Cheap offered items, which come cheapest first, to go with the chosen ones."""


class CardinalityMaximiser(Oracle):
    @abstractmethod
    def maximise(
        self, value: SetValue, offered: list[int], count: int, /
    ) -> Iterable[int]:
        """At most `count` offered items that add much to `value([])`."""


class KnapsackMaximiser(Oracle):
    @abstractmethod
    def maximise(
        self,
        value: SetValue,
        offered: list[int],
        sizes: list[float],
        capacity: float,
        /,
    ) -> Iterable[int]:
        """The same within a capacity. `sizes` are in the order of `offered`."""


class Balancer(Oracle):
    @abstractmethod
    def balance(
        self,
        sizes: list[float],
        machine_count: int,
        share: Callable[[Sequence[float]], float],
        /,
    ) -> Iterable[int]:
        """A machine for each size, such that `share(loads)`, the use of the fullest budget, is low."""
