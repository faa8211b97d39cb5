"""SageMath's matrices, vectors and polynomials."""

from __future__ import annotations

from typing import Any

from .._kind import Coefficients, Kind, Ring, Table, foreign, require_rationals, unsupported


class Sage(Kind):
    def __init__(self, parent: Any, field: str | None, is_matrix: bool) -> None:
        from sage.rings.finite_rings.finite_field_base import FiniteField
        from sage.rings.integer_ring import ZZ
        from sage.rings.polynomial.polynomial_element import Polynomial
        from sage.rings.rational_field import QQ

        self.is_matrix = is_matrix
        self.is_constant = not (parent.ngens() == 1 and isinstance(parent.gen(), Polynomial))
        base = parent if self.is_constant else parent.base_ring()
        variable = None if self.is_constant else parent.variable_name()
        if base is ZZ:
            require_rationals(field)
            base, parent = QQ, QQ if self.is_constant else parent.change_ring(QQ)
        if base is QQ:
            self.ring = Ring("QQ", None, variable)
        elif isinstance(base, FiniteField) and base.degree() > 1:
            self.ring = Ring.finite(int(base.characteristic()), [int(c) for c in base.modulus()], variable)
        elif base.characteristic() > 0 and base.is_finite() and base.order() == base.characteristic():
            self.ring = Ring(str(base.order()), None, variable)
        else:
            raise unsupported(parent)
        self.base, self.parent = base, base["x"] if self.is_constant else parent
        self.is_rational, self.is_extension = base is QQ, self.ring.modulus is not None

    def coefficients(self, entry: Any) -> Coefficients:
        try:
            return self._spread(self.parent.coerce(entry).list())
        except TypeError:
            raise foreign(entry) from None

    def read(self, rows: int, cols: int, entries: list[Any]) -> Table:
        if not self.is_matrix:
            return super().read(rows, cols, entries)
        return Table(rows, cols, [self._spread([e] if self.is_constant else e.list()) for e in entries])

    def polynomial(self, coefficients: Coefficients) -> Any:
        return self.parent(self._gather(coefficients))

    def matrix(self, table: Table) -> Any:
        from sage.matrix.constructor import matrix

        if not self.is_matrix:
            return super().matrix(table)
        if self.is_constant and table.is_constant:
            return matrix(self.base, table.rows, table.cols, self._gather(table.constants()))
        return matrix(
            self.parent, table.rows, table.cols, [self.polynomial(entry) for entry in table.entries]
        )

    def _spread(self, elements: list[Any]) -> Coefficients:
        """Plain integers: keeping SageMath's elements alive costs more than making them."""
        if self.is_extension:
            return [list(map(int, c.polynomial().list())) for c in elements]
        return elements if self.is_rational else list(map(int, elements))

    def _gather(self, coefficients: Coefficients) -> list[Any]:
        if self.is_extension:
            return [self.base(self.base.polynomial_ring()(c)) for c in coefficients]
        return [self.base(c) for c in coefficients] if self.is_rational else coefficients


def of_matrix(value: Any, field: str | None) -> tuple[Kind, Table] | None:
    from sage.structure.element import Matrix, Vector

    if not isinstance(value, (Matrix, Vector)):
        return None
    kind, entries = Sage(value.base_ring(), field, is_matrix=True), value.list()
    rows, cols = value.dimensions() if isinstance(value, Matrix) else (1, len(entries))
    return kind, kind.read(rows, cols, entries)


def of_entries(entries: list[Any], field: str | None) -> Kind | None:
    """Integers and rationals alone are plain numbers: the preparser makes them of every literal."""
    from sage.rings.integer_ring import ZZ
    from sage.rings.rational_field import QQ
    from sage.structure.element import Element

    parents = {entry.parent() for entry in entries if isinstance(entry, Element)} - {ZZ, QQ}
    if not parents:
        return None
    widest = next((ring for ring in parents if all(map(ring.has_coerce_map_from, parents))), None)
    if widest is None:
        raise unsupported(" and ".join(sorted(map(str, parents))))
    return Sage(widest, field, is_matrix=False)
