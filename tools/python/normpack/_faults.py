"""Words a component's exceptions with their file and line, for the solver's messages."""

import inspect
import sys
import traceback
from contextvars import ContextVar
from typing import Any

from ._answers import Call

# Where the call that this thread serves keeps the first exception.
run_errors: ContextVar[list[BaseException]] = ContextVar("run_errors")


class Fault(Exception):
    """Its message is ready to be shown."""


def definition_of(source: Any) -> tuple[str, int] | None:
    """The file and first line of a function, a constructor or a callable object."""
    special = "__init__" if isinstance(source, type) else "__call__"
    for function in (source, getattr(source, special, None)):
        code = getattr(function and inspect.unwrap(function), "__code__", None)
        if code is not None:
            return code.co_filename, code.co_firstlineno
    return None


def described(error: BaseException, place: tuple[str, int] | None) -> str:
    """At the last line of that file that ran. For a bad answer that is none, so at the place."""
    words = f"{type(error).__name__}: {error}"
    if isinstance(error, ModuleNotFoundError):
        words += f" in {sys.executable}; NORMPACK_PYTHON names the command's Python"
    if place is None:
        return words
    file, line = place
    if isinstance(error, SyntaxError) and error.filename == file:
        return f"{file}:{error.lineno or line}: {type(error).__name__}: {error.msg}"
    for frame, number in traceback.walk_tb(error.__traceback__):
        if frame.f_code.co_filename == file:
            line = number
    return f"{file}:{line}: {words}"


class Watch:
    """Keeps the first exception of the calls that it wraps."""

    def __init__(self, errors: list[BaseException]) -> None:
        self._errors = errors

    def fault(self, error: BaseException, place: tuple[str, int] | None) -> Fault:
        if isinstance(error, Fault):
            return error
        if not self._errors:
            self._errors.append(error)
        return Fault(described(error, place))

    def __call__(self, source: Any, call: Call) -> Call:
        """`call` is the user's function `source`, with normpack's checks around it."""

        def watched(*given: Any) -> Any:
            try:
                return call(*given)
            except BaseException as error:
                raise self.fault(error, definition_of(source)) from None

        return watched
