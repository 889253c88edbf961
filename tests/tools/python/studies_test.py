import csv
import itertools
import os
import signal
import subprocess
import sys
from pathlib import Path

import normpack
import numpy
import pandas
import pytest
from solve_test import COLUMNS, ROOT, knapsack

LIMIT = "budgets.cost.limit"


def optimum(limit):
    rows = list(zip(COLUMNS["size"], COLUMNS["reward"]))
    subsets = (s for count in range(4) for s in itertools.combinations(rows, count))
    return max(sum(r for _, r in s) for s in subsets if sum(w for w, _ in s) <= limit)


def test_a_sweep_of_a_frame_finds_each_optimum_and_keeps_its_files(tmp_path):
    config = knapsack(pandas.DataFrame(COLUMNS))
    frame = normpack.sweep(
        config,
        LIMIT,
        numpy.arange(0, 16, 3),
        solutions=tmp_path / "plans",
        report=tmp_path / "sweep.html",
    )
    assert list(frame.value) == [0, 3, 6, 9, 12, 15]
    assert (
        list(frame.reward) == list(frame.upper_bound) == list(map(optimum, frame.value))
    )
    assert set(frame.status) == {"optimal"} and set(frame.found_at) <= set(frame.value)
    for row in frame.itertuples():
        verdict = normpack.check(config, row.solution, overrides={LIMIT: row.value})
        assert verdict.reward == row.reward
    assert "20.5" in (tmp_path / "sweep.html").read_text()


def test_a_sweep_of_a_path_has_the_commands_table():
    config, key = ROOT / "configs/servers/config.yaml", "budgets.energy.limit"
    frame = normpack.sweep(config, key, [100, 120.5], overrides={"solver.threads": 1})
    command = [os.environ["NORMPACK"], "sweep", config, "--vary", f"{key}=100,120.5"]
    printed = subprocess.check_output([*command, "-q", "-o", "-"], text=True)
    rows = list(csv.DictReader(printed.splitlines()))
    assert [*frame.columns, "fingerprint"] == list(rows[0])
    assert list(frame.reward) == [float(row["reward"]) for row in rows]


def test_values_may_be_components_tables_and_awkward_texts():
    norms = ["max", {"type": "top", "count": 2}, lambda sizes: 2 * sum(sizes)]
    frame = normpack.sweep(knapsack(), "budgets.cost.norm", norms)
    assert list(frame.value) == ["max", "{type: top, count: 2}", "python_lambda"]
    assert list(frame.reward) == [20.5, 12.5, 5.5]
    tables = [COLUMNS, COLUMNS | {"reward": [30, 1, 1]}]
    assert list(normpack.sweep(knapsack(), "problem.items", tables).reward) == [
        12.5,
        30,
    ]
    names = ["null", "=a", "a, b: c", "-1e-05", "007", "é\n"]
    assert list(normpack.sweep(knapsack(), "budgets.0.name", names).value) == names


def test_a_study_resumes_only_on_the_same_tables(tmp_path):
    def rewards(covers):
        config = knapsack(reward={"type": "coverage", "covers": covers})
        return list(
            normpack.sweep(config, LIMIT, [9], output=tmp_path / "s.csv").reward
        )

    covers = {"item": ["b", "c, d"], "topic": ["x", "y"]}
    assert rewards(covers) == [2]
    with pytest.warns(UserWarning, match="has 1 of the 1 runs already"):
        assert rewards(covers) == [2]
    with pytest.warns(UserWarning, match="other data"):
        assert rewards(covers | {"topic": ["x", "x"]}) == [1]
    with pytest.raises(normpack.InputError, match="Python objects"):
        normpack.sweep(knapsack(), "budgets.0.norm", [sum], output=tmp_path / "s.csv")


def test_a_comparison_keeps_the_tables_of_its_configs_apart(tmp_path):
    configs = [knapsack(), knapsack(COLUMNS | {"reward": [30, 1, 1]})]
    algorithms = ["auto", {"type": "bucket_greedy", "order": "plain"}]
    page = tmp_path / "page.html"
    frame = normpack.compare(configs, algorithms, seeds=numpy.int64(2), report=page)
    assert len(frame) == 8 and frame.seed.nunique() == 2
    best = frame[frame.algorithm == "auto"].groupby("config").reward.min()
    assert dict(best) == {"config 1": 12.5, "config 2": 30}
    assert (frame.observed_ratio >= 1).all() and "config 2" in page.read_text()


def test_a_failed_run_has_a_row_and_a_warning():
    class Broken(normpack.Heuristic):
        def step(self, items, turn):
            raise OSError("no luck")

    items = {"size": range(100, 130), "reward": range(103, 133)}
    algorithms = [{"type": "auto", "heuristics": [Broken()]}, "bucket_greedy"]
    with pytest.warns(UserWarning, match="1 of the runs failed.*no luck"):
        frame = normpack.compare(knapsack(items, 1000), algorithms)
    assert list(frame.status == "failed") == [True, False]


