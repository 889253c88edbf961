"""Gives the solver a result or a solution to read, which it does only from files."""

import csv
import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager

from ._arrays import cell_text
from ._native import InputError
from ._result import Result
from ._tables import cells_by_row


def write_table(table: object, argument: str, path: str) -> None:
    with open(path, "w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file, quoting=csv.QUOTE_ALL)
        writer.writerows(map(cell_text, row) for row in cells_by_row(table, argument))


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
