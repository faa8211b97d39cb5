"""SymPy's expressions, polynomials, `Matrix` and `DomainMatrix`."""

from __future__ import annotations

import contextlib
from collections.abc import Sequence
from typing import Any

from .._errors import InputError
from .._kind import Arrays, Coefficients, Kind, Quotient, Table
from .._numbers import exact
from .._ring import INTEGERS, RATIONALS, Ring, agree_on_entries, unsupported


def _ring_of_domain(domain: Any) -> Ring:
    from sympy.polys.domains import PolynomialRing

    base, symbols = (
        (domain.domain, domain.symbols) if isinstance(domain, PolynomialRing) else (domain, [None])
    )
    if len(symbols) != 1 or not (base.is_ZZ or base.is_QQ or base.is_FiniteField):
        raise unsupported(domain)
    if symbols[0] is not None:
        _refuse_other_than_symbol(symbols[0])
    ring = Ring(int(base.mod)) if base.is_FiniteField else INTEGERS if base.is_ZZ else RATIONALS
    return ring._replace(variable=symbols[0])


def _domain_of(entry: Any) -> Any:
    """That of a `Poly` or of an element of a domain, and else None."""
    from sympy import Poly
    from sympy.polys.domains.domainelement import DomainElement

    if isinstance(entry, Poly):
        return entry.domain.poly_ring(*entry.gens)
    is_element = isinstance(entry, DomainElement) and type(entry).__name__ != "PythonMPQ"
    return entry.parent() if is_element else None


def _refuse_other_than_symbol(symbol: Any) -> None:
    from sympy import Symbol

    if not isinstance(symbol, Symbol) or not symbol.is_commutative:
        raise InputError(f"`{symbol}` is not a symbol that commutes, so it cannot be the variable")


def _symbol(ring: Ring) -> Any:
    from sympy import Symbol

    return ring.variable if isinstance(ring.variable, Symbol) else Symbol(ring.variable or "x")


def _rational(coefficient: Any) -> Any:
    from sympy import Integer, Rational

    if not isinstance(coefficient, list):
        return Rational(*coefficient) if isinstance(coefficient, tuple) else Integer(coefficient)
    if any(coefficient[1:]):
        raise InputError("SymPy has no fields GF(p^k) to give this result in")
    return Integer(coefficient[0])


class Expressions(Kind):
    """Over QQ, unless the user names another field, or a `Poly` among them has one."""

    title = "SymPy"
    implies_rationals = True

    def __init__(self, entries: list[Any], container: Any = None) -> None:
        from sympy import Basic

        symbols = set().union(*(entry.free_symbols for entry in entries if isinstance(entry, Basic)))
        if len(symbols) > 1:
            names = ", ".join(sorted(map(str, symbols)))
            raise InputError(f"there can be only one symbol, but here are {names}")
        for symbol in symbols:
            _refuse_other_than_symbol(symbol)
        domains = dict.fromkeys(filter(None, map(_domain_of, entries)))
        rings = [_ring_of_domain(domain) for domain in domains if domain.characteristic()]
        self.ring = agree_on_entries([Ring(variable=next(iter(symbols), None)), *rings])
        self.container = container

    def coefficients(self, entry: Any) -> Coefficients:
        return self.read(1, 1, [entry]).entries[0]  # type: ignore[no-any-return]

    def read(self, rows: int, cols: int, entries: list[Any]) -> Table:
        from sympy import QQ
        from sympy.polys.rings import PolyRing

        polynomials = PolyRing([_symbol(self.ring)], QQ)
        return Table(rows, cols, [_expanded(entry, polynomials) for entry in entries])

    def polynomial(self, coefficients: Coefficients) -> Any:
        from sympy import Add

        symbol = _symbol(self.ring)
        return Add(*(_rational(c) * symbol**power for power, c in enumerate(coefficients) if c))

    def matrix(self, table: Table) -> Any:
        if self.container is None:
            return super().matrix(table)
        return self.container(table.rows, table.cols, [self.polynomial(entry) for entry in table.entries])

    def fractions(self, quotients: Sequence[Quotient]) -> list[Any]:
        return [self.polynomial(above) / self.polynomial(below) for above, below in quotients]

    def fraction_matrix(self, table: Table) -> Any:
        if self.container is None:
            return super().fraction_matrix(table)
        return self.container(table.rows, table.cols, self.fractions(table.entries))

    def sparse_matrix(self, table: Table) -> Any:
        from sympy import SparseMatrix

        if self.container is None:
            return super().sparse_matrix(table)
        entries = dict(zip(table.pairs(), map(self.polynomial, table.entries)))
        return self.container(SparseMatrix(table.rows, table.cols, entries))


def _expanded(entry: Any, polynomials: Any) -> Coefficients | Quotient:
    from sympy import Expr, Float, Integer, Poly, Rational

    if isinstance(entry, Rational):
        return [entry]
    if not isinstance(entry, (Expr, Poly)):
        return [exact(entry)]
    expression = entry.as_expr()
    if expression.is_Matrix:
        raise InputError(f"`{entry}` is a matrix without entries; call its `as_explicit()`")
    expression = expression.xreplace({number: Integer(exact(number)) for number in expression.atoms(Float)})
    with contextlib.suppress(ValueError):
        return _constant_first(polynomials.from_expr(expression))
    try:
        fraction = polynomials.to_field().from_expr(expression)
    except (ValueError, ZeroDivisionError):
        raise InputError(
            f"the entry {entry} is not a polynomial with rational coefficients, nor a quotient of two"
        ) from None
    return Quotient(_constant_first(fraction.numer), _constant_first(fraction.denom))


