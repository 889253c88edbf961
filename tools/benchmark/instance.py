"""A problem in whole numbers, which every solver's input is made from."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from math import lcm
from typing import overload


@dataclass(frozen=True)
class Budget:
    norm: str
    weights: tuple[int, ...]  # of the largest entries in turn; empty for a plain sum
    limit: int
    resource: str = ""  # one of the instance's, in place of its sizes and speeds

    def on(self, resource: str) -> "Budget":
        return replace(self, resource=resource)


def total(limit: int) -> Budget:
    return Budget("sum", (), limit)


def largest(limit: int) -> Budget:
    return Budget("max", (1,), limit)


def top(count: int, limit: int) -> Budget:
    return Budget("top", (1,) * count, limit)


def ordered(weights: Iterable[int], limit: int) -> Budget:
    return Budget("ordered", tuple(weights), limit)


@dataclass(frozen=True)
class Partition:
    groups: Sequence[int]  # one for each item
    capacity: int


@dataclass(frozen=True)
class Quota:
    members: list[int]
    capacity: int


@dataclass(frozen=True)
class Resource:
    sizes: Sequence[int]  # one for each item
    capacities: list[int] = field(default_factory=list)  # one for each machine


@dataclass(frozen=True)
class Repeated(Sequence[int]):
    """Each value `run` times in a row, and all that `rounds` times, without a list."""

    values: Sequence[int]
    run: int
    rounds: int = 1

    def __len__(self) -> int:
        return len(self.values) * self.run * self.rounds

    @overload
    def __getitem__(self, at: int) -> int: ...

    @overload
    def __getitem__(self, at: slice) -> list[int]: ...

    def __getitem__(self, at: int | slice) -> int | list[int]:
        if isinstance(at, slice):
            return [self[position] for position in range(len(self))[at]]
        return self.values[range(len(self))[at] // self.run % len(self.values)]


@dataclass
class Instance:
    """With machines, an item is one allowed pair of a job and a machine."""

    problem: str
    sizes: Sequence[int]
    rewards: Sequence[int]
    budgets: list[Budget]
    partitions: list[Partition] = field(default_factory=list)
    conflicts: list[tuple[int, int]] = field(default_factory=list)
    edges: list[tuple[int, int]] = field(default_factory=list)
    jobs: Sequence[int] = field(default_factory=list)
    machines: Sequence[int] = field(default_factory=list)
    speeds: list[int] = field(default_factory=list)
    resources: dict[str, Resource] = field(default_factory=dict)
    most_open: int | None = None
    reward_type: str = "additive"
    # For each item, its worth to each topic. A topic earns the most of those chosen.
    covers: list[dict[int, int]] = field(default_factory=list)

    def seen_by(self, budget: Budget) -> Resource:
        if budget.resource:
            return self.resources[budget.resource]
        return Resource(self.sizes, self.speeds)

    def topic_weights(self) -> dict[int, int]:
        """For coverage, where a topic is worth the same from every item."""
        return {topic: worth for cover in self.covers for topic, worth in cover.items()}

    def quotas(self) -> list[Quota]:
        """Every rule of the form "at most so many of these items"."""
        quotas = [Quota(list(pair), 1) for pair in self.conflicts]
        for partition in [Partition(self.jobs, 1), *self.partitions]:
            for members in positions(partition.groups).values():
                quotas.append(Quota(members, partition.capacity))
        for ends in positions(node for edge in self.edges for node in edge).values():
            quotas.append(Quota([end // 2 for end in ends], 1))
        return [quota for quota in quotas if len(quota.members) > quota.capacity]

    def load_scale(self) -> int:
        """Loads times this are whole numbers."""
        return lcm(*self.speeds)

    def scaled_sizes(self) -> Sequence[int]:
        if not self.speeds:
            return self.sizes
        scale = self.load_scale()
        return [
            size * scale // self.speeds[machine]
            for size, machine in zip(self.sizes, self.machines)
        ]


def positions(labels: Iterable[int]) -> dict[int, list[int]]:
    found = defaultdict(list)
    for position, label in enumerate(labels):
        found[label].append(position)
    return dict(found)
