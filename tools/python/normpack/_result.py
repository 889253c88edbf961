"""What solve returns."""

import html
import json
import math
import os
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, Literal, TypedDict

from ._kept_input import KeptInput
from ._native import InputError, Job, workbook, write_file

if TYPE_CHECKING:
    import pandas


class Guarantee(TypedDict):
    factor: float
    proved: bool
    proved_by: Literal["exhaustion", "own_bound", "auto_bound"] | None


class PartUse(TypedDict):
    name: str
    used: float | None
    limit: float | None


class GroupTotal(TypedDict):
    name: str
    total: float | None


class _BudgetDetail(TypedDict, total=False):
    parts: list[PartUse]
    groups: list[GroupTotal]


class BudgetUse(_BudgetDetail):
    name: str
    used: float | None
    limit: float | None
    binds: bool


class _Figures(TypedDict, total=False):
    reward: float
    upper_bound: float
    objective: float
    lower_bound: float


class Progress(_Figures):
    seconds: float


class Term(TypedDict):
    name: str
    value: float
    weight: float


class _MachineDetail(TypedDict, total=False):
    loads: dict[str, float | None]
    kept_open: bool


class MachineUse(_MachineDetail):
    id: str
    load: float
    count: int


class Mend(TypedDict):
    name: str
    changes: list[dict[str, str | float]]
    mends_all: bool
    least: bool
    text: str


class _Choices(TypedDict, total=False):
    selected: list[str]
    assignment: dict[str, str]


class NearestMiss(_Choices):
    reward: float
    breaks: list[str]


class _Texts:
    """Stands in for the job of a result that has been pickled."""

    # For a pickle that has none.
    _events = ""
    _sheets: dict[bool, list[Any]] | None = None

    def __init__(self, job: "Job | _Texts") -> None:
        self._csv: str | bytes = job.csv()
        self._events = job.events()
        self._html: str = job.html()
        self._columns: dict[str, list[Any]] = job.columns()
        self._inputs: list[str] = job.inputs()
        if isinstance(job, _Texts):
            self._sheets = job._sheets
        else:
            self._sheets = {False: job.sheets(False), True: job.sheets(True)[:1]}

    def sheets(self, keeps_input: bool) -> list[Any]:
        if self._sheets is None:
            raise InputError(
                "this result was pickled by a version that had no workbooks"
            )
        return self._sheets[keeps_input]

    def workbook(self, path: bytes) -> bytes | None:
        return workbook(os.path.splitext(path)[1][1:].lower(), self.sheets(False))

    def csv(self) -> str | bytes:
        return self._csv

    def events(self) -> str:
        return self._events

    def html(self) -> str:
        return self._html

    def columns(self) -> dict[str, list[Any]]:
        return self._columns

    def inputs(self) -> list[str]:
        return self._inputs


class Result:
    """Has the keys of the JSON result as attributes. One that does not apply is None."""

    format: int
    status: Literal[
        "optimal",
        "within_gap",
        "finished",
        "time_limit",
        "work_limit",
        "interrupted",
        "infeasible",
        "no_solution",
    ]
    reward: float | None = None
    upper_bound: float | None = None
    objective: float | None = None
    lower_bound: float | None = None
    terms: list[Term] | None = None
    gap: float | None
    seconds: float
    guarantee: Guarantee | None
    budgets: list[BudgetUse]
    progress: list[Progress]
    counts: dict[str, int]
    solver: dict[str, float]
    version: str
    wiring: list[dict[str, Any]]
    tables: list[dict[str, Any]] | None = None
    config: dict[str, Any]
    selected: list[str] | None = None
    assignment: dict[str, str] | None = None
    machines: list[MachineUse] | None = None
    left_out: list[str] | None = None
    conflict: list[str] | None = None
    irreducible: bool | None = None
    conflict_rows: dict[str, list[str]] | None = None
    mends: list[Mend] | None = None
    nearest_miss: NearestMiss | None = None
    violation: float | None = None
    guess: dict[str, str] | None = None
    trace: dict[str, Any] | None = None
    notes: list[str] | None = None
    failure: str | None = None

    _input = KeptInput()  # for a pickle that has none

    def __init__(self, job: Job) -> None:
        self._job: Job | _Texts = job
        self._json = job.json()
        vars(self).update(json.loads(self._json))

    def to_json(self) -> str:
        return self._json

    def to_html(self) -> str:
        """The report, as one page."""
        return self._job.html()

    def events(self) -> list[dict[str, Any]]:
        """The lines that the command's --trace writes."""
        return [json.loads(line) for line in self._job.events().split("\n") if line]

    def to_frame(self, *, keep_input: bool = False) -> "pandas.DataFrame":
        """A row for each chosen item or placed job, as in the command's CSV.

        With `keep_input`, each has all its columns of the input, and its label in the index.
        """
        import pandas

        plan = pandas.DataFrame(self._job.columns())
        if not keep_input:
            return plan
        return self._input.joined_to(plan, lambda: self._job.sheets(True)[0][1])

    def loads_frame(self) -> "pandas.DataFrame":
        """A row for each machine, by its id, with its load in each resource."""
        import pandas

        machines = self.machines or []
        return pandas.DataFrame(
            [use.get("loads", {"load": use["load"]}) for use in machines],
            index=pandas.Index([use["id"] for use in machines], name="id"),
            dtype=float,
        ).fillna(math.inf)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes the result (.json), solution (.csv, .xlsx, .ods), report (.html) or trace (.jsonl)."""
        writers: dict[str, Callable[[], str | bytes]] = {
            ".json": self.to_json,
            ".csv": self._job.csv,
            ".html": self.to_html,
            ".jsonl": self._job.events,
        }
        writer = writers.get(os.path.splitext(path)[1].lower())
        file = os.fsencode(path)
        contents = writer() if writer else self._job.workbook(file)
        if contents is None:
            raise InputError(
                f"cannot save '{path}': expected .json, .csv, .xlsx, .ods, .html or .jsonl"
            )
        write_file(file, self._job.inputs(), contents)

    def __repr__(self) -> str:
        if self.reward is None:
            conflict = f" conflict={self.conflict}" if self.conflict else ""
            return f"<normpack.Result {self.status}{conflict}>"
        if self.objective is not None:
            return (
                f"<normpack.Result {self.status} objective={self.objective} "
                f"lower_bound={self.lower_bound} gap={self.gap:.3%}>"
            )
        violation = f" violation={self.violation}" if self.violation else ""
        return (
            f"<normpack.Result {self.status} reward={self.reward} "
            f"upper_bound={self.upper_bound} gap={self.gap:.3%}{violation}>"
        )

    def _repr_html_(self) -> str:
        # The frame keeps the page's styles and script apart from the notebook's.
        return (
            '<iframe title="normpack report" sandbox="allow-scripts" '
            'style="width:100%;height:50rem;border:0" '
            f'srcdoc="{html.escape(self.to_html())}"></iframe>'
        )

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_job": _Texts(self._job)}
