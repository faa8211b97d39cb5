"""SageMath's matrices, vectors, polynomials and their fractions."""

from __future__ import annotations

import copy
import numbers
from collections.abc import Sequence
from typing import Any

from .._kind import Arrays, Coefficients, Kind, Quotient, Table
from .._numbers import exact
from .._ring import INTEGERS, RATIONALS, Ring, agree_on_entries, unsupported


def _is_polynomial_ring(parent: Any) -> bool:
    from sage.rings.polynomial.polynomial_element import Polynomial

    return hasattr(parent, "zero") and isinstance(parent.zero(), Polynomial)


def _polynomials_within(parent: Any) -> Any:
    """Those of a Laurent ring or of a field of fractions in one variable, and else None."""
    from sage.rings.fraction_field import FractionField_generic
    from sage.rings.polynomial.laurent_polynomial_ring import LaurentPolynomialRing_univariate

    if isinstance(parent, LaurentPolynomialRing_univariate):
        return parent.polynomial_ring()
    if type(parent).__name__.startswith("RationalFunctionField"):
        parent = parent.field()
    if not isinstance(parent, FractionField_generic) or not _is_polynomial_ring(parent.ring()):
        return None
    polynomials = parent.ring()
    return polynomials.change_ring(polynomials.base_ring().fraction_field())


def _ring_of(parent: Any) -> Ring:
    from sage.rings.finite_rings.finite_field_base import FiniteField
    from sage.rings.finite_rings.integer_mod_ring import IntegerModRing_generic
    from sage.rings.integer_ring import ZZ
    from sage.rings.rational_field import QQ

    parent = _polynomials_within(parent) or parent
    base = parent.base_ring() if _is_polynomial_ring(parent) else parent
    if base is ZZ or base is QQ:
        ring = INTEGERS if base is ZZ else RATIONALS
    elif isinstance(base, FiniteField) and base.degree() > 1:
        ring = Ring.finite(base.characteristic(), base.modulus().list(), base.variable_name())
    elif isinstance(base, (FiniteField, IntegerModRing_generic)):
        ring = Ring(int(base.characteristic()))
    else:
        raise unsupported(parent)
    return ring if base is parent else ring._replace(variable=parent.variable_name())


