import html
import json
import os
import pickle
import re
import signal
import subprocess
import threading
from pathlib import Path

import normpack
import numpy
import pandas
import pytest

ROOT = Path(__file__).parents[3]
COLUMNS = {"id": ["007", "b", "c, d"], "size": [6, 4, 5], "reward": [8, 5.5, 7]}


def knapsack(items=COLUMNS, limit=9, **more):
    return {
        "problem": {"type": "knapsack", "items": items},
        "budgets": [{"name": "cost", "norm": "sum", "limit": limit}],
        **more,
    }


def test_a_path_gives_what_the_command_does(tmp_path):
    config = ROOT / "configs/servers/config.yaml"
    result = normpack.solve(config, overrides={"budgets.energy.limit": 200})
    result.save(tmp_path / "r.json")
    command = [os.environ["NORMPACK"], "check", config, tmp_path / "r.json"]
    subprocess.run([*command, "--set", "budgets.energy.limit=200"], check=True)
    assert (result.status, result.selected) == ("optimal", None)
    for key, value in json.loads(result.to_json()).items():
        assert getattr(result, key) == value
        assert key in normpack.Result.__annotations__
    frame = result.to_frame()
    assert dict(zip(frame.job, frame.machine)) == result.assignment
    assert frame.reward.sum() == result.reward


@pytest.mark.parametrize(
    "items",
    [
        COLUMNS,
        {name: numpy.array(cells) for name, cells in COLUMNS.items()},
        pandas.DataFrame(COLUMNS),
        pandas.DataFrame(COLUMNS).convert_dtypes(),
        pandas.DataFrame(COLUMNS).set_index("id"),
        pandas.DataFrame(COLUMNS).set_index("id").rename_axis("project"),
        pandas.DataFrame(COLUMNS).set_index("id").rename_axis(None),
        pandas.DataFrame(COLUMNS).to_dict("records"),
        pandas.DataFrame(COLUMNS).to_dict("records")
        + [{"id": n, "size": 99, "reward": 1} for n in range(2000)],
        pandas.DataFrame(COLUMNS).to_records(index=False),
        {
            "file": pandas.DataFrame(COLUMNS).rename(columns={"size": "Hours"}),
            "columns": {"size": "Hours"},
        },
    ],
)
def test_every_form_of_table(items):
    result = normpack.solve(knapsack(items))
    assert (result.reward, result.selected) == (12.5, ["b", "c, d"])
    assert normpack.solve(knapsack(items, numpy.int64(6))).to_frame().id[0] == "007"


@pytest.mark.parametrize("column", COLUMNS)
def test_nan_is_named_with_its_place(column):
    frame = pandas.DataFrame(COLUMNS)
    frame.loc[1, column] = numpy.nan
    for items in (frame, frame.convert_dtypes(), frame.to_dict("records")):
        with pytest.raises(normpack.InputError, match=f"(?s)items.*{column}.*NaN"):
            normpack.solve(knapsack(items))


def test_columns_mean_what_they_show():
    narrow = numpy.array([0.1, 0.2, 0.3], "f4")
    for sizes in (
        narrow,
        pandas.Series(narrow),
        pandas.Series(narrow, dtype="Float32"),
    ):
        items = {"id": [b"a", b"b", b"c"], "size": sizes, "reward": [1, 1, 1]}
        assert normpack.solve(knapsack(items, 0.6)).selected == ["a", "b", "c"]
    frame = pandas.DataFrame(COLUMNS).assign(note=numpy.nan, due=pandas.Timestamp(0))
    assert normpack.solve(knapsack(frame.to_dict("records"))).reward == 12.5
    shuffled = {"size": frame["size"].sort_values(), "reward": frame.reward}
    with pytest.raises(normpack.InputError, match="different indexes"):
        normpack.solve(knapsack(shuffled))


def test_an_index_gives_no_ids_if_a_column_does_or_it_has_repeats():
    jobs = pandas.DataFrame(
        {"job": [3, 1, 2], "reward": [100, 1, 10]},
        index=pandas.Index([1, 2, 3], name="row"),
    )
    options = {"job": [1, 2, 3], "machine": ["m"] * 3, "size": [7, 7, 8]}
    problem = {"type": "assignment", "jobs": jobs, "options": options}
    assert normpack.solve(knapsack(limit=7, problem=problem)).assignment == {"2": "m"}
    items = pandas.DataFrame(COLUMNS).drop(columns="id")
    for index in (pandas.Index(list("aab"), name="team"), [7.0, 8.0, 9.0], [2, 0, 1]):
        assert normpack.solve(knapsack(items.set_axis(index))).selected == ["2", "3"]


