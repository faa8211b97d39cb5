"""Nested lists and NumPy arrays of numbers, which have no ring of their own."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import chain
from typing import Any

from .._integers import Integers
from .._kind import Coefficients, Kind, Quotient, Table
from .._numbers import exact
from .._ring import Ring


@dataclass
class Plain(Kind):
    # Whether the entries were bare numbers, so that those of a constant result are too.
    is_constant: bool
    is_array: bool

    def __post_init__(self) -> None:
        self.title = "a NumPy array" if self.is_array else "Python lists"

    def coefficients(self, entry: Any) -> Coefficients:
        return list(entry) if isinstance(entry, (list, tuple)) else [entry]

    def read(self, rows: int, cols: int, entries: list[Any]) -> Table:
        table = super().read(rows, cols, entries)
        if set(map(type, chain.from_iterable(table.entries))) <= {int}:
            return table
        return Table(rows, cols, [[_exact_coordinates(c) for c in entry] for entry in table.entries])

    def polynomial(self, coefficients: Coefficients) -> Any:
        return self._wrap(_numbers(coefficients), [len(coefficients)])

    def integer(self, number: int) -> Any:
        return number if self.is_constant else super().integer(number)

    def matrix(self, table: Table) -> Any:
        if self.is_constant and isinstance(table.entries, Integers):
            if self.is_array:
                return table.entries.to_array().reshape(table.rows, table.cols)
            return table.nested(table.constants())
        entries = [_numbers(entry) for entry in table.entries]
        sample = next((entry[0] for entry in entries if entry), 0)
        zero = [0] * len(sample) if isinstance(sample, list) else 0
        table, shape = Table(table.rows, table.cols, entries), [table.rows, table.cols]
        # A bare list of coordinates would pass for a polynomial.
        if self.is_constant and table.is_constant and zero == 0:
            return self._wrap(table.nested(table.constants()), shape)
        if self.is_array:
            shape.append(max([1, *map(len, entries)]))
            entries = [entry + [zero] * (shape[2] - len(entry)) for entry in entries]
        return self._wrap(table.nested(entries), shape)

    def _wrap(self, nested: list[Any], shape: list[int]) -> Any:
        if not self.is_array:
            return nested
        import numpy

        array = numpy.array(nested, dtype=object) if 0 not in shape else numpy.empty(shape, dtype=object)
        fits = all(isinstance(number, int) and abs(number) < 2**63 for number in array.flat)
        return array.astype(numpy.int64) if fits else array


def _exact_coordinates(coefficient: Any) -> Any:
    return [exact(c) for c in coefficient] if isinstance(coefficient, list) else exact(coefficient)


def _numbers(coefficients: Coefficients) -> Coefficients:
    return [Fraction(*c) if isinstance(c, tuple) else c for c in coefficients]


class InArray(Kind):
    """A library's polynomials in a NumPy array of objects."""

    def __init__(self, inner: Kind) -> None:
        self.inner = inner
        self.title = inner.title
        self.ring = inner.ring
        self.implies_rationals = inner.implies_rationals
        self.has_fractions = inner.has_fractions

    def over(self, ring: Ring) -> Kind:
        return InArray(self.inner.over(ring))

    def read(self, rows: int, cols: int, entries: list[Any]) -> Table:
        return self.inner.read(rows, cols, entries)

    def coefficients(self, entry: Any) -> Coefficients:
        return self.inner.coefficients(entry)

    def polynomial(self, coefficients: Coefficients) -> Any:
        return self.inner.polynomial(coefficients)

    def integer(self, number: int) -> Any:
        return self.inner.integer(number)

    def fractions(self, quotients: Sequence[Quotient]) -> list[Any]:
        return self.inner.fractions(quotients)

    def matrix(self, table: Table) -> Any:
        return _objects_in_array([self.polynomial(entry) for entry in table.entries], table)

    def fraction_matrix(self, table: Table) -> Any:
        return _objects_in_array(self.fractions(table.entries), table)


def _objects_in_array(objects: list[Any], shape: Table) -> Any:
    import numpy

    array = numpy.empty(len(objects), dtype=object)
    for index, entry in enumerate(objects):
        array[index] = entry
    return array.reshape(shape.rows, shape.cols)