class Sage(Kind):
    title = "SageMath"

    def __init__(self, parent: Any, is_matrix: bool, is_sparse: bool = False) -> None:
        self.ring = _ring_of(parent)
        polynomials = _polynomials_within(parent)
        self.has_fractions = polynomials is not None
        #: The Laurent ring or the field of fractions that results return to.
        self.home = parent if self.has_fractions else None
        parent = polynomials if self.has_fractions else parent
        self.is_matrix = is_matrix
        self.is_sparse = is_sparse
        self.is_constant = not _is_polynomial_ring(parent)
        self.base = parent if self.is_constant else parent.base_ring()
        self.polynomials = None if self.is_constant else parent

    def over(self, ring: Ring) -> Kind:
        """`field` may move a matrix between ZZ and QQ."""
        from sage.rings.integer_ring import ZZ
        from sage.rings.rational_field import QQ

        kind = copy.copy(self)
        kind.ring = ring
        if ring.characteristic == 0 and ring.is_integral != self.ring.is_integral:
            kind.base = ZZ if ring.is_integral else QQ
            kind.polynomials = None if self.polynomials is None else self.polynomials.change_ring(kind.base)
            kind.home = (
                self.home if self.home is None or self.home.is_field() else self.home.change_ring(kind.base)
            )
        return kind

    @property
    def parent(self) -> Any:
        if self.polynomials is None:
            return self.base[str(self.ring.variable or "x")]
        return self.polynomials

    def coefficients(self, entry: Any) -> Any:
        if not _has_a_ring(entry):
            return [exact(entry)]
        if self.has_fractions and _polynomials_within(entry.parent()) is not None:
            return Quotient(*map(self.coefficients, _numerator_and_denominator(entry)))
        if _is_polynomial_ring(entry.parent()):
            return self._spread([self.base(c) for c in entry.list()])
        return self._spread([self.base(entry)])

    def read(self, rows: int, cols: int, entries: list[Any]) -> Table:
        if not self.is_matrix or self.has_fractions:
            return super().read(rows, cols, entries)
        return Table(rows, cols, [self._spread([e] if self.is_constant else e.list()) for e in entries])

    def polynomial(self, coefficients: Coefficients) -> Any:
        polynomial = self.parent(self._gather(coefficients))
        return polynomial if self.home is None else self.home(polynomial)

    def fractions(self, quotients: Sequence[Quotient]) -> list[Any]:
        """In the ring that they came from, unless it is a Laurent ring that lacks one of them."""
        pairs = [[self.parent(self._gather(part)) for part in quotient] for quotient in quotients]
        if self.home is not None and self.home.is_field():
            return [self.home(above) / self.home(below) for above, below in pairs]
        if self.home is not None and all(below.is_term() for _, below in pairs):
            return [self.home(above) * self.home.gen() ** -below.degree() for above, below in pairs]
        return [above / below for above, below in pairs]

    def fraction_matrix(self, table: Table) -> Any:
        from sage.matrix.constructor import matrix

        if not self.is_matrix:
            return super().fraction_matrix(table)
        entries = self.fractions(table.entries)
        return matrix(entries[0].parent(), table.rows, table.cols, entries, sparse=self.is_sparse)

    def integer(self, number: int) -> Any:
        return self.base(number) if self.is_constant else super().integer(number)

    def matrix(self, table: Table) -> Any:
        from sage.matrix.constructor import matrix

        if not self.is_matrix:
            return super().matrix(table)
        parent, entries = self._elements(table)
        return matrix(parent, table.rows, table.cols, entries, sparse=self.is_sparse)

    def sparse_matrix(self, table: Table) -> Any:
        from sage.matrix.constructor import matrix

        if not self.is_sparse:
            return super().sparse_matrix(table)
        parent, entries = self._elements(table)
        return matrix(parent, table.rows, table.cols, dict(zip(table.pairs(), entries)), sparse=True)

    def _elements(self, table: Table) -> tuple[Any, list[Any]]:
        """The ring of the entries, and the entries in it."""
        if self.is_constant and table.is_constant:
            return self.base, self._gather(table.constants())
        parent = self.parent
        return self.home or parent, [parent(self._gather(entry)) for entry in table.entries]

    def _spread(self, elements: list[Any]) -> Coefficients:
        """Plain integers: keeping SageMath's elements alive costs more than making them."""
        if self.ring.modulus:
            return [list(map(int, c.polynomial().list())) for c in elements]
        return list(map(int, elements)) if self.ring.characteristic else elements

    def _gather(self, coefficients: Coefficients) -> list[Any]:
        if self.ring.modulus:
            return [self.base(self.base.polynomial_ring()(c)) for c in coefficients]
        return coefficients if self.ring.characteristic else [self.base(c) for c in coefficients]


def _numerator_and_denominator(entry: Any) -> tuple[Any, Any]:
    if entry.parent().is_field():
        return entry.numerator(), entry.denominator()
    polynomial, power = entry.polynomial_construction()
    return polynomial.shift(max(power, 0)), polynomial.parent().one().shift(max(-power, 0))


def _has_a_ring(entry: Any) -> bool:
    """Integers, rationals and reals are plain numbers: the preparser makes them of every literal."""
    from sage.structure.element import Element

    return isinstance(entry, Element) and not isinstance(entry, numbers.Real)


def of_matrix(value: Any) -> Arrays | None:
    from sage.structure.element import Matrix, Vector

    if not isinstance(value, (Matrix, Vector)):
        return None
    kind = Sage(value.base_ring(), is_matrix=True, is_sparse=value.is_sparse())
    if isinstance(value, Matrix) and value.is_sparse():
        return Arrays(kind, kind.read_sparse(value.nrows(), value.ncols(), value.dict()))
    entries = value.list()
    rows, cols = value.dimensions() if isinstance(value, Matrix) else (1, len(entries))
    return Arrays(kind, kind.read(rows, cols, entries))


def of_entries(entries: list[Any]) -> Kind | None:
    parents = dict.fromkeys(entry.parent() for entry in entries if _has_a_ring(entry))
    # Of two parents with one ring, that with fractions comes later, and stays.
    in_order = sorted(parents, key=lambda parent: _polynomials_within(parent) is not None)
    rings = {_ring_of(parent): parent for parent in in_order}
    if not rings:
        return None
    ring = agree_on_entries(rings)
    same_field = (parent for own, parent in rings.items() if own._replace(variable=ring.variable) == ring)
    return Sage(rings.get(ring) or next(same_field), is_matrix=False).over(ring)


def of_field(value: Any) -> Ring | None:
    from sage.structure.parent import Parent

    return _ring_of(value) if isinstance(value, Parent) else None
