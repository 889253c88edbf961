"""Tests the randomly drawn shapes of problems."""

import os
import tempfile
import unittest
from dataclasses import replace
from pathlib import Path
from random import Random

from benchmark.greedy.constructions import answers
from benchmark.normpack_runner import Normpack
from benchmark.shapes.recipes import FEWEST, draw_recipes
from benchmark.verify import verified_reward
from fixtures import COMMAND, solved


def small_shapes(count):
    for name, recipe in draw_recipes(1, count).items():
        yield name, *replace(recipe, count=FEWEST).build(Random(name))


class ShapesTest(unittest.TestCase):
    def test_a_seed_repeats_its_shapes_whatever_their_count(self):
        self.assertEqual(list(small_shapes(20)), list(small_shapes(30))[:20])

    def test_the_planted_solution_is_feasible(self):
        for name, instance, planted in small_shapes(640):
            with self.subTest(name):
                verified_reward(instance, planted)

    def test_a_greedy_answer_breaks_no_budget_and_no_system(self):
        for name, instance, _ in small_shapes(320):
            rules = {"required": [], "needs": [], "floors": [], "homes": []}
            unruled = replace(instance, minimize=[], **rules)
            with self.subTest(name):
                for chosen in answers(instance):
                    verified_reward(unruled, chosen)

    @unittest.skipUnless("NORMPACK" in os.environ, "NORMPACK names the command")
    def test_normpack_values_a_shape_as_the_verifier_does(self):
        for name, instance, planted in small_shapes(64):
            with self.subTest(name), tempfile.TemporaryDirectory() as folder:
                normpack = Normpack(COMMAND, instance, Path(folder))
                run = solved(normpack, gap=0.5)
                best = max(run.reward, verified_reward(instance, planted))
                self.assertEqual(run.faults(best), [])
