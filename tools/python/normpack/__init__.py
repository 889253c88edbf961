"""Packs the most reward within norm budgets, and bounds the best possible."""

from ._capabilities import (
    IncrementalReward,
    IncrementalSystem,
    LinearRows,
    OrderedWeights,
    RewardState,
    SeparableForm,
    Subgradient,
    SystemState,
)
from ._check import Verdict, check
from ._components import (
    Balancer,
    BudgetedOracle,
    CardinalityMaximiser,
    Cost,
    ExtensionOracle,
    Heuristic,
    KnapsackMaximiser,
    MwisOracle,
    Norm,
    Reward,
    Row,
    Rule,
    SingleFacilityOracle,
    Solution,
    System,
    TableFormat,
    Unsuitable,
)
from ._entry import Parameter
from ._export import export
from ._native import InputError, Items, RunError, Table, Turn
from ._native import version as __version__
from ._plugins import Registry, Sample
from ._result import Result
from ._solve import solve
from ._studies import compare, sweep

RunError.result = None

__all__ = [
    "Balancer",
    "BudgetedOracle",
    "CardinalityMaximiser",
    "Cost",
    "ExtensionOracle",
    "Heuristic",
    "IncrementalReward",
    "IncrementalSystem",
    "InputError",
    "Items",
    "KnapsackMaximiser",
    "LinearRows",
    "MwisOracle",
    "Norm",
    "OrderedWeights",
    "Parameter",
    "Registry",
    "Result",
    "Reward",
    "RewardState",
    "Row",
    "Rule",
    "RunError",
    "Sample",
    "SeparableForm",
    "SingleFacilityOracle",
    "Solution",
    "Subgradient",
    "System",
    "SystemState",
    "Table",
    "TableFormat",
    "Turn",
    "Unsuitable",
    "Verdict",
    "__version__",
    "check",
    "compare",
    "export",
    "solve",
    "sweep",
]
