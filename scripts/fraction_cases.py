"""Random problems over K(x), and series, with SageMath's answers."""

import random
from collections.abc import Callable
from typing import Any

from passagemath_modules import matrix

Matrix = Any
# A problem's keys, whether it holds, and a test of its result.
Case = tuple[dict[str, Any], bool, Callable[[Any], bool]]

TASKS = "rank kernel determinant product solve inverse smith echelon series".split()


def written(entry: Any) -> str:
    """A fraction as polycert must print it."""
    unit = entry.denominator().leading_coefficient()
    above, below = entry.numerator() / unit, entry.denominator() / unit
    return str(above) if below == 1 else f"({above})/({below})"


class FractionCases:
    """One random problem for each task, over the fractions of one ring."""

    def __init__(self, ring: Any, invariant_factors: Callable[[Matrix], list[Any]]) -> None:
        self.ring, self.field = ring, ring.fraction_field()
        self.invariant_factors = invariant_factors
        self.poles = [ring.one(), ring.gen(), *(ring.random_element((1, 2)) for _ in range(2))]
        self.m, self.n = random.randint(1, 3), random.randint(1, 3)

    def dense(self, rows: int, cols: int) -> Matrix:
        def entry(i: int, j: int) -> Any:
            return self.ring.random_element((-1, 2)) / (random.choice(self.poles) * random.choice(self.poles))

        return matrix(self.field, rows, cols, entry)

    def awkward(self, rows: int, cols: int) -> Matrix:
        inner = random.randint(1, max(rows, cols))
        return random.choice([self.dense(rows, cols), self.dense(rows, inner) * self.dense(inner, cols)])

    def decode(self, rows: Any) -> Matrix:
        if isinstance(rows, dict):
            return matrix(self.field, rows["rows"], rows["cols"])
        return matrix(self.field, [[self.ring(entry) for entry in row] for row in rows])

    def equals(self, expected: Matrix, **keys: Any) -> Case:
        rows = [[written(self.field(entry)) for entry in row] for row in expected.rows()]
        return keys, True, lambda result: bool(result == (rows or {"rows": 0, "cols": expected.ncols()}))

    def rank(self) -> Case:
        a = self.awkward(self.m, self.n)
        return {"A": a}, True, lambda result: bool(result == a.rank())

    def kernel(self) -> Case:
        a = self.awkward(self.m, self.n)

        def is_a_basis(result: Any) -> bool:
            basis = self.decode(result)
            return bool(basis * a == 0 and basis.rank() == basis.nrows() == self.m - a.rank())

        return {"A": a}, True, is_a_basis

    def determinant(self) -> Case:
        a = self.awkward(self.n, self.n)
        return {"A": a}, True, lambda result: bool(result == written(a.det()))

    def product(self) -> Case:
        a, b = self.dense(self.m, self.n), self.dense(self.n, 2)
        return self.equals(a * b, A=a, B=b)

    def solve(self) -> Case:
        a, b = self.awkward(self.m, self.n), self.dense(self.m, random.randint(1, 2))
        holds = a.augment(b).rank() == a.rank()
        return (
            {"A": a, "b": b},
            holds,
            lambda v: bool(a * self.decode(v["v"]) == self.ring(v["denominator"]) * b),
        )

    def inverse(self) -> Case:
        a = self.awkward(self.n, self.n)
        return self.equals(a.inverse(), A=a) if a.det() else ({"A": a}, False, bool)

    def smith(self) -> Case:
        a = self.awkward(self.m, self.n)
        common = self.ring.one()
        for entry in a.list():
            common = common.lcm(entry.denominator()).monic()
        factors = self.invariant_factors((a * common).change_ring(self.ring))
        return {"A": a}, True, lambda result: bool(result == [written(factor / common) for factor in factors])

    def echelon(self) -> Case:
        a = self.awkward(self.m, self.n + 1)
        return self.equals(a.rref()[: a.rank(), :], A=a)

    def series(self) -> Case:
        a = matrix(self.ring, self.n, self.n, lambda i, j: self.ring.random_element((-1, 2)))
        b = matrix(self.ring, self.n, self.m, lambda i, j: self.ring.random_element((-1, 4)))
        start, order = random.randint(0, 60), random.randint(1, 4)
        keys = {"A": a, "b": b, "start": start, "order": order}
        if a.det()[0] == 0:
            return keys, False, bool
        series = a.adjugate() * b * a.det().inverse_series_trunc(start + order)
        return self.equals(series.apply_map(lambda entry: entry.shift(-start).truncate(order)), **keys)
