"""HiGHS, through highspy."""

from itertools import accumulate
from typing import Any

import highspy

from ..linear_model import LinearModel
from ..outcome import Limits
from .journal import Journal, ones


def translate(model: LinearModel) -> Any:
    lp, kinds = highspy.HighsLp(), highspy.HighsVarType
    lp.sense_ = highspy.ObjSense.kMaximize
    lp.num_col_, lp.num_row_ = len(model.columns), len(model.rows)
    lp.col_cost_ = [column.reward for column in model.columns]
    lp.col_lower_ = [0] * len(model.columns)
    lp.col_upper_ = [column.upper for column in model.columns]
    lp.integrality_ = [
        kinds.kInteger if column.integer else kinds.kContinuous
        for column in model.columns
    ]
    lp.row_lower_ = [r.limit if r.equality else -highspy.kHighsInf for r in model.rows]
    lp.row_upper_ = [row.limit for row in model.rows]
    matrix = lp.a_matrix_
    matrix.format_ = highspy.MatrixFormat.kRowwise
    matrix.start_ = [0, *accumulate(len(row.terms) for row in model.rows)]
    matrix.index_ = [column for row in model.rows for column, _ in row.terms]
    matrix.value_ = [value for row in model.rows for _, value in row.terms]
    return lp


def solve(model: LinearModel, limits: Limits, journal: Journal) -> None:
    highs = highspy.Highs()
    options = {
        "log_to_console": False,
        "time_limit": float(limits.seconds),
        "mip_rel_gap": float(limits.gap),
        "threads": limits.threads,
        "parallel": "on" if limits.threads > 1 else "off",
        "random_seed": limits.seed,
    }
    for name, value in options.items():
        if highs.setOptionValue(name, value) != highspy.HighsStatus.kOk:
            raise ValueError(f"HiGHS refuses {name}={value}")
    if highs.passModel(translate(model)) == highspy.HighsStatus.kError:
        raise ValueError("HiGHS refuses the model")

    def improved(event: Any) -> None:
        journal.solution(lambda: ones(event.data_out.mip_solution, model.items))

    highs.cbMipImprovingSolution += improved
    highs.cbMipLogging += lambda event: journal.bound(event.data_out.mip_dual_bound)
    journal.start_clock()
    if highs.run() == highspy.HighsStatus.kError:
        raise RuntimeError(highs.modelStatusToString(highs.getModelStatus()))
    if highs.getSolution().value_valid:
        journal.solution(lambda: ones(highs.getSolution().col_value, model.items))
    journal.bound(highs.getInfo().mip_dual_bound)
