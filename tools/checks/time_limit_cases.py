"""The large inputs on which time_limits.py stops normpack."""

import random
from collections.abc import Callable, Iterator
from pathlib import Path

Part = str | dict[str, object]


def write_tables(folder: Path, rows: int) -> None:
    """Write every table that the cases read, unless the folder has it."""
    dice = random.Random(0)

    def pick(end: int) -> int:
        return int(dice.random() * end)

    def amounts(_row: int) -> str:
        size = 1 + pick(100_000)
        return f"{size},{size + pick(20_000)}"

    def two_of(end: int) -> str:
        first = pick(end)
        return f"{1 + first},{1 + (first + 1 + pick(end - 1)) % end}"

    def interval() -> str:
        start = pick(10 * rows)
        return f"{start},{start + 1 + pick(200)}"

    tables: dict[str, tuple[str, int, Callable[[int], str]]] = {
        "items": ("size,reward", rows, amounts),
        "few": ("size,reward", 30, amounts),
        "edges": (
            "size,reward,u,v",
            rows,
            lambda k: f"{amounts(k)},{two_of(rows // 10)}",
        ),
        "spans": (
            "size,reward,start,end",
            rows,
            lambda k: f"{amounts(k)},{interval()}",
        ),
        "uses": (
            "size,reward,uses",
            rows,
            lambda k: f"{amounts(k)},{two_of(rows // 10).replace(',', '|')}",
        ),
        "points": (
            "size,reward,x,y,z",
            rows,
            lambda k: f"{amounts(k)},{pick(9999)},{pick(9999)},{pick(9999)}",
        ),
        "pairs": ("a,b", rows, lambda _: two_of(rows)),
        "covers": ("item,topic", rows, lambda k: f"{k + 1},{pick(rows // 10)}"),
        "speeds": ("id,speed", 200, lambda k: f"m{k},{1 + k % 7}"),
        "options": (
            "job,machine,size,reward,u",
            rows,
            lambda k: f"j{k // 100},m{k % 100},{amounts(k)},{pick(20)}",
        ),
        "sites": (
            "client,facility,size,reward",
            rows,
            lambda k: f"c{k // 10},f{k % 10 * 1000 + pick(1000)},{amounts(k)}",
        ),
    }
    for name, (header, count, row) in tables.items():
        path = folder / f"{name}.csv"
        if not path.exists():
            with path.open("w") as file:
                file.write(header + "\n")
                file.writelines(row(k) + "\n" for k in range(count))


def named(kind: str, **parameters: object) -> dict[str, object]:
    """Write a component as a config does."""
    return {"type": kind, **parameters}


