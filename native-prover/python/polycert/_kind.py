"""What every library's adapter provides."""

from __future__ import annotations

from abc import ABC, abstractmethod
from typing import Any, NamedTuple

from ._errors import InputError

# Constant first. Each is an integer, a fraction, or in GF(p^k) a list of coordinates. A fraction comes back
# from the prover as a pair.
Coefficients = list[Any]


class Ring(NamedTuple):
    """K[x], in the words of a problem file."""

    field: str
    modulus: str | None = None
    variable: str | None = None

    @classmethod
    def finite(cls, p: int, modulus: list[int], variable: str | None = None) -> Ring:
        """A modulus of degree 1, or none, gives GF(p)."""
        if len(modulus) <= 2:
            return cls(str(p), None, variable)
        return cls(f"{p}^{len(modulus) - 1}", str(modulus), variable)


class Table(NamedTuple):
    """A matrix, row by row."""

    rows: int
    cols: int
    entries: list[Any]

    @property
    def is_constant(self) -> bool:
        return all(len(entry) <= 1 for entry in self.entries)

    def nested(self, entries: list[Any]) -> list[list[Any]]:
        """Other entries, in this shape."""
        return [entries[i * self.cols : (i + 1) * self.cols] for i in range(self.rows)]

    def constants(self, zero: Any = 0) -> list[Any]:
        return [entry[0] if entry else zero for entry in self.entries]


class Kind(ABC):
    """One library's polynomials over one ring. It can be pickled."""

    # None where the objects take the problem's field.
    ring: Ring | None = None

    @abstractmethod
    def coefficients(self, entry: Any) -> Coefficients: ...

    @abstractmethod
    def polynomial(self, coefficients: Coefficients) -> Any: ...

    def matrix(self, table: Table) -> Any:
        return table.nested([self.polynomial(entry) for entry in table.entries])

    def read(self, rows: int, cols: int, entries: list[Any]) -> Table:
        return Table(rows, cols, [self.coefficients(entry) for entry in entries])


def unsupported(ring: object) -> InputError:
    return InputError(f"polycert works over QQ and finite fields, in one variable, and not over {ring}")


def require_rationals(field: str | None) -> None:
    """Integers are taken for rationals only on request, since results differ."""
    if field not in ("QQ", "Q"):
        raise InputError(
            'ZZ is not a field; pass field="QQ", where normal forms, bases, inverses and row spaces '
            "differ from those over ZZ, or move the matrix to a finite field"
        )


def foreign(entry: object) -> InputError:
    return InputError(f"an entry of type `{type(entry).__name__}` lies in another ring than the others")
