"""The mixed-integer model that the general solvers get."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from .instance import Budget, Instance, positions

Terms = list[tuple[int, int]]  # (column, coefficient)


@dataclass(frozen=True)
class Column:
    upper: int
    integer: bool  # some optimum is whole in every column, so CP-SAT may ignore this
    reward: int


@dataclass(frozen=True)
class Row:
    terms: Terms
    limit: int
    equality: bool


@dataclass
class LinearModel:
    """Maximises over columns of at least 0, of which the first are the items."""

    items: int
    columns: list[Column] = field(default_factory=list)
    rows: list[Row] = field(default_factory=list)

    def column(self, upper: int, *, integer: bool = False, reward: int = 0) -> int:
        self.columns.append(Column(upper, integer, reward))
        return len(self.columns) - 1

    def at_most(self, terms: Terms, limit: int) -> None:
        self.rows.append(Row(terms, limit, equality=False))

    def sum_column(self, terms: Terms, upper: int) -> int:
        column = self.column(upper)
        self.rows.append(Row([*terms, (column, -1)], 0, equality=True))
        return column


def formulate(instance: Instance, formulation: str) -> LinearModel:
    model = LinearModel(len(instance.sizes))
    for reward in instance.rewards:
        model.column(1, integer=True, reward=reward)
    for quota in instance.quotas():
        model.at_most([(item, 1) for item in quota.members], quota.capacity)
    if instance.covers:
        add_coverage(model, instance)
    if instance.speeds:
        add_machines(model, instance, sort_loads=formulation == "sorted")
        return model
    for budget in instance.budgets:
        if not budget.weights:
            model.at_most(list(enumerate(instance.sizes)), budget.limit)
    ranked = [budget for budget in instance.budgets if budget.weights]
    if ranked and formulation == "levels":
        add_levels(model, instance.sizes, ranked)
    else:
        for budget in ranked:
            add_thresholds(model, list(enumerate(instance.sizes)), budget)
    return model


def formulations(instance: Instance) -> list[str]:
    """Those worth trying. Which is best depends on the solver and the case."""
    if instance.speeds:
        alike = instance.problem == "scheduling" and len(set(instance.speeds)) == 1
        return ["thresholds", "sorted"] if alike else ["thresholds"]
    if any(budget.weights for budget in instance.budgets):
        return ["thresholds", "levels"]
    return ["thresholds"]


def top_parts(budget: Budget) -> list[tuple[int, int, int]]:
    """The norm as a sum of top norms: count, multiple, and most for the count-th entry."""
    parts, weight_so_far = [], 0
    for count, (weight, following) in enumerate(pairwise([*budget.weights, 0]), 1):
        weight_so_far += weight
        if weight > following:
            parts.append((count, weight - following, budget.limit // weight_so_far))
    return parts


def add_thresholds(model: LinearModel, entries: Terms, budget: Budget) -> None:
    """top(k) is the least, over t, of k t plus the entries' excesses over t."""
    usage: dict[int, int] = defaultdict(int)
    for count, multiple, ceiling in top_parts(budget):
        threshold = model.column(ceiling)
        usage[threshold] = multiple * count
        for column, size in entries:
            # What an item has above t's ceiling is charged outright: a tighter LP.
            below = min(size, ceiling) if column < model.items else size
            if size > below:
                usage[column] += multiple * (size - below)
            excess = model.column(below * model.columns[column].upper)
            model.at_most([(column, below), (threshold, -1), (excess, -1)], 0)
            usage[excess] = multiple
    model.at_most(list(usage.items()), budget.limit)


def add_levels(model: LinearModel, sizes: Sequence[int], budgets: list[Budget]) -> None:
    """top(k) adds up, for each unit of height, min(k, the chosen items that reach it).

    A binary for each distinct size says which side of that minimum holds. The rows grow
    with the distinct sizes, not the items, and fixing the binaries leaves a knapsack.
    """
    by_size = positions(sizes)
    levels: list[tuple[int, int, int]] = []  # size, height, column that counts
    available = 0
    for size, smaller in pairwise([*sorted(by_size, reverse=True), 0]):
        available += len(by_size[size])
        terms = [(item, 1) for item in by_size[size]]
        if levels:
            terms.append((levels[-1][2], 1))
        levels.append((size, size - smaller, model.sum_column(terms, available)))
    for budget in budgets:
        usage: dict[int, int] = defaultdict(int)
        for count, multiple, ceiling in top_parts(budget):
            full_above = None
            for size, height, reaching in levels:
                most = model.columns[reaching].upper
                if size > ceiling or most <= count:
                    usage[reaching] += multiple * height
                    continue
                full, partial = model.column(1, integer=True), model.column(count)
                model.at_most([(reaching, 1), (full, -most), (partial, -1)], 0)
                if full_above is not None:
                    model.at_most([(full_above, 1), (full, -1)], 0)
                usage[full] = multiple * height * count
                usage[partial] = multiple * height
                full_above = full
        model.at_most(list(usage.items()), budget.limit)


def add_machines(model: LinearModel, instance: Instance, sort_loads: bool) -> None:
    scale, sizes = instance.load_scale(), instance.scaled_sizes()
    budgets = [Budget(b.norm, b.weights, b.limit * scale) for b in instance.budgets]
    highest = min(b.limit // max(b.weights, default=1) for b in budgets)
    loads, opened = [], []
    for members in positions(instance.machines).values():
        most = min(highest, sum(sizes[item] for item in members))
        loads.append(model.sum_column([(item, sizes[item]) for item in members], most))
        if instance.most_open is not None:
            opened.append(model.column(1, integer=True))
            model.at_most([(loads[-1], 1), (opened[-1], -most)], 0)
            for item in members:
                model.at_most([(item, 1), (opened[-1], -1)], 0)
    if instance.most_open is not None:
        model.at_most([(site, 1) for site in opened], instance.most_open)
    if sort_loads:  # equal machines in order of load have no symmetry, and linear norms
        for higher, lower in pairwise(loads):
            model.at_most([(lower, 1), (higher, -1)], 0)
    for budget in budgets:
        if not budget.weights:
            model.at_most([(load, 1) for load in loads], budget.limit)
        elif sort_loads:
            model.at_most(list(zip(loads, budget.weights)), budget.limit)
        elif len(budget.weights) > 1:  # one weight is the loads' upper bound already
            add_thresholds(model, [(load, 1) for load in loads], budget)


def add_coverage(model: LinearModel, instance: Instance) -> None:
    if instance.reward_type != "coverage":
        raise ValueError(f"no linear model for the reward {instance.reward_type}")
    covering: dict[int, Terms] = defaultdict(list)
    for item, cover in enumerate(instance.covers):
        for topic in cover:
            covering[topic].append((item, -1))
    for topic, weight in instance.topic_weights().items():
        covered = model.column(1, integer=True, reward=weight)
        model.at_most([(covered, 1), *covering[topic]], 0)
