"""Keeps a float32 one number, though a library may widen it in one place and not in another."""

import struct
from collections.abc import Iterable

from ._arrays import Column
from ._scalars import Float16, Float32, NarrowFloat


class GivenNumbers:
    """The floats of one call. A number that is also a cell of a table means that cell."""

    def __init__(self) -> None:
        self._in_place: set[float] = set()
        self._columns: list[Column] = []

    def add(self, number: float) -> None:
        self._in_place.add(number)

    def add_columns(self, columns: Iterable[Column]) -> None:
        self._columns.extend(columns)

    def meaning_of(self, number: float) -> float:
        if isinstance(number, NarrowFloat):
            # to_dict() and tolist() widen a column.
            widened = number.widened(number)
            if widened == number or not self._has(widened):
                return number
            return number if self._has_narrow_cell(number) else widened
        # Polars' max() widens a cell.
        for narrow in (Float32, Float16):
            if narrow.widened(number) == number:
                decimal = narrow.of(number)
                if decimal != number and self._has_narrow_cell(decimal):
                    return decimal
        return number

    def _has(self, number: float) -> bool:
        packed = struct.pack("d", number)
        return number in self._in_place or any(
            packed in cells if isinstance(cells, bytes) else number in cells
            for cells in self._columns
        )

    def _has_narrow_cell(self, decimal: float) -> bool:
        return any(
            type(cell) is type(decimal) and cell == decimal
            for cells in self._columns
            if isinstance(cells, list) and decimal in cells
            for cell in cells
        )
