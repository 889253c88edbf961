import pickle
from typing import Any

import normpack
import pandas

PODS = pandas.DataFrame(
    {
        "cpu": [4, 1, 2, 4],
        "memory": [2, 8, 2, 2],
        "team": ["red", "blue", "blue", "red"],
        "urgent": [True, False, True, False],
        "reward": [9, 7, 4, 3],
    },
    index=["web", "db", "cache", "batch"],
)
NODES = pandas.DataFrame(
    {"cpu": [8, 1], "memory": [8, 16], "held": [2, 0]}, index=["big", "small"]
)


def cluster(**third: object) -> dict[str, Any]:
    memory = {"size": "memory", "capacity": "memory", "base": "held"}
    return {
        "problem": {"type": "scheduling", "jobs": PODS, "machines": NODES},
        "budgets": [
            {"norm": "max", "size": "cpu", "capacity": "cpu", "limit": 1},
            {"name": "ram", "norm": "max", "limit": 1, **memory},
            {"name": "third", "norm": "sum", "size": "cpu", **third},
        ],
    }


def test_frames_give_and_take_any_resources() -> None:
    result = normpack.solve(cluster(limit=float("inf")))
    assert result.assignment == {"web": "big", "db": "small", "cache": "big"}
    assert result.budgets[2]["limit"] is None
    assert list(result.to_frame()) == ["job", "machine", "cpu", "memory", "reward"]
    loads = pickle.loads(pickle.dumps(result)).loads_frame()
    assert loads[["cpu", "memory"]].to_dict("index") == {
        "big": {"cpu": 0.75, "memory": 0.75},
        "small": {"cpu": 1, "memory": 0.5},
    }


def test_limits_by_value_come_as_a_series_or_a_frame() -> None:
    series = pandas.Series({"red": 5, "blue": 1})
    for limit in (series, series.to_frame("limit")):
        result = normpack.solve(cluster(each="team", limit=limit))
        assert result.reward == 16
        assert result.budgets[2]["parts"] == [
            {"name": "blue", "used": 1, "limit": 1},
            {"name": "red", "used": 4, "limit": 5},
        ]


def test_where_takes_lists_and_truth_values() -> None:
    for where in ({"urgent": True}, {"id": ["web", "cache"]}):
        result = normpack.solve(cluster(where=where, limit=0))
        assert result.assignment == {"db": "small", "batch": "big"}


def test_an_infeasible_problem_returns_its_conflict() -> None:
    result = normpack.solve(cluster(limit=9), overrides={"budgets.ram.limit": 0.2})
    assert (result.status, result.conflict) == ("infeasible", ["ram"])
    assert (result.reward, result.upper_bound, result.assignment) == (None, None, None)
    assert repr(result) == "<normpack.Result infeasible conflict=['ram']>"
    assert result.to_frame().empty
    assert "bases alone break" in result.to_html()
