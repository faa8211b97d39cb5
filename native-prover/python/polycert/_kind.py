"""What every library's adapter provides."""

from __future__ import annotations

import copy
from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import Any, NamedTuple

from ._integers import Integers
from ._ring import Ring

# Constant first. Each is an integer, a fraction, or in GF(p^k) a list of coordinates. A fraction comes back
# from the prover as a pair.
Coefficients = list[Any]


class Table(NamedTuple):
    """A matrix, row by row."""

    rows: int
    cols: int
    entries: Sequence[Any]

    @property
    def is_constant(self) -> bool:
        return isinstance(self.entries, Integers) or all(len(entry) <= 1 for entry in self.entries)

    def nested(self, entries: list[Any]) -> list[list[Any]]:
        """Other entries, in this shape."""
        return [entries[i * self.cols : (i + 1) * self.cols] for i in range(self.rows)]

    def constants(self, zero: Any = 0) -> list[Any]:
        if isinstance(self.entries, Integers) and not self.entries.code:
            return self.entries.numbers()
        return [entry[0] if entry else zero for entry in self.entries]


class Kind(ABC):
    """One library's polynomials over one ring. It can be pickled."""

    #: What a report calls such an object.
    title: str
    ring = Ring()
    #: Whether objects without a field of their own are over QQ, unless the user names another.
    implies_rationals = False
    #: Whether its library writes each element of GF(p^k) as an integer.
    has_coded_integers = False

    @abstractmethod
    def coefficients(self, entry: Any) -> Coefficients: ...

    @abstractmethod
    def polynomial(self, coefficients: Coefficients) -> Any: ...

    def matrix(self, table: Table) -> Any:
        return table.nested([self.polynomial(entry) for entry in table.entries])

    def read(self, rows: int, cols: int, entries: list[Any]) -> Table:
        return Table(rows, cols, [self.coefficients(entry) for entry in entries])

    def over(self, ring: Ring) -> Kind:
        """The same kind, once more is known of its ring."""
        kind = copy.copy(self)
        kind.ring = ring
        return kind


class Arrays(NamedTuple):
    """An object, taken apart."""

    kind: Kind
    table: Table
