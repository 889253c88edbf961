"""Tests the readers of published instances and their known optima."""

import os
import tempfile
import unittest
from pathlib import Path

from benchmark.process import BenchmarkError
from benchmark.public.files import NormpackOnFile, read_known
from benchmark.public.readers import read_published
from fixtures import COMMAND, solved


# The file's name, its text, the format, and the optimum of its last instance.
PUBLISHED = [
    ("plain", "3 9\r\n8 6\r\n5.5 4\r\n7 5\r\n0 1 1\r\n", "pisinger", 12.5),
    ("made", "3\n0 8 6\n1 5 4\n2 7 5\n9\n", "pisinger", 12),
    (
        "a.csv",
        "a\nn 2\nc 6\nz 8\ntime 0.00\n1,8,6,1\n2,5,4,0\n-----\n\n" * 2,
        "pisinger",
        8,
    ),
    ("gap1", "2\n" + "2 3\n1 2 3 4 1 1\n2 2 2 3 3 3\n4 3\n" * 2, "orlib_gap", 9),
    ("c0203", "2 3\n1 2 3 4 1 1\n2 2 2 3 3 3\n4 3\n", "orlib_gap", -4),
    ("mknap", "4 2 0\n8 5 7 4\n6 4 5 2\n1 5 4 3\n11 9\n", "orlib_mknap", 15),
    ("mknap2", "Notes\nproblem A\n+++\n1 3\n8 5 7\n9\n6 4 5\n12\n", "orlib_mknap", 12),
    ("pmed", "3 3 1\n1 2 1\n2 3 5\n2 1 4\n", "orlib_pmed", -9),
    ("cap", "1 0\n3 2 5\n1 0 0 3\n2 1 1 3\n3 9 0 2\n", "orlib_pmedcap", -8),
    ("a.col", "c a\np edge 3 2\ne 1 2\ne 3 2\nn 2 5\n", "dimacs_conflicts", 5),
    ("a.clq", "p edge 4 3\ne 1 2\ne 1 3\ne 2 3\n", "dimacs_conflicts", 3),
    ("roads", "p edge 4 3\ne 2 1 3\ne 2 3 5\ne 4 3 4\n", "dimacs_matching", 7),
]


class PublicTest(unittest.TestCase):
    def test_other_files_are_passed_over(self):
        for text in ("", "# Notes", "1 2", "2 9\n8 6\n", "p p_cmax 2 1\n4 5 0", "p\n"):
            with self.subTest(text):
                self.assertEqual(list(read_published(text, "file")), [])

    @unittest.skipUnless("NORMPACK" in os.environ, "NORMPACK names the command")
    def test_both_readers_of_each_format_agree(self):
        for name, text, kind, optimum in PUBLISHED:
            with self.subTest(name), tempfile.TemporaryDirectory() as folder:
                *_, published = read_published(text, name)
                self.assertEqual(published.problem["type"], kind)
                file = Path(folder, name)
                file.write_text(text)
                run = solved(NormpackOnFile(COMMAND, published, file, Path(folder)))
                run.lower_by(published.offset)
                self.assertEqual((run.reward, run.faults(optimum)), (optimum, []))

    def test_the_table_gives_the_values_of_the_files_own_objectives(self):
        with tempfile.TemporaryDirectory() as folder:
            table = Path(folder, "optima.tsv")
            self.assertEqual(read_known(table), {})
            table.write_text("file\tvalue\tsense\na\t7\tmin sum\na\t2\tmin max\nb\t3\n")
            self.assertEqual(read_known(table), {("a", 1): 7, ("b", 1): 3})
            table.write_text("file,value\na,7\n")
            self.assertRaisesRegex(BenchmarkError, "optima.tsv:2", read_known, table)
