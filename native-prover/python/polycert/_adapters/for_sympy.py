"""SymPy's expressions, polynomials, `Matrix` and `DomainMatrix`."""

from __future__ import annotations

from fractions import Fraction
from typing import Any

from .._errors import InputError
from .._kind import Coefficients, Kind, Ring, Table, foreign, require_rationals, unsupported


def _dense(element: Any) -> list[Any]:
    """The coefficients of an element of a polynomial ring, constant first."""
    return list(reversed(element.to_dense()))


def _rational(coefficient: Any) -> Any:
    from sympy import Integer, Rational

    if isinstance(coefficient, list):
        raise InputError("SymPy has no fields GF(p^k) to give a result in")
    return Rational(*coefficient) if isinstance(coefficient, tuple) else Integer(coefficient)


class Expressions(Kind):
    """Over QQ, unless the user names another field."""

    def __init__(self, entries: list[Any], field: str | None, container: Any = None) -> None:
        from sympy import Basic, Symbol

        symbols = set().union(*(entry.free_symbols for entry in entries if isinstance(entry, Basic)))
        if len(symbols) > 1:
            raise InputError(
                f"there can be only one symbol, but here are {', '.join(sorted(map(str, symbols)))}"
            )
        self.ring = Ring(field or "QQ", None, str(next(iter(symbols))) if symbols else None)
        self.symbol, self.container = symbols.pop() if symbols else Symbol("x"), container

    def coefficients(self, entry: Any) -> Coefficients:
        return self.read(1, 1, [entry]).entries[0]  # type: ignore[no-any-return]

    def read(self, rows: int, cols: int, entries: list[Any]) -> Table:
        from sympy import QQ, Basic, Float, Rational
        from sympy.polys.rings import PolyRing

        ring = PolyRing([self.symbol], QQ)

        def coefficients(entry: Any) -> Coefficients:
            if isinstance(entry, (int, Fraction, Rational)):
                return [entry]
            if not isinstance(entry, Basic):
                raise foreign(entry)
            if entry.has(Float):
                raise InputError(f"the entry {entry} has a float; write it with integers or Rational")
            try:
                return _dense(ring.from_expr(entry.as_expr()))
            except ValueError:
                raise InputError(
                    f"the entry {entry} is not a polynomial with rational coefficients"
                ) from None

        return Table(rows, cols, [coefficients(entry) for entry in entries])

    def polynomial(self, coefficients: Coefficients) -> Any:
        from sympy import Add

        return Add(*(_rational(c) * self.symbol**power for power, c in enumerate(coefficients) if c))

    def matrix(self, table: Table) -> Any:
        if self.container is None:
            return super().matrix(table)
        return self.container(table.rows, table.cols, [self.polynomial(entry) for entry in table.entries])


class Elements(Kind):
    """Elements of a domain K or K[x]. `style` is `DomainMatrix`, `Poly` or `element`."""

    def __init__(self, domain: Any, field: str | None, style: str) -> None:
        from sympy import Symbol

        self.style, self.is_constant = style, not domain.is_PolynomialRing
        base, symbols = (domain, [Symbol("x")]) if self.is_constant else (domain.domain, domain.symbols)
        if len(symbols) != 1 or not (base.is_ZZ or base.is_QQ or base.is_FiniteField):
            raise unsupported(domain)
        if base.is_ZZ:
            require_rationals(field)
        self.symbol, self.p = symbols[0], int(base.characteristic())
        self.is_symmetric = getattr(base, "sym", True)
        self.ring = Ring(str(self.p or "QQ"), None, None if self.is_constant else str(self.symbol))

    @property
    def base(self) -> Any:
        from sympy import GF, QQ

        return GF(self.p, symmetric=self.is_symmetric) if self.p else QQ

    def coefficients(self, entry: Any) -> Coefficients:
        if self.style == "Poly" and hasattr(entry, "all_coeffs"):
            is_alike = entry.gens == (self.symbol,) and entry.domain.characteristic() == self.p
            numbers = entry.all_coeffs()[::-1] if is_alike else None
        elif hasattr(entry, "to_dense"):
            is_alike = entry.ring.symbols == (self.symbol,) and entry.ring.domain.characteristic() == self.p
            numbers = _dense(entry) if is_alike else None
        else:
            numbers = [entry] if self.style == "DomainMatrix" or isinstance(entry, int) else None
        if numbers is None:
            raise foreign(entry)
        return [int(c) for c in numbers] if self.p else numbers

    def polynomial(self, coefficients: Coefficients) -> Any:
        from sympy import Poly

        if self.style == "Poly":
            return Poly([_rational(c) for c in coefficients[::-1]], self.symbol, domain=self.base)
        return self.base[self.symbol].ring.from_list(self._elements(coefficients[::-1]))

    def matrix(self, table: Table) -> Any:
        from sympy.polys.matrices import DomainMatrix

        shape, base = (table.rows, table.cols), self.base
        if self.style != "DomainMatrix":
            return super().matrix(table)
        if self.is_constant and table.is_constant:
            return DomainMatrix(table.nested(self._elements(table.constants())), shape, base)
        return DomainMatrix(super().matrix(table), shape, base[self.symbol])

    def _elements(self, coefficients: Coefficients) -> list[Any]:
        base = self.base
        return [base(*c) if isinstance(c, tuple) else base(c) for c in coefficients]


def of_matrix(value: Any, field: str | None) -> tuple[Kind, Table] | None:
    from sympy import MatrixBase
    from sympy.polys.matrices import DomainMatrix

    kind: Kind
    if isinstance(value, MatrixBase):
        entries = list(value)
        kind = Expressions(entries, field, type(value))
    elif isinstance(value, DomainMatrix):
        entries = value.to_list_flat()
        kind = Elements(value.domain, field, "DomainMatrix")
    else:
        return None
    return kind, kind.read(value.shape[0], value.shape[1], entries)


def of_entries(entries: list[Any], field: str | None) -> Kind | None:
    from sympy import Poly
    from sympy.polys.rings import PolyElement

    for entry in entries:
        if isinstance(entry, Poly):
            return Elements(entry.domain[entry.gens], field, "Poly")
        if isinstance(entry, PolyElement):
            return Elements(entry.ring.to_domain(), field, "element")
    return Expressions(entries, field)
