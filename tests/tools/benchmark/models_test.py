"""Tests the peers' models and normpack's configs against the verifier."""

import json
import os
import tempfile
import unittest
from dataclasses import replace
from itertools import combinations
from pathlib import Path
from random import Random

from benchmark import generators as make
from benchmark.formulation.problem import formulate, formulations
from benchmark.instance import (
    Instance,
    Partition,
    Repeated,
    Resource,
    largest,
    ordered,
    rent,
    separable,
    sum_of,
    top,
    total,
)
from benchmark.normpack_files import read_answer
from benchmark.normpack_runner import Normpack
from benchmark.outcome import Limits
from benchmark.process import bare_seconds
from benchmark.verify import WrongAnswer, verified_reward


def tiny_instances(rng):
    """Sizes are cut to one digit, which gives ties and keeps the search below short."""
    sizes = [ordered([3, 1, 1], rng.randint(18, 32)), top(2, 13), total(20)]
    loads = [ordered([2, 1], rng.randint(14, 26)), largest(10), total(15)]
    instances = [
        make.knapsack(rng, 7, sizes),
        make.quota_sets(rng, 6, [(3, 1), (2, 2)], sizes),
        make.conflict_graph(rng, 6, 4, sizes),
        make.matching(rng, 6, 6, sizes),
        make.assignment(rng, 4, 3, 2, loads),
        make.facility_location(rng, 3, 3, 2, loads),
        make.scheduling(rng, 3, [1, 1, 1], [ordered([3, 1], 27)]),
        make.scheduling(rng, 3, [1, 2, 3], [top(2, 6), total(7)]),
        make.coverage(rng, 6, 8, 9, [top(2, 13), total(17)]),
    ]
    return [replace(i, sizes=[1 + size % 9 for size in i.sizes]) for i in instances]


def tiny_variants(rng):
    """Other systems, several resources, rules and objectives."""

    def digits(count):
        return rng.choices(range(1, 10), k=count)

    items = Instance("independent_set", digits(6), digits(6), [total(18)])
    spans = [(start, start + rng.randint(1, 4)) for start in digits(6)]
    equal = make.on_any_machine(digits(3), digits(3), [1, 1], [largest(15)])
    related = make.on_any_machine(digits(3), digits(3), [1, 2], [largest(8)])
    memory = {"memory": Resource(Repeated(digits(3), 2), [9, 12])}
    charged = sum_of((1, total()), (3, separable("count_above", 0)))
    located = replace(make.facility_location(rng, 2, 3, 2, []), sizes=digits(6))
    covering = replace(make.coverage(rng, 5, 8, 9, []), sizes=digits(5))
    return [
        replace(items, conflicts=make.distinct_pairs(rng, 6, 10)),
        replace(items, intervals=spans, required=[0]),
        replace(items, uses=[rng.sample(range(6), 2) for _ in range(6)]),
        replace(
            items,
            problem="knapsack",
            needs=[(0, 1), (1, 2)],
            floors=[Partition([0, 1] * 3, 1)],
        ),
        replace(
            items,
            problem="knapsack",
            resources={"risk": Resource(digits(6))},
            budgets=[top(2, 13), top(2, 12).on("risk"), replace(charged, limit=25)],
        ),
        replace(covering, minimize=[top(2)], reward_at_least=9),
        replace(
            related, resources=memory, budgets=[top(2, 9), largest(1).on("memory")]
        ),
        replace(related, required=[1], needs=[(0, 2)], homes=[0, 3], most_moves=1),
        replace(related, budgets=[largest(8), replace(charged, limit=12)]),
        replace(related, rents=[3, 4], budgets=[largest(8), rent(5)]),
        replace(equal, minimize=[largest()]),
        replace(equal, minimize=[ordered([2, 1])], homes=[0, 2, 4], most_moves=1),
        replace(equal, minimize=[rent()], rents=[2, 2]),
        replace(located, minimize=[replace(top(2), over="jobs")]),
        replace(
            located, minimize=[replace(total(), over="jobs"), rent()], rents=[2, 3, 1]
        ),
    ]


