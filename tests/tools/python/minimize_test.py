import pickle
from typing import Any

import normpack
import pytest

# The best split is 3 + 3 against 2 + 2 + 2. Placing the largest first gives 7.
SIZES = {"a": 3, "b": 3, "c": 2, "d": 2, "e": 2}


def shards(minimize: object) -> dict[str, Any]:
    return {
        "problem": {
            "type": "scheduling",
            "jobs": {"id": list(SIZES), "size": list(SIZES.values())},
            "machines": {"id": ["left", "right"]},
        },
        "minimize": minimize,
        "solver": {"gap": 0},
    }


def test_the_least_makespan_is_found_and_proved() -> None:
    result = normpack.solve(shards({"norm": "max"}))
    assert (result.status, result.objective, result.gap) == ("optimal", 6, 0)
    assert (result.lower_bound, result.upper_bound) == (6, None)
    placed = result.assignment
    assert placed is not None
    assert placed["a"] == placed["b"] != placed["c"] == placed["d"] == placed["e"]
    assert result.progress
    assert all(row["lower_bound"] <= 6 <= row["objective"] for row in result.progress)
    assert repr(result).startswith("<normpack.Result optimal objective=6")
    assert pickle.loads(pickle.dumps(result)).objective == 6


def test_a_list_of_terms_is_added_with_its_weights() -> None:
    terms = [
        {"name": "makespan", "norm": "max", "weight": 10},
        {"name": "work", "norm": "sum"},
    ]
    result = normpack.solve(shards(terms))
    assert (result.status, result.objective, result.lower_bound) == ("optimal", 72, 72)
    assert result.terms == [
        {"name": "makespan", "value": 6, "weight": 10},
        {"name": "work", "value": 12, "weight": 1},
    ]


def test_a_term_takes_no_limit() -> None:
    with pytest.raises(normpack.InputError, match=r"minimize.*limit"):
        normpack.solve(shards({"norm": "max", "limit": 7}))
