"""Tables and numbers of NumPy, pandas, Polars and Arrow."""

import importlib
import os
import pickle
from decimal import Decimal
from fractions import Fraction

import normpack
import numpy
import pandas
import pytest
from normpack._scalars import plain
from solve_test import COLUMNS, knapsack


def library(name):
    if "NORMPACK_TEST_ALL_LIBRARIES" in os.environ:
        return importlib.import_module(name)
    return pytest.importorskip(name)


def arrow(cells):
    return library("pyarrow").array(cells)


# Each makes a column of a NumPy array, and a table of such columns.
FORMS = {
    "numpy": (lambda cells: cells, dict),
    "masked": (numpy.ma.array, dict),
    "scalars": (list, dict),
    "records": (list, lambda d: [dict(zip(d, row)) for row in zip(*d.values())]),
    "pandas": (pandas.Series, pandas.DataFrame),
    "nullable": (pandas.array, pandas.DataFrame),
    "sparse": (pandas.arrays.SparseArray, pandas.DataFrame),
    "categorical": (pandas.Categorical, pandas.DataFrame),
    "objects": (
        lambda cells: pandas.Series(list(cells), dtype=object),
        pandas.DataFrame,
    ),
    "arrow_in_pandas": (
        lambda cells: pandas.arrays.ArrowExtensionArray(arrow(cells)),
        pandas.DataFrame,
    ),
    "polars": (
        lambda cells: library("polars").Series(cells),
        lambda d: library("polars").DataFrame(d),
    ),
    "polars_series": (lambda cells: library("polars").Series(cells), dict),
    "arrow": (arrow, lambda d: library("pyarrow").table(d)),
    "arrow_batch": (arrow, lambda d: library("pyarrow").record_batch(d)),
    "arrow_coded": (lambda cells: arrow(cells).dictionary_encode(), dict),
}


def table_in(form, **columns):
    column, table = FORMS[form]
    return table({name: column(numpy.array(cells)) for name, cells in columns.items()})


@pytest.mark.parametrize("form", FORMS)
def test_each_form_is_read_and_kept(form):
    items = table_in(form, **COLUMNS, stock=[0, 0, 2**53 + 1])
    result = normpack.solve(knapsack(items))
    assert (result.reward, result.selected) == (12.5, ["b", "c, d"])
    kept = pickle.loads(pickle.dumps(result)).to_frame(keep_input=True)
    assert list(kept.columns) == ["id", "size", "reward", "stock"]
    assert list(map(int, kept.stock)) == [0, 2**53 + 1]
    assert normpack.solve(knapsack(items, 0)).to_frame(keep_input=True).shape == (0, 4)


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("largest", [0.7, 0.3, 3e10, 2**30, 123456808])
def test_a_float32_fits_a_limit_of_itself(form, largest):
    if form == "categorical" and pandas.__version__ < "2":
        pytest.skip("its categories are widened")
    sizes = numpy.array([largest, 0.1], "f4")
    items = table_in(form, size=sizes, reward=[5, 1])
    limits = [sizes.max(), sizes[:1].reshape(()), float(sizes.max()), largest]
    for limit in limits:
        assert normpack.solve(knapsack(items, limit)).reward == 5
    below = numpy.nextafter(sizes.max(), numpy.float32(0))
    assert normpack.solve(knapsack(items, below)).reward == 1


@pytest.mark.parametrize("kind", ["f2", "f4"])
@pytest.mark.parametrize("largest", [0.7, 0.3])
def test_a_narrow_float_is_one_number_everywhere(kind, largest):
    sizes = numpy.array([largest, 0.1], kind)
    frame = pandas.DataFrame({"size": sizes, "reward": [5, 1]})
    key, limit = "budgets.cost.limit", sizes.max()
    for items in (frame, frame.astype(float), frame.to_dict("records")):
        assert normpack.solve(knapsack(items, limit)).reward == 5
        assert normpack.solve(knapsack(items), overrides={key: limit}).reward == 5
        assert list(normpack.sweep(knapsack(items), key, sizes).reward) == [5, 1]
        rule = {"type": "forbid", "where": {"size": limit}}
        assert normpack.solve(knapsack(items, rules=[rule])).reward == 1
    assert list(normpack.sweep(knapsack(frame), key, sizes).value) == [largest, 0.1]
    budget = {"norm": lambda given: sizes.dtype.type(sum(given)), "limit": limit}
    assert normpack.solve(knapsack(frame, budgets=[budget])).reward == 5

    class Capped(normpack.Rule):
        def rows(self, items):
            return [normpack.Row(dict(enumerate(items.sizes)), at_most=limit)]

        def faults(self, items, solution):
            return ["both"] * (len(solution.items) > 1)

    assert normpack.solve(knapsack(frame, rules=[Capped()])).reward == 5


