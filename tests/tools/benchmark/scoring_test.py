"""Tests how runs are scored, compared and kept."""

import tempfile
import unittest
from dataclasses import replace
from pathlib import Path

from benchmark import store
from benchmark.instance import (
    total,
)
from benchmark.normpack_runner import record
from benchmark.outcome import NOTHING
from benchmark.race_report import Standing
from benchmark.specialists.duel import duel
from fixtures import ITEMS, outcome


class ScoringTest(unittest.TestCase):
    def test_only_verified_rewards_count(self):
        run = outcome()
        run.offer(ITEMS, [0, 0], 0.1)
        run.offer(ITEMS, [0], 3)
        run.add_claims([(1, 40), (2, 60)])
        self.assertEqual([run.seconds_to(r) for r in (40, 50, 60)], [1, 3, None])
        self.assertTrue(run.faults(50))

    def test_times_have_a_floor_and_a_ceiling_and_take_the_best_formulation(self):
        runs = {
            "normpack": outcome(reward=1000, progress=[(0.001, 1000)]),
            "highs thresholds": outcome(reward=1000, progress=[(1, 998), (9, 1000)]),
            "highs levels": outcome(reward=999, progress=[(4, 999)]),
            "cbc levels": outcome(reward=998, progress=[(1, 998)]),
        }
        standing = Standing("case", runs, limit=30)
        times = [standing.seconds(solver) for solver in ("normpack", "highs", "cbc")]
        self.assertEqual(times, [0.01, 4, 30])

    def test_when_minimising_a_run_needs_an_answer_and_a_low_bound(self):
        instance = replace(ITEMS, minimize=[total()], reward_at_least=70)
        run = outcome(bound=-6)
        self.assertEqual(run.gap(), 1)
        run.offer(instance, [0, 2], 2)
        self.assertEqual((run.reward, run.gap()), (-8, 0.25))
        self.assertFalse(run.faults(-7))
        self.assertTrue(run.faults(-5))
        runs = {"highs": run, "cbc": outcome(reward=-9, progress=[(1, -9)])}
        self.assertEqual(Standing("case", runs, 30).seconds("highs", "cbc"), 2)

    def test_a_proof_counts_only_if_its_bound_is_close_and_true(self):
        runs = {
            "normpack": outcome(reward=100, bound=100, clock=2),
            "highs": outcome(reward=100, bound=101, clock=1),
            "cbc": outcome(reward=99, bound=99, clock=1),
        }
        standing = Standing("case", runs, limit=30, proof_gap=1e-4)
        self.assertEqual([standing.seconds(solver) for solver in runs], [2, 30, 30])

    def test_calling_a_feasible_problem_infeasible_is_a_fault(self):
        run = outcome()
        result = {"status": "infeasible", "reward": None, "counts": {}, "seconds": 1}
        record(run, ITEMS, result)
        self.assertEqual((run.reward, run.faults(NOTHING)), (NOTHING, []))
        self.assertTrue(run.faults(0))

    def test_a_duel_takes_the_peers_best_value_and_their_least_time(self):
        ours = outcome(reward=-90, progress=[(0.1, -110), (0.5, -100), (1, -90)])
        peers = [
            outcome(reward=r, progress=[(t, r)]) for t, r in ((2, -120), (4, -100))
        ]
        self.assertEqual(duel(ours, peers), ["100", "2", "0.5", "4x", "10.000%"])

    def test_a_finished_run_is_kept_unless_asked_for_again(self):
        with tempfile.TemporaryDirectory() as folder:
            path, rewards = Path(folder, "run.json"), iter([1, 2])

            def attempt():
                return outcome(reward=next(rewards))

            runs = [
                store.remembered(path, attempt, again=a) for a in (False, False, True)
            ]
        self.assertEqual([run.reward for run in runs], [1, 1, 2])
