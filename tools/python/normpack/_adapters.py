"""Turns a component into the calls that native/ makes on its kind, with every answer checked."""

import math
import operator
from collections.abc import Callable, Iterator
from functools import partial
from types import SimpleNamespace
from typing import Any

from . import _answers as answers
from . import _capabilities as offers
from . import _components as base
from . import _promises as promises
from ._answers import Call, amount, answering
from ._arrays import cell_text
from ._faults import Watch
from ._native import Items
from ._scalars import plain
from ._states import States
from ._tables import cells_by_row


class Calls(SimpleNamespace):
    """`capabilities` has the names that the C++ headers give them."""

    def __init__(self, **calls: Any) -> None:
        super().__init__(capabilities=set(), **calls)

    def offer(self, capability: str, **calls: Any) -> None:
        self.capabilities.add(capability)
        vars(self).update(calls)


def norm_calls(norm: Any, _: None, watch: Watch) -> Calls:
    is_true = isinstance(norm, (offers.OrderedWeights, offers.Subgradient))
    calls = Calls(is_true_norm=is_true or bool(norm.is_true_norm))
    finders: list[promises.FaultFinder] = [promises.fault_of_norm]
    if isinstance(norm, offers.OrderedWeights):
        weights = answering(norm.weights, answers.falling_weights)
        calls.offer("ordered_weights", weights=watch(norm.weights, weights))
        finders.append(
            partial(promises.fault_of_weights, "weights", lambda at: weights(len(at)))
        )
    if isinstance(norm, offers.Subgradient):
        slopes = answering(norm.subgradient, answers.falling_weights)
        calls.offer("subgradient", subgradient=watch(norm.subgradient, slopes))
        finders.append(partial(promises.fault_of_weights, "subgradient", slopes))
    if isinstance(norm, offers.SeparableForm):
        cost, capacity = answering(norm.cost, amount), answering(norm.capacity, amount)
        calls.offer(
            "separable_form",
            cost=watch(norm.cost, cost),
            capacity=watch(norm.capacity, capacity),
        )
        finders.append(partial(promises.fault_of_costs, cost, capacity))
    value = promises.spot_checked(answering(norm.value, amount), finders)
    calls.offer("value", value=watch(norm.value, value))
    return calls


def cost_calls(cost: Any, _: None, watch: Watch) -> Calls:
    return Calls(
        at=watch(cost.at, answering(cost.at, amount)),
        slope=watch(cost.slope, answering(cost.slope, amount)),
    )


def on_ids(ask: Call, ids: list[str]) -> Call:
    """Ids mean the same in a part of a problem as in the whole."""
    return lambda items: ask([ids[item] for item in items])


def rows_within(ids: set[str], rows: Any) -> list[tuple[set[str], int]]:
    """A machine's system sees only some of the ids that a row may name."""
    found = []
    for members, most in rows:
        if operator.index(most) < 0:
            raise ValueError(f"it returned a row with room for {most} items")
        found.append((ids.intersection(answers.texts(members)), min(most, len(ids))))
    return found


def system_calls(system: Any, items: Items, watch: Watch) -> Calls:
    ids = items.ids
    k = max(1, len(ids))  # no set has more items, so this is always a true k
    if system.k is not None:
        k = min(k, math.ceil(answers.at_least_one("k", system.k)))
    calls = Calls(k=k)
    whole = answering(system.is_independent, answers.yes_or_no)
    finders: list[promises.FaultFinder] = [promises.fault_of_system]
    if isinstance(system, offers.LinearRows):
        rows = watch(system.rows, lambda: rows_within(set(ids), system.rows()))()
        place = {id: item for item, id in enumerate(ids)}
        calls.offer(
            "linear_rows",
            rows=[(sorted(place[id] for id in row), int(most)) for row, most in rows],
        )
        finders.append(partial(promises.fault_of_rows, rows))
    if isinstance(system, offers.IncrementalSystem):
        states = States(ids, whole, watch, promises.turns_to_check())
        empty = answering(system.empty_state, states.of_system)
        calls.offer("incremental_system", empty_state=watch(system.empty_state, empty))
    ask = on_ids(promises.spot_checked(whole, finders), ids)
    calls.is_independent = watch(system.is_independent, ask)
    return calls