def test_narrow_floats_keep_their_order_and_their_bits():
    bits = numpy.random.default_rng(1).integers(0, 0x7F7FFFFF, 3000, dtype="u4")
    singles = numpy.unique([*bits, *(bits + 1), 0x7F7FFFFF]).astype("u4").view("f4")
    for narrow in (singles, numpy.arange(0x7C00, dtype="u2").view("f2")):
        read = numpy.array([plain(number) for number in narrow])
        assert (numpy.diff(read) > 0).all()
        assert (read.astype(narrow.dtype) == narrow).all()


def test_other_scalars_mean_their_numbers():
    for kind in (Decimal, Fraction, numpy.longdouble):
        items = {"size": [kind("0.70"), kind("0.1")], "reward": [5, 1]}
        kept = normpack.solve(knapsack(items, kind("0.7"))).to_frame(keep_input=True)
        assert (list(kept.reward), list(kept)) == ([5], ["size", "reward", "id"])
    for missing in (numpy.ma.masked, pandas.NA, pandas.NaT, numpy.float32("nan")):
        with pytest.raises(normpack.InputError, match="limit: found NaN"):
            normpack.solve(knapsack(limit=missing))
    with pytest.raises(normpack.InputError, match="limit"):
        normpack.solve(knapsack(limit=numpy.timedelta64(9, "ns")))
    days = pandas.to_datetime(["2026-01-01", "2026-01-02", "2026-01-02"])
    rule = {"type": "forbid", "where": {"day": days.values[1]}}
    assert normpack.solve(knapsack(COLUMNS | {"day": days}, rules=[rule])).reward == 8


def test_arrows_scalars_and_polars_maximum():
    pyarrow, polars = library("pyarrow"), library("polars")
    for kind in ("f2", "f4"):
        items = pyarrow.table({"size": numpy.array([0.7, 0.1], kind), "reward": [5, 1]})
        for limit in (items["size"][0], items["size"][0].as_py(), pyarrow.scalar(0.7)):
            assert normpack.solve(knapsack(items, limit)).reward == 5
    frame = polars.from_arrow(items)
    assert normpack.solve(knapsack(frame, frame["size"].max())).reward == 5
    swept = normpack.sweep(knapsack(frame), "budgets.0.limit", frame["size"])
    assert list(swept.value) == [0.7, 0.1]
    with pytest.raises(normpack.InputError, match="limit: found NaN"):
        normpack.solve(knapsack(limit=pyarrow.scalar(None, pyarrow.float32())))


@pytest.mark.parametrize(
    "make",
    [
        lambda: numpy.ma.array([6, 4, 5], mask=[0, 1, 0]),
        lambda: numpy.ma.array([6, 4, 5], "f4", mask=[0, 1, 0]),
        lambda: [6, numpy.ma.masked, 5],
        lambda: [6, pandas.NA, 5],
        lambda: pandas.array([6, None, 5], "Float32"),
        lambda: pandas.arrays.SparseArray([6, numpy.nan, 5], dtype="f4"),
        lambda: library("polars").Series([6, None, 5]),
        lambda: library("pyarrow").chunked_array([[6], [None, 5]]),
    ],
)
def test_a_missing_cell_is_empty_and_never_its_hidden_value(make):
    with pytest.raises(normpack.InputError, match=r"(?s)1\.size.*found nothing"):
        normpack.solve(knapsack(COLUMNS | {"size": make()}))
    assert normpack.solve(knapsack(COLUMNS | {"note": make()})).reward == 12.5


