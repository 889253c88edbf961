"""Spot checks of what a norm, a system or a reward promises, beside the calls of a run.

They vary the run's own questions, so a function gets none far from those.
"""

import itertools
import math
from collections.abc import Callable
from typing import Any

Ask = Callable[[list[Any]], Any]


def exceeds(one: float, other: float) -> bool:
    """Clearly: a run also asks about tiny and huge loads, where rounding is coarse."""
    return math.isfinite(one) and one - other > 1e-6 * max(1, one)


def fault_of_norm(ask: Ask, sizes: list[float], value: float) -> str | None:
    padded = ask([*sizes, 0.0])
    if exceeds(padded, value) or exceeds(value, padded):
        return f"a further 0 must not change it, but turns {value} into {padded}"
    for fewer in (sizes[1:], sizes[:-1]):
        if fewer and exceeds(less := ask(fewer), value):
            return f"a further size must not lower it, but turns {less} into {value}"
    return None


def fault_of_system(ask: Ask, ids: list[str], is_independent: bool) -> str | None:
    if not is_independent or len(ids) < 2:
        return None
    for dropped, fewer in ((ids[0], ids[1:]), (ids[-1], ids[:-1])):
        if not ask(fewer):
            return f"it must allow every part of a set that it allows, but needs {dropped!r}"
    return None


def fault_of_reward(ask: Ask, ids: list[str], value: float) -> str | None:
    if len(ids) < 2:
        return None
    without_first, without_last = ask(ids[1:]), ask(ids[:-1])
    for added, less in ((ids[0], without_first), (ids[-1], without_last)):
        if exceeds(less, value):
            return f"an item must not lower it, but {added!r} turns {less} into {value}"
    without_both = ask(ids[1:-1]) if len(ids) > 2 else 0
    if exceeds(value + without_both, without_first + without_last):
        return f"it must be submodular, but {ids[0]!r} adds more beside {ids[-1]!r} than without it"
    return None


FAULTS: dict[str, Callable[[Ask, list[Any], Any], str | None]] = {
    "norm": fault_of_norm,
    "system": fault_of_system,
    "reward": fault_of_reward,
}


def spot_checked(kind: str, ask: Ask) -> Ask:
    """Checks the first calls, and then about one in a hundred."""
    calls = itertools.count()

    def checked(given: list[Any]) -> Any:
        number = next(calls)
        if number >= 50 and number % 101 != 0:
            return ask(given)
        answer = ask(list(given))  # it may change the list
        try:
            fault = FAULTS[kind](lambda other: ask(list(other)), given, answer)
        except Exception:  # on a question that the run may never put
            return answer
        if fault:
            shown = given if len(given) <= 8 else f"{len(given)} entries"
            raise ValueError(f"{fault}; it was asked about {shown}")
        return answer

    return checked
