"""Tables and plans as files."""

import json
import pickle

import normpack
import pandas
import pytest
from solve_test import knapsack
from tables_test import library

ITEMS = "id;size;reward;Büro;code;cost\r\n007;6;8;Köln;01;1\r\nb;4;5,5;Jülich;02;2,5\r\nc;5;7;;3;\r\n"


@pytest.fixture
def items(tmp_path):
    (tmp_path / "items.csv").write_bytes(ITEMS.encode("cp1252"))
    return {"file": tmp_path / "items.csv", "encoding": "cp1252"}


def test_a_saved_plan_keeps_the_inputs_dialect(items, tmp_path):
    config = knapsack(items, plan="keep_input")
    pickle.loads(pickle.dumps(normpack.solve(config))).save(
        plan := tmp_path / "plan.csv"
    )
    assert plan.read_bytes().decode("cp1252") == ITEMS.replace(
        "007;6;8;Köln;01;1\r\n", ""
    )
    assert normpack.check(config, plan).reward == 12.5


def test_a_saved_workbook_is_read_back(items, tmp_path):
    config = knapsack(items)
    result = normpack.solve(config)
    result.save(plan := tmp_path / "plan.xlsx")
    assert plan.read_bytes().startswith(b"PK")
    assert normpack.check(config, plan).reward == 12.5
    assert normpack.solve(config, start=plan).counts["start_kept"] == 2
    with pytest.raises(normpack.InputError, match="expected .json"):
        result.save(tmp_path / "plan.pdf")


def test_keep_input_has_a_files_columns(items):
    result = normpack.solve(knapsack(items))
    for one in (result, pickle.loads(pickle.dumps(result))):
        assert one.to_frame(keep_input=True).astype(object).fillna(-1).to_dict(
            "list"
        ) == {
            "id": ["b", "c"],
            "size": [4, 5],
            "reward": [5.5, 7],
            "Büro": ["Jülich", -1],
            "code": ["02", "3"],
            "cost": [2.5, -1],
        }


def test_keep_input_joins_a_frame_and_a_file(tmp_path):
    (options := tmp_path / "options.csv").write_text(
        "job,machine,size,note\nb,m,4,x\na,m,20,y\n"
    )
    jobs = pandas.DataFrame({"reward": [1, 2]}, index=["a", "b"])
    problem = {"type": "assignment", "jobs": jobs, "options": options}
    kept = normpack.solve(knapsack(problem=problem)).to_frame(keep_input=True)
    assert kept.to_dict("index") == {
        "b": {"reward": 2, "job": "b", "machine": "m", "size": 4, "note": "x"}
    }


@pytest.mark.parametrize("ending", ["xlsx", "ods"])
def test_a_workbook_is_saved_checked_and_read_as_a_table(items, tmp_path, ending):
    config, book = knapsack(items, 11), tmp_path / f"plan.{ending}"
    result = normpack.solve(config)
    for one in (result, pickle.loads(pickle.dumps(result))):
        book.unlink(missing_ok=True)
        one.save(book)
        assert normpack.check(config, book).reward == 15
        assert normpack.solve(
            knapsack({"file": book, "sheet": "plan"}, 6)
        ).selected == ["007"]
        with pytest.raises(normpack.InputError, match="cannot save"):
            one.save(tmp_path / "plan.pdf")


def test_a_changed_table_is_warned_of(items, tmp_path):
    result = normpack.solve(knapsack(items))
    result.save(tmp_path / "result.json")
    items["file"].write_bytes(ITEMS.replace("Köln", "Bonn").encode("cp1252"))
    assert "items.csv" in normpack.check(knapsack(items), result).warnings[0]
    with pytest.warns(UserWarning, match="items.csv"):
        normpack.solve(tmp_path / "result.json")


@pytest.mark.parametrize(
    "call",
    [
        lambda config, _: normpack.solve(config),
        lambda config, _: normpack.check(config),
        lambda config, folder: normpack.export(config, folder / "model.lp"),
        lambda config, _: normpack.sweep(config, "budgets.0.limit", [5, 9]),
        lambda config, _: normpack.compare(config, ["auto"], seeds=2),
    ],
)
def test_a_configs_warning_is_raised_once(call, items, tmp_path):
    with pytest.warns(UserWarning, match="'rewad' has a unit") as raised:
        call(knapsack(items, report={"units": {"rewad": "h"}}), tmp_path)
    assert [warning.filename for warning in raised] == [__file__]


class JsonLines(normpack.TableFormat):
    is_text = True

    def read(self, data):
        return (json.loads(line) for line in data.splitlines())


def test_a_format_in_python(tmp_path):
    def solve(text):
        (path := tmp_path / "items.lines").write_text(text, "utf-16")
        return normpack.solve(knapsack({"file": path, "format": JsonLines()}, 2.5))

    rows = [
        {"id": "007", "size": 1.125, "reward": 2},
        {"id": 2**53 + 1, "size": 1.375, "reward": 1},
    ]
    assert solve("\n".join(map(json.dumps, rows))).selected == ["007", str(2**53 + 1)]
    with pytest.raises(normpack.InputError, match="items.lines: Expecting"):
        solve("{oops")
    with pytest.raises(normpack.InputError, match="size"):
        solve('{"size": null, "reward": 1}')
    with pytest.raises(
        (normpack.InputError, normpack.RunError), match="expected a table"
    ):
        solve("3")


def test_a_format_may_return_a_frame(tmp_path):
    polars = library("polars")

    class Parquet(normpack.TableFormat):
        def read(self, data):
            return polars.read_parquet(data)

    frame = polars.DataFrame({"size": [0.3, 0.1], "reward": [5, 1]}).cast(
        polars.Float32
    )
    frame.write_parquet(path := tmp_path / "items.parquet")
    assert (
        normpack.solve(knapsack({"file": path, "format": Parquet()}, 0.3)).reward == 5
    )