def test_errors_have_the_commands_words():
    with pytest.raises(normpack.InputError, match="solver.gapp.*did you mean 'gap'"):
        normpack.solve(knapsack(solver={"gapp": 0}))
    with pytest.raises(normpack.InputError, match="^overrides.*gapp"):
        normpack.solve(knapsack(), overrides={"solver.gapp": 0})
    with pytest.raises(ValueError, match="none.yaml"):
        normpack.solve("none.yaml")
    with pytest.raises(normpack.InputError, match="it has 1 rows, expected 3"):
        normpack.solve(knapsack(COLUMNS | {"size": [1]}))
    endless = knapsack()
    endless["solver"] = endless
    with pytest.raises(normpack.InputError, match="contains itself"):
        normpack.solve(endless)


def test_a_result_is_shown_saved_pickled_and_started_from(tmp_path):
    result = normpack.solve(knapsack())
    assert html.escape(result.to_html()) in result._repr_html_()
    copy = pickle.loads(pickle.dumps(result))
    copy.save(tmp_path / "plan.csv")
    assert (tmp_path / "plan.csv").read_text().startswith("id,size,reward\nb,4,5.5\n")
    assert copy.to_html() == result.to_html()
    later = normpack.solve(knapsack(limit=11), start=copy)
    assert (later.progress[0]["reward"], later.reward) == (12.5, 15)
    with pytest.warns(UserWarning, match="no longer has 1"):
        normpack.solve(knapsack(pandas.DataFrame(COLUMNS)[:2]), start=result)


def test_a_named_algorithm_shows_its_work(tmp_path):
    algorithm = {"type": "bucket_greedy", "order": "plain"}
    result = normpack.solve(knapsack(), overrides={"solver.algorithm": algorithm})
    assert result.guarantee["proved_by"] in ("own_bound", "exhaustion")
    assert result.trace["slots"][0]["calls"] == result.counts["oracle_calls"]
    guesses = [event for event in result.events() if event["event"] == "guess"]
    assert guesses[-1]["reward"] == result.reward
    pickle.loads(pickle.dumps(result)).save(tmp_path / "trace.jsonl")
    assert (tmp_path / "trace.jsonl").read_text().count("\n") == len(result.events())


def test_numeric_columns_keep_every_digit():
    for ids in ([0, -3, 10**14], [2**53 + 1, 2**53, 7]):
        items = pandas.DataFrame({"id": ids, "size": [0.1, 2.0, 1e-7], "reward": 1})
        result = normpack.solve(knapsack(items))
        assert result.selected == [str(number) for number in ids]
        assert list(result.to_frame()["size"]) == [0.1, 2, 1e-7]


def test_other_threads_run_meanwhile_and_ctrl_c_returns_the_best_so_far():
    items = {"size": range(100, 160), "reward": [7] * 60}
    solver = {"algorithm": "exhaustive", "time_limit": float("inf")}
    returned = threading.Event()

    def interrupt():
        # With the GIL held by the search, this thread would never get so far.
        while not returned.wait(0.3):
            if any(thread.name == "normpack" for thread in threading.enumerate()):
                os.kill(os.getpid(), signal.SIGINT)
                return

    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Thread(target=interrupt).start()
    try:
        with pytest.warns(UserWarning, match="interrupted"):
            result = normpack.solve(knapsack(items, 4000, solver=solver))
    finally:
        returned.set()
        signal.signal(signal.SIGINT, before)
    assert result.status == "interrupted"
    assert result.reward == 7 * len(result.selected)


@pytest.mark.parametrize("name", ["python.md", "programming/python_plugins.md"])
def test_the_manual_runs(name, tmp_path, monkeypatch):
    (tmp_path / "configs").symlink_to(ROOT / "configs")
    monkeypatch.chdir(tmp_path)
    page = (ROOT / "docs" / name).read_text()
    blocks = re.findall(r"(?s)```python\n(.*?)```", page)
    assert blocks
    exec("\n".join(blocks), {})
