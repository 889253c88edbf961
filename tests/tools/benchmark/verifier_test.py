"""Tests the benchmark's own verifier of answers and bounds."""

import unittest
from dataclasses import replace

from benchmark.instance import (
    Partition,
    Repeated,
    Resource,
    largest,
    ordered,
    rent,
    top,
    total,
)
from benchmark.verify import WrongAnswer, bound_holds, verified_reward
from fixtures import ITEMS


PAIRS = replace(
    ITEMS, problem="assignment", jobs=[0, 0, 1, 2], machines=[0, 1, 1, 0], speeds=[2, 1]
)


class VerifierTest(unittest.TestCase):
    def test_rejects_each_kind_of_wrong_answer(self):
        wrong = [
            (ITEMS, [4], "does not exist"),
            (ITEMS, [-1], "does not exist"),
            (ITEMS, [3, 3], "twice"),
            (replace(ITEMS, budgets=[total(8)]), [0, 1], "sum"),
            (replace(ITEMS, budgets=[top(2, 8)]), [3, 1, 0], "top"),
            (replace(ITEMS, budgets=[ordered([3, 1], 16)]), [3, 0], "ordered"),
            (
                replace(ITEMS, partitions=[Partition([0, 0, 0, 1], 2)]),
                [0, 1, 2],
                "quota",
            ),
            (replace(ITEMS, conflicts=[(1, 3)]), [3, 1], "conflict"),
            (replace(ITEMS, edges=[(0, 1), (1, 2), (3, 4), (5, 6)]), [0, 1], "meet"),
            (
                replace(ITEMS, intervals=[(0, 2), (2, 5), (4, 6), (6, 7)]),
                [2, 1],
                "overlap",
            ),
            (replace(ITEMS, uses=[[0, 1], [2], [1, 3], []]), [0, 2], "share"),
            (replace(ITEMS, required=[2]), [0], "required"),
            (replace(ITEMS, needs=[(0, 1)]), [0], "needed"),
            (replace(ITEMS, floors=[Partition([0, 0, 1, 1], 1)]), [0, 1], "its floor"),
            (replace(ITEMS, minimize=[total()], reward_at_least=51), [0], "reward"),
            (replace(PAIRS, minimize=[largest()]), [0, 2], "required"),
            (replace(PAIRS, homes=[0, 2], most_moves=1), [1], "move"),
            (replace(PAIRS, rents=[3, 4], budgets=[rent(6)]), [0, 2], "sum is 7"),
            (PAIRS, [0, 1], "two machines"),
            (replace(PAIRS, budgets=[largest(3)]), [0, 3], "max is 7/2"),
            (replace(PAIRS, most_open=1), [0, 2], "open"),
        ]
        for instance, chosen, fault in wrong:
            with self.subTest(fault), self.assertRaisesRegex(WrongAnswer, fault):
                verified_reward(instance, chosen)

    def test_accepts_a_budget_that_is_met_exactly(self):
        instance = replace(ITEMS, budgets=[ordered([3, 1], 17), total(7)])
        self.assertEqual(verified_reward(instance, [3, 0]), 70)

    def test_a_budget_sees_its_own_resource(self):
        resources = {"memory": Resource([1, 1, 9, 3], [3, 8])}
        instance = replace(
            PAIRS, resources=resources, budgets=[largest(1).on("memory")]
        )
        self.assertEqual(verified_reward(instance, [1, 3]), 60)
        with self.assertRaisesRegex(WrongAnswer, "max is 4/3"):
            verified_reward(instance, [0, 3])

    def test_repeated_values_read_as_their_list(self):
        self.assertEqual(list(Repeated([4, 7], 2, 2)), [4, 4, 7, 7, 4, 4, 7, 7])
        self.assertEqual(Repeated([4, 7, 9], 3)[::3], [4, 7, 9])

    def test_a_topic_earns_only_its_best_worth(self):
        covers = [{0: 5, 1: 2}, {1: 7}, {2: 9}, {}]
        instance = replace(ITEMS, reward_type="facility_location", covers=covers)
        self.assertEqual(verified_reward(instance, [1, 0]), 12)

    def test_a_bound_below_a_known_reward_is_wrong(self):
        self.assertTrue(bound_holds(100 - 1e-9, 100))
        self.assertFalse(bound_holds(99.9, 100))
