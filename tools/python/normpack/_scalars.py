"""Gives a scalar of NumPy, pandas or Arrow one meaning, wherever it is written."""

import math
import struct
from decimal import Decimal
from fractions import Fraction
from typing import Any, ClassVar

from ._native import float32_text


class NarrowFloat(float):
    """A float32 or float16, as the decimal that it prints: 0.7, and not 0.699999988."""

    __slots__ = ()
    layout: ClassVar[struct.Struct]
    digits: ClassVar[int]  # that any decimal keeps in it

    @classmethod
    def of(cls, widened: float) -> float:
        """A whole number such as 2**30 stays, unless a short decimal such as 3e10 gives it."""
        is_integer = widened.is_integer()
        if not math.isfinite(widened) or (is_integer and cls is Float16):
            return widened
        if cls is Float32 and not is_integer:
            return cls(float32_text(widened))  # several times quicker than the search
        stored = cls.layout.pack(widened)
        for digits in range(cls.digits, cls.digits + 1 if is_integer else 10):
            decimal = cls(f"{widened:.{digits}g}")
            if cls.layout.pack(decimal) == stored:
                return decimal
        return widened

    @classmethod
    def widened(cls, number: float) -> float:
        """The double that equals the nearest narrow float."""
        try:
            return float(cls.layout.unpack(cls.layout.pack(number))[0])
        except OverflowError:
            return math.inf


class Float16(NarrowFloat):
    __slots__ = ()
    layout, digits = struct.Struct("<e"), 3


class Float32(NarrowFloat):
    __slots__ = ()
    layout, digits = struct.Struct("<f"), 6


NARROW_TYPES: dict[str, type[NarrowFloat]] = {
    "float16": Float16,
    "float32": Float32,
    "halffloat": Float16,  # Arrow's names
    "float": Float32,
}


def type_of(node: Any) -> Any:
    """The type of its values, in its own library's terms; None for a Python object."""
    if hasattr(node, "as_py") or hasattr(node, "to_pylist"):
        return node.type
    return getattr(node, "dtype", None)


def narrow_type(kind: Any) -> type[NarrowFloat] | None:
    """Of a library's type, also where it is wrapped in a sparse, coded or list type."""
    if getattr(kind, "name", None) == "category":
        return narrow_type(kind.categories.dtype)
    for wrapped in ("subtype", "pyarrow_dtype", "value_type", "inner"):
        if (inner := getattr(kind, wrapped, None)) is not None:
            return narrow_type(inner)
    if getattr(kind, "kind", None) == "f":
        return NARROW_TYPES.get(f"float{8 * kind.itemsize}")
    return NARROW_TYPES.get(str(kind).lower())


def with_microseconds(node: Any) -> Any:
    """NumPy would give a finer time as a bare integer."""
    kind = str(getattr(node, "dtype", None))
    if kind in ("datetime64[ns]", "timedelta64[ns]"):
        return node.astype(kind.replace("[ns]", "[us]"))
    return node


def plain(node: Any) -> Any:
    """A scalar as Python's own, and NaN for one that is missing. All else is left as it is."""
    if node is None or type(node) in (str, int, float, bool):
        return node
    if type(node).__name__ in ("NAType", "NaTType", "MaskedConstant"):
        return math.nan
    if isinstance(node, Fraction):
        return float(node)
    if isinstance(node, Decimal):
        return math.nan if node.is_nan() else node
    if hasattr(node, "as_py"):
        value = node.as_py()
    elif getattr(node, "ndim", None) == 0 and hasattr(node, "tolist"):
        value = with_microseconds(node).tolist()
    else:
        return node
    if value is None:
        return math.nan
    if getattr(getattr(value, "dtype", None), "kind", None) == "f":
        value = float(value)  # a long double, or a float16 from an older Arrow
    narrow = narrow_type(type_of(node))
    return narrow.of(value) if narrow and isinstance(value, float) else value


def is_missing(value: object) -> bool:
    """Of a plain value."""
    return value is None or (isinstance(value, float) and math.isnan(value))


def text_of(value: object) -> str:
    """Of a plain value. As in a table, 3.0 is written 3."""
    if isinstance(value, float):
        return float.__repr__(value).removesuffix(".0")
    if isinstance(value, bytes):
        return value.decode(errors="backslashreplace")
    return value if isinstance(value, str) else str(value)