def several_resources(rng):
    return [
        make.multidimensional_knapsack(rng, 9, 3),
        make.risky_knapsack(rng, 8, [top(2, 1500), ordered([3, 1], 2500).on("risk")]),
        make.cluster(rng, 5, 2),
    ]


def subsets(instance):
    items = range(len(instance.sizes))
    return (s for size in range(len(items) + 1) for s in combinations(items, size))


def true_reward(instance, chosen):
    try:
        return verified_reward(instance, chosen)
    except WrongAnswer:
        return None


def tightened(rows, ranges):
    """The columns' ranges that the rows imply, or None if a row cannot hold."""
    ranges, changed = list(ranges), True
    while changed:
        changed = False
        for terms, limit in rows:
            slack = limit - sum(value * ranges[at][value < 0] for at, value in terms)
            if slack < 0:
                return None
            for at, value in terms:
                (low, high), reach = ranges[at], slack // abs(value)
                if reach < high - low:
                    ranges[at] = (
                        (low, low + reach) if value > 0 else (high - reach, high)
                    )
                    changed = True
    return ranges


def has_whole_point(rows, ranges):
    ranges = tightened(rows, ranges)
    if ranges is None:
        return False
    for at, (low, high) in enumerate(ranges):
        if low < high:
            middle = (low + high) // 2
            return any(
                has_whole_point(rows, [*ranges[:at], half, *ranges[at + 1 :]])
                for half in ((low, middle), (middle + 1, high))
            )
    return True


def model_earns(model, chosen, reward):
    """Whether the model has a point with just these items and at least this reward."""
    rows = [(row.terms, row.limit) for row in model.rows]
    rows += [
        ([(at, -value) for at, value in row.terms], -row.limit)
        for row in model.rows
        if row.equality
    ]
    costs = [(at, -c.reward) for at, c in enumerate(model.columns) if c.reward]
    ranges = [(int(item in chosen),) * 2 for item in range(model.items)]
    ranges += [(0, column.upper) for column in model.columns[model.items :]]
    return has_whole_point([*rows, (costs, -reward)], ranges)


class ModelTest(unittest.TestCase):
    def test_every_formulation_agrees_with_the_verifier_on_every_set(self):
        for seed in range(3):
            rng = Random(seed)
            for instance in tiny_instances(rng) + tiny_variants(rng):
                for name in formulations(instance):
                    with self.subTest(seed=seed, problem=instance.problem, model=name):
                        self.compare(instance, name)

    def compare(self, instance, formulation):
        model = formulate(instance, formulation)
        for chosen in subsets(instance):
            reward = true_reward(instance, chosen)
            if reward is None:
                self.assertFalse(model_earns(model, chosen, -(10**9)), chosen)
                continue
            self.assertFalse(model_earns(model, chosen, reward + 1), chosen)
            if formulation != "sorted" or self.loads_fall(instance, chosen):
                self.assertTrue(model_earns(model, chosen, reward), chosen)

    @staticmethod
    def loads_fall(instance, chosen):
        loads = [0] * len(instance.speeds)
        for item in chosen:
            loads[instance.machines[item]] += instance.sizes[item]
        return loads == sorted(loads, reverse=True)


@unittest.skipUnless("NORMPACK" in os.environ, "NORMPACK names the command")
class ConfigTest(unittest.TestCase):
    def test_normpack_finds_the_optimum_of_the_instance_that_was_meant(self):
        rng = Random(0)
        instances = [*tiny_instances(rng), make.representative_sample(rng, 8, 2)]
        for instance in instances + several_resources(rng) + tiny_variants(rng):
            rewards = (true_reward(instance, s) for s in subsets(instance))
            best = max(reward for reward in rewards if reward is not None)
            with self.subTest(
                instance.problem
            ), tempfile.TemporaryDirectory() as folder:
                normpack = Normpack(
                    Path(os.environ["NORMPACK"]), instance, Path(folder)
                )
                limits = Limits(seconds=60, gap=0, threads=1, seed=0)
                bare_seconds(normpack.solve_command(limits), limits.seconds)
                chosen = read_answer(instance, json.loads(normpack.result.read_text()))
                self.assertEqual(verified_reward(instance, chosen), best)