def _constant_first(polynomial: Any) -> Coefficients:
    return list(reversed(polynomial.to_dense()))


class Elements(Kind):
    """Elements of a domain K or K[x]. `style` is `Poly`, `element`, or a `DomainMatrix`'s format."""

    title = "SymPy"

    def __init__(self, domain: Any, style: str) -> None:
        self.ring = _ring_of_domain(domain)
        self.style = style
        self.is_constant = not domain.is_PolynomialRing
        # Not every domain can be pickled, so it is made anew.
        self.is_symmetric = getattr(domain if self.is_constant else domain.domain, "sym", True)
        self.order = "lex" if self.is_constant else domain.order

    @property
    def is_matrix(self) -> bool:
        return self.style in ("dense", "sparse")

    @property
    def base(self) -> Any:
        from sympy import GF, QQ, ZZ

        if self.ring.is_integral:
            return ZZ
        p = self.ring.characteristic
        return GF(p, symmetric=self.is_symmetric) if p else QQ

    @property
    def polynomials(self) -> Any:
        return self.base.poly_ring(_symbol(self.ring), order=self.order)

    def coefficients(self, entry: Any) -> Coefficients:
        if hasattr(entry, "all_coeffs"):
            numbers = entry.all_coeffs()[::-1]
        elif hasattr(entry, "to_dense") and hasattr(entry, "ring"):
            numbers = entry.to_dense()[::-1]
        elif self.is_matrix or _domain_of(entry):
            numbers = [entry]
        else:
            return [exact(entry)]
        return [int(c) for c in numbers] if self.ring.characteristic else numbers

    def polynomial(self, coefficients: Coefficients) -> Any:
        from sympy import Poly

        if self.style == "Poly":
            return Poly([_rational(c) for c in coefficients[::-1]], _symbol(self.ring), domain=self.base)
        return self.polynomials.ring.from_list(self._elements(coefficients[::-1]))

    def matrix(self, table: Table) -> Any:
        from sympy.polys.matrices import DomainMatrix

        if not self.is_matrix:
            return super().matrix(table)
        if self.is_constant and table.is_constant:
            domain, rows = self.base, table.nested(self._elements(table.constants()))
        else:
            domain, rows = self.polynomials, super().matrix(table)
        return DomainMatrix(rows, (table.rows, table.cols), domain, fmt=self.style)

    def sparse_matrix(self, table: Table) -> Any:
        from sympy.polys.matrices import DomainMatrix

        if self.style != "sparse":
            return super().sparse_matrix(table)
        if self.is_constant and table.is_constant:
            domain, entries = self.base, self._elements(table.constants())
        else:
            domain, entries = self.polynomials, [self.polynomial(entry) for entry in table.entries]
        rows: dict[int, dict[int, Any]] = {}
        for (i, j), entry in zip(table.pairs(), entries):
            rows.setdefault(i, {})[j] = entry
        return DomainMatrix(rows, (table.rows, table.cols), domain)

    def integer(self, number: int) -> Any:
        return self.base(number) if self.is_constant else super().integer(number)

    def _elements(self, coefficients: Coefficients) -> list[Any]:
        base = self.base
        return [base(*c) if isinstance(c, tuple) else base(c) for c in coefficients]


def of_matrix(value: Any) -> Arrays | None:
    from sympy import MatrixBase, MatrixExpr
    from sympy.matrices.sparse import SparseRepMatrix
    from sympy.polys.matrices import DomainMatrix

    kind: Kind
    if isinstance(value, SparseRepMatrix):
        listed = value.todok()
        kind = Expressions(list(listed.values()), type(value))
        return Arrays(kind, kind.read_sparse(value.rows, value.cols, listed))
    if isinstance(value, DomainMatrix) and value.rep.fmt == "sparse":
        kind = Elements(value.domain, "sparse")
        return Arrays(kind, kind.read_sparse(value.shape[0], value.shape[1], value.to_dok()))
    if isinstance(value, MatrixBase):
        entries = list(value)
        kind = Expressions(entries, type(value))
    elif isinstance(value, DomainMatrix):
        entries = value.to_list_flat()
        kind = Elements(value.domain, value.rep.fmt)
    elif isinstance(value, MatrixExpr):
        raise InputError(f"`{value}` is a matrix without entries; call its `as_explicit()`")
    else:
        return None
    return Arrays(kind, kind.read(value.shape[0], value.shape[1], entries))


def of_entries(entries: list[Any]) -> Kind | None:
    from sympy import Basic, Poly

    domains = {
        _ring_of_domain(domain): domain for domain in dict.fromkeys(filter(None, map(_domain_of, entries)))
    }
    if not domains:
        return Expressions(entries) if any(isinstance(entry, Basic) for entry in entries) else None
    ring = agree_on_entries(domains)
    same_field = (domain for own, domain in domains.items() if own._replace(variable=ring.variable) == ring)
    style = "Poly" if any(isinstance(entry, Poly) for entry in entries) else "element"
    return Elements(domains.get(ring) or next(same_field), style).over(ring)


def of_field(value: Any) -> Ring | None:
    from sympy.polys.domains.domain import Domain

    return _ring_of_domain(value) if isinstance(value, Domain) else None
