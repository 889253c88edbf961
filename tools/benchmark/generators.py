"""Random instances of each family. The caller gives the dimensions and the budgets."""

from collections import defaultdict
from dataclasses import replace
from itertools import product
from math import dist, exp, isqrt, pi, sqrt
from random import Random

from .instance import Budget, Instance, Partition, total

LARGEST_SIZE = 1000


def reward_near(rng: Random, size: int, spread: float) -> int:
    """Large items tend to earn more, so that a budget on the largest has a price."""
    return 1 + int(size * rng.lognormvariate(0, spread))


def knapsack(
    rng: Random, items: int, budgets: list[Budget], spread: float = 0.5
) -> Instance:
    sizes = rng.choices(range(1, LARGEST_SIZE + 1), k=items)
    rewards = [reward_near(rng, size, spread) for size in sizes]
    return Instance("knapsack", sizes, rewards, budgets)


def classical_knapsack(rng: Random, items: int, correlation: str) -> Instance:
    """The textbook classes, with room for a hundredth of the total size."""
    sizes = rng.choices(range(1, LARGEST_SIZE + 1), k=items)
    margin = LARGEST_SIZE // 10
    if correlation == "uncorrelated":
        rewards = rng.choices(range(1, LARGEST_SIZE + 1), k=items)
    elif correlation == "weak":
        rewards = [max(1, size + rng.randint(-margin, margin)) for size in sizes]
    else:
        rewards = [size + margin for size in sizes]
    return Instance("knapsack", sizes, rewards, [total(sum(sizes) // 100)])


def distinct_pairs(rng: Random, ends: int, count: int) -> list[tuple[int, int]]:
    pairs: dict[tuple[int, int], None] = {}
    while len(pairs) < count:
        a, b = rng.randrange(ends), rng.randrange(ends)
        if a < b:
            pairs[a, b] = None
    return list(pairs)


def quota_sets(
    rng: Random, items: int, rules: list[tuple[int, int]], budgets: list[Budget]
) -> Instance:
    """Each rule is a number of groups and the capacity of each."""
    partitions = [
        Partition(rng.choices(range(groups), k=items), capacity)
        for groups, capacity in rules
    ]
    base = knapsack(rng, items, budgets)
    return replace(base, problem="independent_set", partitions=partitions)


def conflict_graph(
    rng: Random, items: int, conflicts: int, budgets: list[Budget]
) -> Instance:
    pairs = distinct_pairs(rng, items, conflicts)
    base = knapsack(rng, items, budgets)
    return replace(base, problem="independent_set", conflicts=pairs)


def matching(rng: Random, nodes: int, edges: int, budgets: list[Budget]) -> Instance:
    pairs = distinct_pairs(rng, nodes, edges)
    return replace(knapsack(rng, edges, budgets), problem="matching", edges=pairs)


def add_pair(
    instance: Instance, job: int, machine: int, size: int, reward: int
) -> None:
    instance.jobs.append(job)
    instance.machines.append(machine)
    instance.sizes.append(size)
    instance.rewards.append(reward)


def assignment(
    rng: Random, jobs: int, machines: int, choices: int, budgets: list[Budget]
) -> Instance:
    """Machines differ in what they pay, so the best loads are uneven."""
    instance = Instance("assignment", [], [], budgets, speeds=[1] * machines)
    pay = [1 + 2 * (machine / machines) ** 2 for machine in range(machines)]
    for job in range(jobs):
        work = rng.randint(20, 100)
        worth = reward_near(rng, work, 0.3)
        for machine in rng.sample(range(machines), choices):
            size = round(work * rng.uniform(0.6, 1.4))
            add_pair(instance, job, machine, size, round(worth * pay[machine]))
    return instance


def facility_location(
    rng: Random, clients: int, sites: int, most_open: int, budgets: list[Budget]
) -> Instance:
    """Half of the clients crowd the centre. Each may use its eight nearest sites."""
    instance = Instance(
        "facility_location", [], [], budgets, speeds=[1] * sites, most_open=most_open
    )
    places = [(rng.uniform(-50, 50), rng.uniform(-50, 50)) for _ in range(sites)]
    for client in range(clients):
        reach = rng.choice((20, 50))
        home = rng.uniform(-reach, reach), rng.uniform(-reach, reach)
        trips = rng.randint(1, 4)
        reward = reward_near(rng, 30 * trips, 0.4)
        nearest = sorted((dist(home, place), site) for site, place in enumerate(places))
        for distance, site in nearest[:8]:
            add_pair(instance, client, site, trips * (5 + round(distance)), reward)
    return instance


def scheduling(
    rng: Random, jobs: int, speeds: list[int], budgets: list[Budget]
) -> Instance:
    instance = Instance("scheduling", [], [], budgets, speeds=speeds)
    for job in range(jobs):
        size = rng.randint(50, 500)
        reward = reward_near(rng, size, 0.3)
        for machine in range(len(speeds)):
            add_pair(instance, job, machine, size, reward)
    return instance


def coverage(
    rng: Random, items: int, topics: int, heaviest: int, budgets: list[Budget]
) -> Instance:
    """A larger item covers more topics, and some topics are much more common."""
    weights = rng.choices(range(1, heaviest + 1), k=topics)
    sizes = rng.choices(range(10, 101), k=items)
    covers = []
    for size in sizes:
        count = reward_near(rng, size // 4, 0.4)
        drawn = (int(topics * rng.random() ** 1.5) for _ in range(count))
        covers.append({topic: weights[topic] for topic in drawn})
    return Instance(
        "knapsack", sizes, [0] * items, budgets, reward_type="coverage", covers=covers
    )


def coverage_sample(rng: Random, items: int, count: int) -> Instance:
    """Unweighted, since apricot has no weights for topics."""
    return replace(coverage(rng, items, items, 1, [total(count)]), sizes=[1] * items)


def representative_sample(rng: Random, items: int, count: int) -> Instance:
    """Points in a square, each similar to about 50 others. The kernel is symmetric."""
    points = [(rng.random(), rng.random()) for _ in range(items)]
    radius = sqrt(50 / (pi * items))
    side = max(1, isqrt(items // 16))  # a cell is then at least a radius wide
    cells = defaultdict(list)
    for item, (x, y) in enumerate(points):
        cells[int(x * side), int(y * side)].append(item)
    covers = []
    for x, y in points:
        cover = {}
        for right, up in product((-1, 0, 1), repeat=2):
            for other in cells[int(x * side) + right, int(y * side) + up]:
                share = dist((x, y), points[other]) / radius
                if share < 1:
                    cover[other] = round(1000 * exp(-2 * share**2))
        covers.append(cover)
    return Instance(
        "knapsack",
        [1] * items,
        [0] * items,
        [total(count)],
        reward_type="facility_location",
        covers=covers,
    )
