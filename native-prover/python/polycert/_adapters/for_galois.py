"""galois's arrays, and its polynomials in lists."""

from __future__ import annotations

from typing import Any

from .._errors import InputError
from .._kind import Coefficients, Kind, Ring, Table, foreign


class Galois(Kind):
    """An element of GF(p^k) is the integer whose digits in base p are its coordinates."""

    def __init__(self, field: Any, is_matrix: bool) -> None:
        self.field, self.is_matrix = field, is_matrix
        self.p, self.degree = int(field.characteristic), int(field.degree)
        self.ring = Ring.finite(self.p, field.irreducible_poly.coeffs.tolist()[::-1])

    def coefficients(self, entry: Any) -> Coefficients:
        if self.is_matrix:
            integers = [entry]
        elif type(entry) is self.field:
            integers = [int(entry)]
        elif getattr(entry, "field", None) is self.field:
            integers = entry.coeffs.tolist()[::-1]
        else:
            raise foreign(entry)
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
        return self.field(table.nested(self._integers(table.constants())))

    def _integers(self, coefficients: Coefficients) -> list[int]:
        return [
            sum(d * self.p**k for k, d in enumerate(c)) if isinstance(c, list) else c for c in coefficients
        ]


def of_matrix(value: Any, _: str | None) -> tuple[Kind, Table] | None:
    if not getattr(value, "ndim", 0):
        return None
    if value.ndim > 2:
        raise InputError("a galois array is a constant matrix; give polynomials as lists of galois.Poly")
    kind = Galois(type(value), is_matrix=True)
    rows, cols = (1, *value.shape)[-2:]
    return kind, kind.read(rows, cols, value.flatten().tolist())


def of_entries(entries: list[Any], _: str | None) -> Kind | None:
    import galois

    sample = next(entry for entry in entries if isinstance(entry, (galois.Poly, galois.FieldArray)))
    return Galois(sample.field if isinstance(sample, galois.Poly) else type(sample), is_matrix=False)
