"""Checks the types of what components return."""

import math
import operator
from collections.abc import Callable
from typing import Any

from ._arrays import values_of
from ._scalars import plain

Call = Callable[..., Any]


def answering(call: Call, check: Callable[[Any], Any]) -> Call:
    return lambda *given: check(call(*given))


def number(answer: Any) -> float:
    if isinstance(answer, float):
        return float(answer)
    if getattr(answer, "shape", None) == (1,):
        answer = answer[0]
    answer = plain(answer)  # NumPy's booleans would pass for numbers
    if hasattr(answer, "item"):
        answer = answer.item()
    if isinstance(answer, (bool, str)) or not hasattr(answer, "__float__"):
        raise TypeError(f"it returned {answer!r}, expected a number")
    return float(answer)


def amount(answer: Any) -> float:
    if not (value := number(answer)) >= 0:
        raise ValueError(f"it returned {value!r}, expected a number of at least 0")
    return value


def difference(answer: Any) -> float:
    """An amount that rounding may have taken just below 0."""
    value = number(answer)
    return 0.0 if -1e-9 < value < 0 else amount(value)


def listed(answer: Any) -> list[Any]:
    if isinstance(answer, str) or not hasattr(answer, "__iter__"):
        raise TypeError(f"it returned {answer!r}, expected a list")
    return values_of(answer)


def falling_weights(answer: Any) -> list[float]:
    weights = list(map(float, listed(answer)))
    ordered = sorted(weights, reverse=True)
    if weights != ordered and any(
        abs(one - other) > 1e-9 * ordered[0] for one, other in zip(weights, ordered)
    ):
        raise ValueError("it returned weights that rise")
    return weights


def yes_or_no(answer: Any) -> bool:
    if answer not in (True, False):
        raise TypeError(f"it returned {answer!r}, expected True or False")
    return bool(answer)


def position(answer: Any) -> int:
    if not 0 <= (index := operator.index(answer)) < 2**32 - 1:
        raise ValueError("it returned a position that is negative or far too large")
    return index


def positions(answer: Any) -> list[int]:
    return [position(one) for one in answer]


def texts(answer: Any) -> list[str]:
    found = listed(answer)
    for one in found:
        if not isinstance(one, str):
            raise TypeError(f"it returned {one!r} in a list, expected a text")
    return found


def at_least_one(name: str, promise: object) -> float:
    promise = plain(promise)
    if not isinstance(promise, (int, float)) or not 1 <= promise < math.inf:
        raise ValueError(f"its {name} is {promise!r}, expected a number of at least 1")
    return promise