def test_ctrl_c_returns_the_rows_so_far():
    class Interrupts(normpack.Heuristic):
        sent = False

        def step(self, items, turn):
            if not self.sent:
                self.sent = True
                os.kill(os.getpid(), signal.SIGINT)
                while not turn.should_stop():
                    pass
            return False

    solver = {"algorithm": {"type": "auto", "heuristics": [Interrupts()]}}
    config = knapsack(
        {"size": range(100, 130), "reward": range(103, 133)}, solver=solver
    )
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.warns(UserWarning, match="interrupted") as heard:
            frame = normpack.sweep(config, LIMIT, [1000, 1100, 1200])
    finally:
        signal.signal(signal.SIGINT, before)
    assert list(frame.value) == [1000]
    assert "2 of the 3 runs not begun" in str(heard[0].message)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: normpack.sweep(knapsack(), LIMIT, "1:9:3"), "expected a list"),
        (lambda: normpack.sweep(knapsack(), LIMIT, []), "at least one value"),
        (lambda: normpack.sweep(knapsack(), LIMIT, [1, 1.0]), "1 comes twice"),
        (lambda: normpack.sweep(knapsack(), LIMIT, [1, -1]), f"^with {LIMIT}=-1"),
        (
            lambda: normpack.sweep(knapsack(), LIMIT, [1], report="a.pdf"),
            "ends in .html",
        ),
        (lambda: normpack.compare(knapsack(), ["autoo"]), "did you mean 'auto'"),
        (lambda: normpack.compare(knapsack(), ["auto"], seeds=-1), "seeds"),
        (lambda: normpack.compare([3], ["auto"]), "config 1: found a int"),
        (lambda: normpack.check(knapsack(), 3), "^result: found a int"),
        (lambda: normpack.check(knapsack(), {"x": [1]}), "^result"),
        (lambda: normpack.export(knapsack(), "model.txt"), r"\.lp"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(normpack.InputError, match=message):
        call()


def test_check_verifies_results_and_edited_plans():
    result = normpack.solve(knapsack())
    assert normpack.check(knapsack()) == normpack.Verdict([], [])
    for given in (result, result.to_frame(), [{"id": "b"}, {"id": "c, d"}]):
        verdict = normpack.check(knapsack(), given)
        assert verdict and verdict.reward == 12.5
    assert not normpack.check(knapsack(), result, overrides={LIMIT: 8})
    wrong = normpack.check(knapsack(), {"id": ["007", "b"]})
    assert not wrong and wrong.reward is None and "cost" in wrong.faults[0]
    assert wrong.to_frame().values.tolist() == [["fault", wrong.faults[0]]]
    started = normpack.solve(knapsack(limit=11), start=result.to_frame())
    assert started.progress[0]["reward"] == 12.5


def test_a_config_that_minimises_has_objectives():
    config = {
        "problem": {"type": "scheduling", "jobs": {"size": [3, 3, 2]}, "machines": 2},
        "minimize": [{"norm": "max"}],
    }
    frame = normpack.sweep(config, "problem.machines", range(1, 4))
    assert list(frame.objective) == [8, 5, 3] and "reward" not in frame
    verdict = normpack.check(config, normpack.solve(config).to_frame())
    assert (verdict.objective, verdict.reward) == (5, None)


def test_export_writes_what_the_command_does(tmp_path):
    pandas.DataFrame(COLUMNS).to_csv(tmp_path / "items.csv", index=False)
    config = tmp_path / "c.yaml"
    config.write_text(str(knapsack("items.csv")))
    for name in ("model.lp", "model.mps"):
        subprocess.run(
            [os.environ["NORMPACK"], "export", config, tmp_path / name], check=True
        )
        normpack.export(knapsack(), own := tmp_path / f"own-{name}")
        assert own.read_text() == (tmp_path / name).read_text()
    with pytest.warns(UserWarning, match="tolerances"):
        normpack.export(knapsack(COLUMNS | {"reward": [1e9, 1, 1]}), own)


def test_only_frames_need_pandas(tmp_path):
    script = f"""
import sys
sys.modules.update(pandas=None, numpy=None)
import normpack
config = {knapsack()}
assert normpack.check(config, normpack.solve(config)).reward == 12.5
normpack.export(config, "model.lp")
"""
    package = Path(normpack.__file__).parents[1]
    environment = os.environ | {"PYTHONPATH": str(package)}
    subprocess.run(
        [sys.executable, "-c", script], cwd=tmp_path, env=environment, check=True
    )
