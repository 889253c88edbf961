"""Writes an instance as a config with tables, and reads a result's answer back."""

import json
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from .instance import Budget, Instance

Json = dict[str, Any]


def write_config(instance: Instance, folder: Path) -> Path:
    describe = describe_machines if instance.speeds else describe_selection
    config = {
        "problem": {"type": instance.problem, **describe(instance, folder)},
        "budgets": [describe_budget(instance, budget) for budget in instance.budgets],
        "reward": describe_reward(instance, folder),
    }
    path = folder / "config.json"
    path.write_text(json.dumps(config))
    return path


def read_answer(instance: Instance, result: Json) -> list[int]:
    """A pair that is not allowed becomes -1, which the verifier rejects."""
    if not instance.speeds:
        return [int(item) for item in result["selected"]]
    placed = {int(job): int(machine) for job, machine in result["assignment"].items()}
    if instance.problem == "scheduling":
        count = len(instance.speeds)
        return [
            job * count + at if 0 <= at < count else -1 for job, at in placed.items()
        ]
    chosen = [
        item
        for item, (job, machine) in enumerate(zip(instance.jobs, instance.machines))
        if placed.get(job) == machine
    ]
    return chosen + [-1] * (len(placed) - len(chosen))


def write_table(folder: Path, name: str, **columns: Iterable[int]) -> str:
    with (folder / f"{name}.csv").open("w") as table:
        table.write(",".join(columns) + "\n")
        line = ",".join(["%d"] * len(columns)) + "\n"
        table.writelines(line % row for row in zip(*columns.values()))
    return f"{name}.csv"


def describe_budget(instance: Instance, budget: Budget) -> Json:
    norm: Json = {"type": budget.norm}
    if budget.norm == "top":
        norm["count"] = len(budget.weights)
    elif budget.norm == "ordered":
        norm["weights"] = budget.weights
    keys = {"norm": norm, "limit": budget.limit}
    if budget.resource:
        keys["size"] = budget.resource
        if instance.speeds:
            keys["capacity"] = budget.resource
    return keys


def describe_selection(instance: Instance, folder: Path) -> Json:
    columns: dict[str, Iterable[int]] = {
        "id": range(len(instance.sizes)),
        "size": instance.sizes,
        "reward": instance.rewards,
        **{name: resource.sizes for name, resource in instance.resources.items()},
    }
    if instance.edges:
        u, v = zip(*instance.edges)
        return {"edges": write_table(folder, "edges", **columns, u=u, v=v)}
    systems: list[Json] = []
    for index, partition in enumerate(instance.partitions):
        column = f"group{index}"
        columns[column] = partition.groups
        systems.append(
            {"type": "partition", "column": column, "capacity": partition.capacity}
        )
    if instance.conflicts:
        a, b = zip(*instance.conflicts)
        pairs = write_table(folder, "conflicts", a=a, b=b)
        systems.append({"type": "conflicts", "pairs": pairs})
    problem: Json = {"items": write_table(folder, "items", **columns)}
    if len(systems) > 1:
        problem["system"] = {"type": "intersection", "of": systems}
    elif systems:
        problem["system"] = systems[0]
    return problem


def describe_machines(instance: Instance, folder: Path) -> Json:
    count = len(instance.speeds)
    if instance.problem == "scheduling":  # each job has a run of equal pairs
        resources = instance.resources.items()
        jobs = write_table(
            folder,
            "jobs",
            id=instance.jobs[::count],
            size=instance.sizes[::count],
            reward=instance.rewards[::count],
            **{name: resource.sizes[::count] for name, resource in resources},
        )
        machines = write_table(
            folder,
            "machines",
            id=range(count),
            speed=instance.speeds,
            **{name: resource.capacities for name, resource in resources},
        )
        return {"jobs": jobs, "machines": machines}
    columns = {"size": instance.sizes, "reward": instance.rewards}
    if instance.most_open is None:
        columns |= {"job": instance.jobs, "machine": instance.machines}
        return {"options": write_table(folder, "options", **columns)}
    columns |= {"client": instance.jobs, "facility": instance.machines}
    options = write_table(folder, "options", **columns)
    return {"options": options, "open": instance.most_open}


def describe_reward(instance: Instance, folder: Path) -> Json:
    reward = {"type": instance.reward_type}
    items = (item for item, cover in enumerate(instance.covers) for _ in cover)
    topics = (topic for cover in instance.covers for topic in cover)
    if instance.reward_type == "coverage":
        weights = instance.topic_weights()
        reward["covers"] = write_table(folder, "covers", item=items, topic=topics)
        reward["topics"] = write_table(
            folder, "topics", id=weights.keys(), weight=weights.values()
        )
    elif instance.reward_type == "facility_location":
        worths = (worth for cover in instance.covers for worth in cover.values())
        reward["similarities"] = write_table(
            folder, "similarities", item=items, point=topics, similarity=worths
        )
    return reward
