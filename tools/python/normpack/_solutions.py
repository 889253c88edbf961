"""Gives the solver a result or a solution to read, which it does only from files."""

import csv
import os
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from ._arrays import cell_of, values_of
from ._native import InputError
from ._result import Result
from ._scalars import is_missing, text_of
from ._tables import arrays_of, arrays_of_rows


def write_table(table: Any, argument: str, path: str) -> None:
    if isinstance(table, list) and all(isinstance(row, Mapping) for row in table):
        arrays = arrays_of_rows(table, argument)
    elif (found := arrays_of(table, argument)) is not None:
        arrays = found
    else:
        raise InputError(f"{argument}: expected a result, a path or a table")
    columns = [map(cell_of, values_of(array)) for array in arrays.values()]
    if len({len(array) for array in arrays.values()}) > 1:
        raise InputError(f"{argument}: its columns differ in length")
    with open(path, "w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file, quoting=csv.QUOTE_ALL)
        writer.writerow(arrays)
        for row in zip(*columns):
            writer.writerow("" if is_missing(cell) else text_of(cell) for cell in row)


@contextmanager
def file_of(given: object, argument: str) -> Iterator[bytes | None]:
    if given is None or isinstance(given, (str, os.PathLike)):
        yield None if given is None else os.fsencode(given)
        return
    with tempfile.TemporaryDirectory() as folder:
        if isinstance(given, Result):
            given.save(path := os.path.join(folder, "result.json"))
        else:
            write_table(given, argument, path := os.path.join(folder, "solution.csv"))
        try:
            yield os.fsencode(path)
        except InputError as error:
            raise InputError(str(error).replace(path, argument)) from error.__cause__