def cases(rows: int) -> Iterator[tuple[str, dict[str, object]]]:
    """Yield a name and a config for each algorithm, oracle, norm, system and reward."""

    def case(
        name: str,
        problem: Part,
        norm: Part,
        limit: float,
        *algorithms: Part,
        **more: object,
    ) -> Iterator[tuple[str, dict[str, object]]]:
        for algorithm in algorithms:
            words = (algorithm,) if isinstance(algorithm, str) else algorithm.values()
            config = {
                "problem": problem,
                "budgets": [{"norm": norm, "limit": limit}],
                **more,
            }
            solver = {"algorithm": algorithm, "gap": 0}
            yield f"{name}/{'.'.join(map(str, words))}", {**config, "solver": solver}

    def under(system: Part, table: str) -> Part:
        return named("independent_set", items=f"{table}.csv", system=system)

    items = named("knapsack", items="items.csv")
    top, room = named("top", count=rows // 10), 5000.0 * rows
    cubes = named("lp", p=2.5)
    length = 30_000 * (rows / 2) ** 0.4
    gauge = named("gauge", cost=named("power", p=1.5), total=rows)
    steps = named("ordered", weights=[1 / k for k in range(1, 2000)])
    buckets = [
        "knapsack_ptas",
        "bucket_greedy",
        "threshold_matroid",
        "submodular_knapsack",
    ]
    sums = [
        named("sum_reduction", budgeted=way) for way in ("knapsack_fptas", "lagrangian")
    ]
    others = ["auto", "exhaustive", "ordered_fptas", "sum_reduction"]
    yield from case("top", items, top, room, *others, *buckets, *sums)
    yield from case("sum", items, "sum", room, "auto", "milp", "ordered_fptas")
    yield from case("ordered", items, steps, 400_000, "auto", "ordered_fptas")
    yield from case("lp", items, cubes, length, "auto", "sum_reduction")
    yield from case("gauge", items, gauge, 20_000, "auto", "knapsack_ptas")
    yield from case("power_sum", items, named("power_sum", p=0.5), 80.0 * rows, "auto")
    yield from case("sum_of", items, named("sum_of", of=[top, gauge]), room, "auto")
    yield from case(
        "opaque", items, named("opaque", of=cubes), length, "auto", "knapsack_ptas"
    )

    groups = named("partition", column="u", capacity=3)
    systems: dict[str, Part] = {
        "uniform": under(named("uniform", rank=rows // 5), "items"),
        "partition": under(groups, "edges"),
        "graphic": under("graphic", "edges"),
        "matching": under("matching", "edges"),
        "two_matroids": under(named("intersection", of=[groups, "graphic"]), "edges"),
        "opaque_system": under(named("opaque", of=groups), "edges"),
        "intervals": under("intervals", "spans"),
        "transversal": under(named("transversal", column="uses"), "uses"),
        "set_packing": under(named("set_packing", column="uses"), "uses"),
        "linear": under(named("linear", columns=["x", "y", "z"]), "points"),
        "conflicts": under(named("conflicts", pairs="pairs.csv"), "items"),
    }
    for name, problem in systems.items():
        yield from case(name, problem, top, room / 2, "auto", "bucket_greedy")
    for name in ("partition", "graphic", "matching", "two_matroids"):
        yield from case(
            name, systems[name], top, room / 2, sums[1], "threshold_matroid"
        )
    yield from case("partition", systems["partition"], top, room / 2, "sum_reduction")

    points = named("knapsack", items="points.csv")
    features = ["x", "y", "z"]
    covers = named("coverage", covers="covers.csv")
    rewards: dict[str, tuple[Part, Part]] = {
        "coverage": (items, covers),
        "opaque_reward": (items, named("opaque", of=covers)),
        "concave_features": (points, named("concave_features", features=features)),
        "facility_location": (points, named("facility_location", features=features)),
        "log_det": (points, named("log_det", features=features, width=100)),
        "matroid_rank": (
            named("knapsack", items="edges.csv"),
            named("matroid_rank", system="graphic"),
        ),
    }
    for name, (problem, reward) in rewards.items():
        yield from case(
            name, problem, top, room / 5, "auto", buckets[-1], reward=reward
        )

    fleets = ["auto", "exhaustive", "config_lp", "reduction", "top_split"]
    schemes = ["related_ptas", "submodular_bicriteria"]
    equal = [*fleets, *schemes, "identical_ptas", "identical_bicriteria"]
    shop = named("scheduling", jobs="items.csv", machines=200)
    top_five = named("top", count=5)
    yield from case("identical", shop, top_five, room / 20, *equal)
    yield from case("identical_sum", shop, "sum", room, "multiple_choice_fptas")
    yield from case(
        "identical_coverage", shop, top_five, room / 200, "auto", reward=covers
    )
    related = named("scheduling", jobs="items.csv", machines="speeds.csv")
    yield from case("related", related, top_five, room / 40, *fleets, *schemes)
    crowd = named("scheduling", jobs="few.csv", machines=rows)
    yield from case("many_machines", crowd, top_five, 250_000, *equal)
    options = named("assignment", options="options.csv")
    yield from case("assignment", options, top_five, room / 1000, *fleets)
    yield from case("assignment_max", options, "max", room / 5000, "max_config_lp")
    by_mwis = named("config_lp", single_facility="from_mwis")
    quotas = {**options, "system": groups}
    yield from case("assignment_quotas", quotas, top_five, room / 1000, "auto", by_mwis)
    sites = named("facility_location", options="sites.csv", open=1000)
    yield from case("sites", sites, top_five, 2_000_000, *fleets[:-1])
