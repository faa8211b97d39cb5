"""galois's arrays, and its polynomials in lists."""

from __future__ import annotations

from typing import Any

from .._errors import InputError
from .._integers import Integers
from .._kind import Arrays, Coefficients, Kind, Table
from .._numbers import exact
from .._ring import Ring, agree_on_entries


def _ring_of(field: Any) -> Ring:
    return Ring.finite(field.characteristic, field.irreducible_poly.coeffs.tolist()[::-1])


def _field_of(entry: Any) -> Any:
    """That of a polynomial or of a single element, and else None."""
    import galois

    if isinstance(entry, galois.FieldArray):
        return None if entry.ndim else type(entry)
    return entry.field if isinstance(entry, galois.Poly) else None


class Galois(Kind):
    """An element of GF(p^k) is the integer whose digits in base p are its coordinates."""

    title = "galois"
    has_coded_integers = True

    def __init__(self, field: Any, is_matrix: bool) -> None:
        self.field = field
        self.is_matrix = is_matrix
        self.p = int(field.characteristic)
        self.degree = int(field.degree)
        self.ring = _ring_of(field)

    def coefficients(self, entry: Any) -> Coefficients:
        if self.is_matrix:
            integers = [entry]
        elif _field_of(entry):
            integers = entry.coeffs.tolist()[::-1] if hasattr(entry, "coeffs") else [int(entry)]
        elif exact(entry) in range(self.p):
            integers = [int(entry)]
        elif -exact(entry) in range(self.p):
            integers = [int(entry) % self.p]
        else:
            raise InputError(
                f"the number {entry} could stand for several elements; write it as one of the field"
            )
        if self.degree == 1:
            return integers
        return [[integer // self.p**k % self.p for k in range(self.degree)] for integer in integers]

    def polynomial(self, coefficients: Coefficients) -> Any:
        import galois

        return galois.Poly(self._integers(coefficients)[::-1] or [0], field=self.field)

    def matrix(self, table: Table) -> Any:
        if not (self.is_matrix and table.is_constant):
            return super().matrix(table)
        if not table.entries:
            return self.field.Zeros((table.rows, table.cols))
        if isinstance(table.entries, Integers):
            return self.field(table.entries.to_array().reshape(table.rows, table.cols))
        return self.field(table.nested(self._integers(table.constants())))

    def _integers(self, coefficients: Coefficients) -> list[int]:
        return [
            sum(d * self.p**k for k, d in enumerate(c)) if isinstance(c, list) else c for c in coefficients
        ]


def of_matrix(value: Any) -> Arrays | None:
    import numpy

    if isinstance(value, type) or not getattr(value, "ndim", 0):
        return None
    if value.ndim > 2:
        raise InputError("a galois array is a constant matrix; give polynomials as lists of galois.Poly")
    kind = Galois(type(value), is_matrix=True)
    rows, cols = (1, *value.shape)[-2:]
    integers = Integers.of_array(
        value.view(numpy.ndarray), (kind.p, kind.degree) if kind.degree > 1 else None
    )
    if integers:
        return Arrays(kind, Table(rows, cols, integers))
    return Arrays(kind, kind.read(rows, cols, value.flatten().tolist()))


def of_entries(entries: list[Any]) -> Kind | None:
    fields = {_ring_of(field): field for field in dict.fromkeys(map(_field_of, entries)) if field}
    return Galois(fields[agree_on_entries(fields)], is_matrix=False) if fields else None


def of_field(value: Any) -> Ring | None:
    return _ring_of(value) if isinstance(value, type) else None
