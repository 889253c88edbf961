"""Packs the most reward within norm budgets, and bounds the best possible."""

from ._components import (
    Balancer,
    BudgetedOracle,
    CardinalityMaximiser,
    ExtensionOracle,
    KnapsackMaximiser,
    MwisOracle,
    Norm,
    Reward,
    SingleFacilityOracle,
    System,
)
from ._native import InputError, Items, RunError
from ._native import version as __version__
from ._result import Result
from ._solve import solve

RunError.result = None

__all__ = [
    "Balancer",
    "BudgetedOracle",
    "CardinalityMaximiser",
    "ExtensionOracle",
    "InputError",
    "Items",
    "KnapsackMaximiser",
    "MwisOracle",
    "Norm",
    "Result",
    "Reward",
    "RunError",
    "SingleFacilityOracle",
    "System",
    "__version__",
    "solve",
]
