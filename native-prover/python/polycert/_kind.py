"""What every library's adapter provides."""

from __future__ import annotations

import array
import copy
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from ._errors import InputError
from ._integers import Integers
from ._ring import Ring

# Constant first. Each is an integer, a fraction, or in GF(p^k) a list of coordinates. A fraction comes back
# from the prover as a pair.
Coefficients = list[Any]
# As a list, a larger matrix would take gigabytes.
MAX_DENSE_ENTRIES = 1 << 26


class Quotient(NamedTuple):
    """An entry that is no polynomial."""

    numerator: Coefficients
    denominator: Coefficients

    @classmethod
    def of(cls, entry: Any) -> Quotient:
        """Any entry, as a quotient."""
        return entry if isinstance(entry, Quotient) else cls(entry, [1])


class Table(NamedTuple):
    """A matrix, row by row."""

    rows: int
    cols: int
    entries: Sequence[Any]
    #: Only for a sparse matrix: the number of each entry, row by row, in 8 bytes. All others are zero.
    positions: bytes | None = None

    def pairs(self) -> Iterator[tuple[int, int]]:
        """The row and the column of each entry of a sparse matrix."""
        return (divmod(index, self.cols) for index in memoryview(self.positions or b"").cast("q"))

    def at(self, rows: int, cols: int, pairs: Iterable[tuple[int, int]]) -> Table:
        """The sparse matrix that has these entries in those rows and columns."""
        positions = array.array("q", (int(i) * cols + int(j) for i, j in pairs))
        return Table(rows, cols, self.entries, positions.tobytes())

    def dense(self) -> Table:
        """The same matrix, with its zeros."""
        if self.positions is None:
            return self
        if self.rows * self.cols > MAX_DENSE_ENTRIES:
            raise InputError(f"a {self.rows}x{self.cols} matrix is too large to be held with its zeros")
        entries: list[Any] = [[]] * (self.rows * self.cols)
        for (i, j), entry in zip(self.pairs(), self.entries):
            entries[i * self.cols + j] = entry
        return Table(self.rows, self.cols, entries)

    @property
    def is_constant(self) -> bool:
        return isinstance(self.entries, Integers) or all(len(entry) <= 1 for entry in self.entries)

    @property
    def has_quotients(self) -> bool:
        return not isinstance(self.entries, Integers) and Quotient in map(type, self.entries)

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
    #: Whether its objects lie in a Laurent ring or a field of fractions, whatever their entries are.
    has_fractions = False

    @abstractmethod
    def coefficients(self, entry: Any) -> Coefficients: ...

    @abstractmethod
    def polynomial(self, coefficients: Coefficients) -> Any: ...

    def matrix(self, table: Table) -> Any:
        return table.nested([self.polynomial(entry) for entry in table.entries])

    def fractions(self, quotients: Sequence[Quotient]) -> list[Any]:
        """Pairs of polynomials, in a library that has nothing better."""
        return [tuple(map(self.polynomial, quotient)) for quotient in quotients]

    def fraction_matrix(self, table: Table) -> Any:
        """Like `matrix`, for a table of quotients."""
        return table.nested(self.fractions(table.entries))

    def sparse_matrix(self, table: Table) -> Any:
        """Like `matrix`, for a table with positions."""
        return self.matrix(table.dense())

    def integer(self, number: int) -> Any:
        """A determinant, a factor or a denominator over ZZ."""
        return self.polynomial([number] if number else [])

    def read_sparse(self, rows: int, cols: int, entries: Mapping[tuple[int, int], Any]) -> Table:
        return self.read(1, len(entries), list(entries.values())).at(rows, cols, entries)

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