def reward_calls(reward: Any, items: Items, watch: Watch) -> Calls:
    ids = items.ids
    whole = answering(reward.value, amount)
    ask = on_ids(promises.spot_checked(whole, [promises.fault_of_reward]), ids)
    calls = Calls(value=watch(reward.value, ask))
    if isinstance(reward, offers.IncrementalReward):
        states = States(ids, whole, watch, promises.turns_to_check())
        empty = answering(reward.empty_state, states.of_reward)
        calls.offer("incremental_reward", empty_state=watch(reward.empty_state, empty))
    return calls


def native_row(row: Any) -> tuple[Any, ...]:
    if not isinstance(row, base.Row):
        raise TypeError(f"it returned {row!r} in a list, expected a normpack.Row")
    terms = []
    for key, coefficient in row.terms.items():
        item, machine = (
            answers.positions(key) if isinstance(key, tuple) else (key, None)
        )
        terms.append((answers.position(item), float(plain(coefficient)), machine))
    return str(row.name), terms, float(plain(row.at_least)), float(plain(row.at_most))


def rule_calls(rule: Any, items: Items, watch: Watch) -> Calls:
    def faults(chosen: list[int], machines: list[int]) -> list[str]:
        return answers.texts(rule.faults(items, base.Solution(chosen, machines)))

    return Calls(
        rows=watch(rule.rows, lambda: [native_row(row) for row in rule.rows(items)]),
        faults=watch(rule.faults, faults),
    )


def heuristic_calls(heuristic: Any, items: Items, watch: Watch) -> Calls:
    step = answering(partial(heuristic.step, items), answers.yes_or_no)
    return Calls(step=watch(heuristic.step, step))


def format_calls(format: Any, _: None, watch: Watch) -> Calls:
    def read(data: bytes) -> list[list[tuple[bool, str]]] | str:
        """A text is the reason why the file is malformed."""
        try:
            table = format.read(data)
            rows = list(table) if isinstance(table, Iterator) else table
        except ValueError as error:
            return str(error)
        return [
            [
                (isinstance(cell, float) and math.isfinite(cell), cell_text(cell))
                for cell in row
            ]
            for row in cells_by_row(rows, "its table")
        ]

    return Calls(is_text=bool(format.is_text), read=watch(format.read, read))


def oracle_calls(
    name: str, is_given_items: bool, oracle: Any, items: Items, watch: Watch
) -> Calls:
    method = getattr(oracle, name)
    ask = partial(method, items) if is_given_items else method
    return Calls(
        factor=float(answers.at_least_one("factor", oracle.factor_on(items))),
        answer=watch(method, answering(ask, answers.positions)),
    )


# By base class: its kind, and what makes its calls.
KINDS: dict[type, tuple[str, Callable[[Any, Any, Watch], Calls]]] = {
    base.Norm: ("norm", norm_calls),
    base.Cost: ("cost", cost_calls),
    base.System: ("system", system_calls),
    base.Reward: ("reward", reward_calls),
    base.Rule: ("rule", rule_calls),
    base.Heuristic: ("heuristic", heuristic_calls),
    base.TableFormat: ("table_format", format_calls),
    base.MwisOracle: ("mwis", partial(oracle_calls, "solve", True)),
    base.BudgetedOracle: ("budgeted", partial(oracle_calls, "solve", True)),
    base.SingleFacilityOracle: (
        "single_facility",
        partial(oracle_calls, "solve", True),
    ),
    base.ExtensionOracle: ("extension", partial(oracle_calls, "extend", True)),
    base.CardinalityMaximiser: (
        "cardinality",
        partial(oracle_calls, "maximise", False),
    ),
    base.KnapsackMaximiser: ("knapsack", partial(oracle_calls, "maximise", False)),
    base.Balancer: ("balancer", partial(oracle_calls, "balance", False)),
}
