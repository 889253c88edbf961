"""Tests the benchmark of large location problems."""

import json
import math
import os
import tempfile
import unittest
from itertools import combinations
from pathlib import Path
from random import Random

from benchmark import location
from benchmark.normpack_runner import solve_command
from benchmark.outcome import Limits
from benchmark.process import bare_seconds
from benchmark.verify import WrongAnswer


class LocationTest(unittest.TestCase):
    def test_only_a_whole_and_truthful_answer_is_accepted(self) -> None:
        median = location.Median([(0, 0), (6, 8)], [(3, 4), (6, 8)], 1, nearest=2)
        right = {"assignment": {"0": "0", "1": "0"}, "objective": 10, "lower_bound": 9}
        self.assertEqual(location.verified_distance(median, right), 10)
        for fault, change in {
            "exactly the clients": {"assignment": {"0": "0"}},
            "too many": {"assignment": {"0": "0", "1": "1"}},
            "unknown": {"assignment": {"0": "-1", "1": "-1"}},
            "not 9": {"objective": 9},
            "its bound": {"lower_bound": 11},
        }.items():
            with self.subTest(fault), self.assertRaisesRegex(WrongAnswer, fault):
                location.verified_distance(median, right | change)

    @unittest.skipUnless("NORMPACK" in os.environ, "NORMPACK names the command")
    def test_normpack_finds_the_least_total_distance(self) -> None:
        rng = Random(0)
        clients, sites = location.scattered(rng, 30), location.scattered(rng, 7)
        least = min(
            sum(min(math.dist(client, site) for site in opened) for client in clients)
            for opened in combinations(sites, 3)
        )
        median = location.Median(clients, sites, 3, nearest=5)  # one of any three
        limits = Limits(seconds=60, gap=0, threads=1, seed=0)
        with tempfile.TemporaryDirectory() as folder:
            config = location.write_config(median, Path(folder))
            output = Path(folder, "result.json")
            program = Path(os.environ["NORMPACK"])
            bare_seconds(solve_command(program, config, output, limits), limits.seconds)
            result = json.loads(output.read_text())
        self.assertAlmostEqual(location.verified_distance(median, result), least, 3)
