"""Opens the pages of `--report` in Chromium, and uses them as a reader would."""

import csv
import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

from browser import Browser

AWKWARD_IDS = [
    "007",
    "7",
    "1e3",
    "</script><img src=x onerror=alert(1)>",
    "<!--<script>",
    'it\'s "so" \\ &amp; a|b',
    "שלום 12",
    "__proto__",
]
ROW_COUNT = 100_000
LAST_TABLE = "[...document.querySelectorAll('.searchable')].at(-1)"


def write_table(path: Path, rows: list[list[object]]) -> None:
    with path.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows(rows)


def report_of(folder: Path, name: str, problem: dict[str, str], norm: str) -> Path:
    config, page = folder / f"{name}.yaml", folder / f"{name}.html"
    config.write_text(
        json.dumps({"problem": problem, "budgets": [{"norm": norm, "limit": 8}]})
    )
    command = [
        os.environ["NORMPACK"],
        "solve",
        str(config),
        "--quiet",
        "--report",
        str(page),
    ]
    subprocess.run(
        [*command, "--set", "solver.time_limit=600"], check=True, capture_output=True
    )
    return page


def study_of(folder: Path, command: str, *arguments: str) -> Path:
    page = folder / f"{command}.html"
    subprocess.run(
        [os.environ["NORMPACK"], command, "jobs.yaml", *arguments, "--report", page],
        cwd=folder,
        check=True,
        capture_output=True,
    )
    return page


class ReportInBrowser(unittest.TestCase):
    @classmethod
    def setUpClass(cls) -> None:
        scratch = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
        folder = Path(cls.enterClassContext(scratch))
        # Only the awkward items fit, and each awkward job has a machine of its own name.
        plain = [[f"n{k}", 9 + k, 1] for k in range(ROW_COUNT - len(AWKWARD_IDS))]
        awkward = [[name, 1, 5] for name in AWKWARD_IDS]
        write_table(folder / "items.csv", [["id", "size", "reward"], *plain, *awkward])
        pairs = [[name, name, 1, 5] for name in AWKWARD_IDS]
        unfit = [["big", f"m{k}", 10 + k, 1] for k in range(20)]
        write_table(
            folder / "pairs.csv", [["job", "machine", "size", "reward"], *pairs, *unfit]
        )
        cls.items = report_of(
            folder, "items", {"type": "knapsack", "items": "items.csv"}, "sum"
        )
        cls.jobs = report_of(
            folder, "jobs", {"type": "assignment", "options": "pairs.csv"}, "max"
        )
        cls.sweep = study_of(folder, "sweep", "--vary=budgets.0.limit=0,8,10")
        cls.comparison = study_of(
            folder, "compare", "--algorithm=auto", "--algorithm=milp", "--seeds=2"
        )
        cls.browser = Browser(os.environ["CHROMIUM"], folder)
        cls.addClassCleanup(cls.browser.close)

    def tearDown(self) -> None:
        for complaint in (
            "Runtime.exceptionThrown",
            "Runtime.consoleAPICalled",
            "Log.entryAdded",
        ):
            self.assertEqual(self.browser.events_of(complaint), [])
        requests = self.browser.events_of("Network.requestWillBeSent")
        self.assertEqual([request["type"] for request in requests], ["Document"])
        self.assertEqual(self.browser.evaluate("document.images.length"), 0)

    def rows(self) -> list[list[str]]:
        cells = "(row) => [...row.cells].map((cell) => cell.textContent)"
        return self.browser.evaluate(
            f"[...{LAST_TABLE}.querySelector('tbody').rows].map({cells})"
        )

    def enter(self, selector: str, value: str, event: str) -> None:
        field = f"{LAST_TABLE}.querySelector('{selector}')"
        self.browser.evaluate(f"{field}.value = {json.dumps(value)}")
        self.browser.evaluate(f"{field}.dispatchEvent(new Event('{event}'))")

    def click(self, label: str, within: str = LAST_TABLE) -> None:
        has_label = f"(button) => button.textContent === {json.dumps(label)}"
        self.browser.evaluate(
            f"[...{within}.querySelectorAll('button')].find({has_label}).click()"
        )

    def test_search_finds_each_awkward_id_first_among_many_rows(self) -> None:
        self.browser.open(self.items)
        self.assertLess(
            self.browser.evaluate("document.querySelectorAll('*').length"), 1000
        )
        for name in AWKWARD_IDS:
            self.enter("input", name, "input")
            self.assertEqual(self.rows()[0], [name, "taken", "1", "5"])
        self.enter("input", "N99991", "input")
        self.assertEqual(self.rows(), [["n99991", "left out", "100,000", "1"]])
        self.enter("input", "constructor", "input")
        self.assertEqual(self.rows(), [])

    def test_paging_sorting_and_filtering(self) -> None:
        self.browser.open(self.items)
        self.click("Next")
        self.assertEqual(self.rows()[0][0], "n25")
        self.click("Size")
        self.assertEqual(self.rows()[0][2], "1")
        self.click("Size")
        self.assertEqual(self.rows()[0][2], "100,000")
        self.enter("select", "taken", "change")
        self.assertCountEqual([row[0] for row in self.rows()], AWKWARD_IDS)

    def test_a_click_on_a_machine_lists_its_jobs(self) -> None:
        self.browser.open(self.jobs)
        self.assertEqual(self.rows()[-1], ["big", "left out", "", "10 to 29", "1"])
        for name in AWKWARD_IDS:
            for machines in ("document", "document.querySelector('.searchable')"):
                self.click("m0", machines)
                self.assertEqual(self.rows(), [])
                self.click(name, machines)
                self.assertEqual(self.rows(), [[name, "taken", name, "1", "5"]])

    def test_a_sweep_draws_its_curve_and_fits_a_narrow_screen(self) -> None:
        self.browser.open(self.sweep, "dark", width=360)
        self.assertGreater(
            self.browser.evaluate(
                "document.querySelector('svg').getBoundingClientRect().height"
            ),
            0,
        )
        self.assertLessEqual(
            self.browser.evaluate("document.documentElement.scrollWidth"), 360
        )
        self.assertRegex(self.browser.evaluate("document.body.innerText"), r"\b41\b")

    def test_the_runs_of_a_comparison_can_be_searched(self) -> None:
        self.browser.open(self.comparison)
        self.assertEqual(len(self.rows()), 4)
        self.enter("input", "milp", "input")
        self.assertEqual(
            [row[1:5] for row in self.rows()],
            [["milp", seed, "optimal", "40"] for seed in "01"],
        )

    def test_both_themes_fit_a_narrow_screen(self) -> None:
        def brightness(part: str) -> float:
            colour = self.browser.evaluate(f"getComputedStyle(document.body).{part}")
            return (
                sum(map(int, colour.removeprefix("rgb(").removesuffix(")").split(",")))
                / 3
            )

        for theme, sign in (("light", 1), ("dark", -1)):
            self.browser.open(self.jobs, theme, width=360)
            self.assertGreater(
                sign * (brightness("backgroundColor") - brightness("color")), 180
            )
            self.assertLessEqual(
                self.browser.evaluate("document.documentElement.scrollWidth"), 360
            )


if __name__ == "__main__":
    unittest.main()
