"""Base classes for components that are written in Python. docs/python.md has their contracts."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence

from ._native import Items

SetValue = Callable[[Sequence[int]], float]


class Norm(ABC):
    """Raising a size never lowers it, and appending zeros keeps it."""

    is_true_norm: bool = False
    """Whether it is also convex and homogeneous, which bounds then rely on."""

    @abstractmethod
    def value(self, sizes: list[float], /) -> float:
        """Of one or more sizes or loads, largest first."""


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
