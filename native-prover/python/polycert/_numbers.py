"""Numbers that lie in no ring of their own, and so can be taken into any field."""

from __future__ import annotations

import numbers
import operator
from decimal import Decimal
from fractions import Fraction
from typing import Any

from ._errors import InputError

LIBRARIES = ("sage", "sympy", "flint", "galois", "numpy", "scipy")
# Types that are no `numbers.Rational`, by their names.
OTHER_INTEGERS = ("fmpz", "bool", "bool_")
OTHER_FRACTIONS = ("fmpq", "PythonMPQ")


def library(value: object) -> str | None:
    roots = (ancestor.__module__.partition(".")[0] for ancestor in type(value).__mro__)
    return next((root for root in roots if root in LIBRARIES), None)


def exact(value: Any) -> int | Fraction:
    """The number. An element of a finite ring is none, although it may convert to one."""
    name = type(value).__name__
    if isinstance(value, (int, numbers.Integral)) or name in OTHER_INTEGERS:
        return int(value)
    if isinstance(value, numbers.Rational) or name in OTHER_FRACTIONS:
        above, below = (part() if callable(part) else part for part in (value.numerator, value.denominator))
        return Fraction(int(above), int(below))
    if isinstance(value, (numbers.Real, Decimal)):
        return _whole(value)
    if library(value) not in (None, "numpy"):
        raise InputError(
            f"a value of type `{name}` is no plain number, and lies in another ring than the others; "
            "give a matrix or polynomials of its own library"
        )
    try:
        return operator.index(value)
    except TypeError:
        raise InputError(f"a value of type `{name}` is not an integer or a fraction") from None


def _whole(value: Any) -> int:
    """A float is exact if it is whole, and too small to have lost its last digits."""
    try:
        whole = int(value)
    except (OverflowError, TypeError, ValueError):
        raise InputError(f"the float {value} is not a number") from None
    size = abs(value)
    if float(value - whole) != 0 or float(size + 1 - size) != 1:
        raise InputError(f"the float {value} may have been rounded; use an integer or a fraction")
    return whole
