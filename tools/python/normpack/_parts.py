"""Turns the Python objects of a config into components."""

import itertools
import math
import operator
from collections.abc import Callable
from functools import partial
from typing import Any

from . import _components as base
from ._native import InputError, Job
from ._promises import spot_checked

ORACLES: dict[type, tuple[str, str]] = {
    base.MwisOracle: ("mwis", "solve"),
    base.BudgetedOracle: ("budgeted", "solve"),
    base.SingleFacilityOracle: ("single_facility", "solve"),
    base.ExtensionOracle: ("extension", "extend"),
    base.CardinalityMaximiser: ("cardinality", "maximise"),
    base.KnapsackMaximiser: ("knapsack", "maximise"),
    base.Balancer: ("balancer", "balance"),
}


def is_part(node: object) -> bool:
    return callable(node) or isinstance(
        node, (base.Norm, base.System, base.Reward, base.Oracle)
    )


def amount(answer: Any) -> float:
    if hasattr(answer, "item"):  # of NumPy, whose booleans would pass for numbers
        answer = answer.item()
    if isinstance(answer, (bool, str)) or not hasattr(answer, "__float__"):
        raise TypeError(f"it returned {answer!r}, expected a number")
    if not float(answer) >= 0:
        raise ValueError(f"it returned {answer!r}, expected a number of at least 0")
    return float(answer)


def yes_or_no(answer: Any) -> bool:
    if answer not in (True, False):
        raise TypeError(f"it returned {answer!r}, expected True or False")
    return bool(answer)


def positions(answer: Any) -> list[int]:
    numbers = [operator.index(number) for number in answer]
    if not all(0 <= number < 2**32 for number in numbers):
        raise ValueError("it returned a position that is negative or far too large")
    return numbers


def at_least_one(name: str, promise: object) -> float:
    if not isinstance(promise, (int, float)) or not 1 <= promise < math.inf:
        raise ValueError(f"its {name} is {promise!r}, expected a number of at least 1")
    return promise


def answering(
    call: Callable[..., Any], check: Callable[[Any], Any]
) -> Callable[..., Any]:
    return lambda *given: check(call(*given))


class Parts:
    """Registers each object under a name, and keeps the first exception of any."""

    def __init__(self, job: Job) -> None:
        self.errors: list[BaseException] = []
        self._job = job
        self._names: set[str] = set()

    def add(self, part: Any, path: tuple[str, ...]) -> str:
        key = ".".join(path)
        if isinstance(part, type):
            raise InputError(
                f"config: {key}: found the class {part.__name__}, expected an object of it"
            )
        name = self._new_name(part)
        for oracle, (kind, method) in ORACLES.items():
            if isinstance(part, oracle) and isinstance(part, base.Oracle):
                ask = answering(getattr(part, method), positions)
                factor_on = answering(part.factor_on, partial(at_least_one, "factor"))
                self._job.add_oracle(
                    kind, name, self._watched(ask), self._watched(factor_on)
                )
                return name
        kind, call, check, promise = self._describe(part, path)
        ask = spot_checked(kind, answering(call, check))
        self._job.add_part(kind, name, self._watched(ask), promise)
        return name

    def _new_name(self, part: object) -> str:
        stem = "python_" + getattr(part, "__name__", type(part).__name__).strip("<>")
        numbered = (f"{stem}_{number}" for number in itertools.count(2))
        name = next(
            name
            for name in itertools.chain([stem], numbered)
            if name not in self._names
        )
        self._names.add(name)
        return name

    @staticmethod
    def _describe(
        part: Any, path: tuple[str, ...]
    ) -> tuple[str, Callable[..., Any], Callable[[Any], Any], float]:
        key = ".".join(path)
        if isinstance(part, base.Norm):
            return "norm", part.value, amount, float(part.is_true_norm)
        if isinstance(part, base.System):
            try:
                k = 0 if part.k is None else math.ceil(at_least_one("k", part.k))
            except ValueError as error:
                raise InputError(f"config: {key}: {error}") from None
            return "system", part.is_independent, yes_or_no, k
        if isinstance(part, base.Reward):
            return "reward", part.value, amount, 0
        # A bare function is of the kind that its place asks for.
        for step in reversed(path):
            if step in ("system", "systems"):
                return "system", part, yes_or_no, 0
            if step in ("norm", "reward"):
                return step, part, amount, 0
        raise InputError(
            f"config: {key}: a function can be a norm, a system or a reward; "
            "an oracle needs a class such as normpack.MwisOracle"
        )

    def _watched(self, call: Callable[..., Any]) -> Callable[..., Any]:
        # The job keeps this function, so it must not lead back to the job.
        errors = self.errors

        def watched(*given: Any) -> Any:
            try:
                return call(*given)
            except BaseException as error:
                if not errors:
                    errors.append(error)
                raise

        return watched