@pytest.mark.parametrize(
    ("make", "advice"),
    [
        (lambda: library("polars").LazyFrame({"size": [1]}), "collect"),
        (lambda: library("pyarrow").table(COLUMNS).to_reader(), "read_all"),
        (lambda: library("scipy.sparse").csr_matrix([[1, 0]]), "dense"),
        (lambda: library("scipy.sparse").dok_matrix([[1, 0]]), "dense"),
    ],
)
def test_what_holds_no_cells_is_refused(make, advice):
    with pytest.raises(normpack.InputError, match=f"problem.items.*{advice}"):
        normpack.solve(knapsack(make()))


@pytest.mark.parametrize("name", ["pandas", "polars"])
def test_a_list_in_a_cell_is_its_names(name):
    def solve(needs):
        items = library(name).DataFrame(
            COLUMNS | {"reward": [8.0, 5.5, 7.0], "needs": needs}
        )
        return normpack.solve(
            knapsack(items, 11, rules=[{"type": "needs", "column": "needs"}])
        )

    assert solve([["b", "c, d"], [], []]).reward == 12.5
    with pytest.raises(normpack.InputError, match="(?s)needs.*stands for"):
        solve([["b;c, d"], [], []])


def test_an_index_that_arrow_took_from_pandas_is_no_machine():
    sizes = pandas.DataFrame(
        {"job": ["a", "b", "c"], "m": 9, "reward": 1}, index=[2, 0, 7]
    )
    problem = {"type": "assignment", "sizes": library("pyarrow").table(sizes)}
    result = normpack.solve(knapsack(problem=problem))
    assert [machine["id"] for machine in result.machines] == ["m"]


def test_keep_input_gives_the_chosen_rows_as_they_were():
    frame = pandas.DataFrame(COLUMNS, index=[7, 7, 2]).assign(
        due=pandas.Timestamp(0), team=pandas.Categorical(list("xyx")), Team=1
    )
    expected = frame.iloc[1:].copy()
    result = normpack.solve(knapsack(frame))
    frame.iloc[1, 2] = 0
    pandas.testing.assert_frame_equal(result.to_frame(keep_input=True), expected)

    renamed = expected.drop(columns="id").rename(columns={"size": "Hours"})
    source = {"file": renamed, "columns": {"size": "Hours"}}
    result = normpack.solve(knapsack(limit=5), overrides={"problem.items": source})
    kept = result.to_frame(keep_input=True)
    assert kept[["id", "Hours", "size"]].to_dict("index") == {
        2: {"id": "2", "Hours": 5, "size": 5}
    }
    assert normpack.check(knapsack(source, 5), kept).reward == 7


def test_keep_input_with_machines():
    jobs = pandas.DataFrame(
        {"reward": [1, 5, 3], "owner": list("xyz")},
        index=pandas.Index([30, 10, 20], name="job"),
    )
    options = {
        "job": [20, 10, 10, 30],
        "machine": list("mmnn"),
        "size": [4, 9, 5, 1],
        "note": list("abcd"),
    }
    problem = {"type": "assignment", "jobs": jobs, "options": options}
    kept = normpack.solve(knapsack(problem=problem)).to_frame(keep_input=True)
    assert kept[["owner", "machine", "note"]].to_dict("index") == {
        20: {"owner": "z", "machine": "m", "note": "a"},
        10: {"owner": "y", "machine": "n", "note": "c"},
    }
    jobs = jobs.assign(size=[9, 4, 5], machine="old")
    problem = {"type": "scheduling", "jobs": jobs, "machines": {"id": ["new"]}}
    kept = normpack.solve(knapsack(problem=problem)).to_frame(keep_input=True)
    assert list(kept.index) == [10, 20]
    assert (set(kept.machine), set(kept["machine (input)"])) == ({"new"}, {"old"})


def test_a_result_is_pickled_even_if_its_input_cannot_be():
    result = normpack.solve(knapsack(COLUMNS | {"hook": [lambda: 0] * 3}))
    copy = pickle.loads(pickle.dumps(result))
    assert len(copy.to_frame()) == 2
    with pytest.raises(normpack.InputError, match="without its input"):
        copy.to_frame(keep_input=True)
