"""Judges an answer in exact arithmetic, sharing no rule with the solvers' models."""

from collections import Counter
from collections.abc import Iterable, Sequence
from fractions import Fraction

from .instance import Budget, Instance


class WrongAnswer(Exception):
    pass


def verified_reward(instance: Instance, chosen: Sequence[int]) -> int:
    if not all(0 <= item < len(instance.sizes) for item in chosen):
        raise WrongAnswer("an item does not exist")
    require_at_most(1, chosen, "an item is chosen twice")
    require_compatible(instance, chosen)
    for budget, used in zip(instance.budgets, budget_use(instance, chosen)):
        if used > budget.limit:
            raise WrongAnswer(f"{budget.norm} is {used}, over {budget.limit}")
    if instance.reward_type == "additive":
        return sum(instance.rewards[item] for item in chosen)
    earned: dict[int, int] = {}
    for item in chosen:
        for topic, worth in instance.covers[item].items():
            earned[topic] = max(worth, earned.get(topic, 0))
    return sum(earned.values())


def budget_use(instance: Instance, chosen: Sequence[int]) -> list[Fraction]:
    return [use_of(budget, instance, chosen) for budget in instance.budgets]


def use_of(budget: Budget, instance: Instance, chosen: Sequence[int]) -> Fraction:
    seen = instance.seen_by(budget)
    entries: Sequence[Fraction | int]
    if seen.capacities:
        work = [0] * len(seen.capacities)
        for item in chosen:
            work[instance.machines[item]] += seen.sizes[item]
        entries = sorted(map(Fraction, work, seen.capacities), reverse=True)
    else:
        entries = sorted((seen.sizes[item] for item in chosen), reverse=True)
    if not budget.weights:
        return Fraction(sum(entries))
    return Fraction(sum(weight * x for weight, x in zip(budget.weights, entries)))


def require_compatible(instance: Instance, chosen: Sequence[int]) -> None:
    for partition in instance.partitions:
        groups = (partition.groups[item] for item in chosen)
        require_at_most(partition.capacity, groups, "a group is over its quota")
    members = set(chosen)
    if any(a in members and b in members for a, b in instance.conflicts):
        raise WrongAnswer("two items conflict")
    if instance.edges:
        nodes = (node for item in chosen for node in instance.edges[item])
        require_at_most(1, nodes, "two edges meet")
    if instance.jobs:
        jobs = (instance.jobs[item] for item in chosen)
        require_at_most(1, jobs, "a job is on two machines")
    if instance.most_open is not None:
        if len({instance.machines[item] for item in chosen}) > instance.most_open:
            raise WrongAnswer("too many facilities are open")


def require_at_most(times: int, labels: Iterable[int], fault: str) -> None:
    if max(Counter(labels).values(), default=0) > times:
        raise WrongAnswer(fault)


def bound_holds(bound: float | None, best_reward: int) -> bool:
    """Allows for the rounding in a solver's floating-point bound."""
    return bound is None or bound >= best_reward * (1 - 1e-7)
