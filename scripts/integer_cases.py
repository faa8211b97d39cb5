"""Random problems over ZZ, with SageMath's answers, for compare_with_sage.py."""

import random
from collections.abc import Callable
from typing import Any

from passagemath_modules import QQ, ZZ, gcd, identity_matrix, matrix

Matrix = Any
# A problem's keys, whether it holds, and a test of its report.
Case = tuple[dict[str, Any], bool, Callable[[Any], bool]]

TASKS = """singular nonsingular rank determinant solve product inverse coprime member subset same-row-space
row-basis saturation kernel hermite saturated completable smith charpoly minpoly completion transform
transforms generators quotient""".split()


def decode(value: Any) -> Matrix:
    if isinstance(value, dict):
        entries = {(i, j): ZZ(entry) for i, j, entry in value.get("entries", [])}
        return matrix(ZZ, value["rows"], value["cols"], entries, sparse=False)
    return matrix(ZZ, [[ZZ(entry) for entry in row] for row in value])


def hermite(a: Matrix) -> Matrix:
    return a.echelon_form()[: a.rank(), :]


def lower_hermite(a: Matrix) -> Matrix:
    def reverse(b: Matrix) -> Matrix:
        return matrix(ZZ, b.nrows(), b.ncols(), b.list()[::-1])

    return reverse(hermite(reverse(a)))


def kernel(a: Matrix) -> Matrix:
    return hermite(matrix(ZZ, a.left_kernel().basis_matrix()))


def saturation(a: Matrix) -> Matrix:
    return kernel(kernel(a.T).T)


def factors(a: Matrix) -> list[Any]:
    return [factor for factor in a.elementary_divisors() if factor]


def contains(a: Matrix, rows: Matrix) -> bool:
    return bool(hermite(a.stack(rows)) == hermite(a))


def dense(rows: int, cols: int) -> Matrix:
    bound = random.choice([1, 2, 5, 99, 2**70])
    density = random.choice([0.3, 1, 1])
    return matrix(ZZ, rows, cols, lambda i, j: random.randint(-bound, bound) * (random.random() < density))


def unimodular(size: int) -> Matrix:
    entries = dense(size, size)
    lower = matrix(ZZ, size, size, lambda i, j: entries[i, j] if i > j else int(i == j))
    return lower * matrix(ZZ, size, size, lambda i, j: entries[i, j] if i < j else int(i == j))


def awkward(rows: int, cols: int) -> Matrix:
    """Generic, of low rank, or with many invariant factors."""
    inner = random.randint(1, max(rows, cols))
    diagonal = matrix(ZZ, rows, cols, lambda i, j: random.choice([0, 1, 1, 2, 4, 6, 9]) * (i == j))
    choices = [
        dense(rows, cols),
        dense(rows, inner) * dense(inner, cols),
        unimodular(rows) * diagonal * unimodular(cols),
    ]
    return random.choice(choices)


def equals(expected: Matrix, **keys: Any) -> Case:
    return keys, True, lambda report: bool(decode(report["result"]) == expected)


def prints(expected: Any, **keys: Any) -> Case:
    printed = list(map(str, expected)) if isinstance(expected, list) else str(expected)
    return keys, True, lambda report: bool(report["result"] == printed)


def statement(holds: Any, **keys: Any) -> Case:
    return keys, bool(holds), lambda report: True


class IntegerCases:
    """One random problem for each task."""

    def __init__(self) -> None:
        self.m, self.n = random.randint(1, 7), random.randint(1, 7)
        self.a = awkward(self.m, self.n)

    def solve(self) -> Case:
        a = self.a
        b = random.choice([dense(self.m, 2), saturation(a.T).T * dense(a.rank(), 2)])[
            :, : random.randint(1, 2)
        ]

        def test(report: Any) -> bool:
            v, denominator = decode(report["result"]["v"]), ZZ(report["result"]["denominator"])
            columns = hermite(a.T).change_ring(QQ)
            least = columns.solve_left(b.T).denominator() if columns.nrows() else 1
            return bool(a * v == denominator * b and denominator == least)

        return {"b": b}, a.augment(b).rank() == a.rank(), test

    def inverse(self) -> Case:
        a = random.choice([unimodular(self.n), dense(self.n, self.n)])
        return {"A": a}, abs(a.det()) == 1, lambda report: bool(a * decode(report["result"]) == 1)

    def completion(self) -> Case:
        a = random.choice([self.a, unimodular(self.n)[: self.m, :]])
        holds = a.nrows() < self.n and factors(a) == [1] * a.nrows()
        return {"A": a}, holds, lambda report: bool(abs(a.stack(decode(report["result"])).det()) == 1)

    def transform(self) -> Case:
        def test(report: Any) -> bool:
            u = decode(report["transform"])
            return bool(u * self.a == self.a.echelon_form() and abs(u.det()) == 1)

        return {"task": "hermite", "transform": True}, True, test

    def transforms(self) -> Case:
        def test(report: Any) -> bool:
            u, v = decode(report["transform"]), decode(report["right_transform"])
            diagonal = matrix(
                ZZ, self.m, self.n, {(i, i): factor for i, factor in enumerate(factors(self.a))}
            )
            return bool(u * self.a * v == diagonal and abs(u.det() * v.det()) == 1)

        return {"task": "smith", "transform": True}, True, test

    def generators(self) -> Case:
        def test(report: Any) -> bool:
            orders = [factor for factor in factors(self.a) if factor > 1]
            generators, coordinates = decode(report["generators"]), decode(report["coordinates"])
            zeros = (self.a * coordinates).stack(generators * coordinates - identity_matrix(len(orders)))
            are_dual = all(
                entry % order == 0 for row in zeros for entry, order in zip(row, orders, strict=True)
            )
            return are_dual and bool(hermite(self.a.stack(generators)) == saturation(self.a))

        return {"task": "smith", "generators": True}, True, test

    def quotient(self) -> Case:
        modulus = random.choice([1, 2, 8, 12, 360, 2**64 + 2])
        multiples = modulus * identity_matrix(ZZ, self.n)
        whole = self.a.stack(multiples)
        rows = random.choice([dense(2, self.m + self.n) * whole, dense(2, self.n)])
        choices: dict[str, Callable[[], Case]] = {
            "hermite": lambda: equals(hermite(whole)),
            "kernel": lambda: equals(hermite(kernel(whole)[:, : self.m])),
            "smith": lambda: prints(factors(whole)),
            "member": lambda: statement(contains(whole, rows[:1, :]), v=rows[:1, :]),
            "subset": lambda: statement(contains(whole, rows), A=rows, B=self.a),
            "same-row-space": lambda: statement(hermite(rows.stack(multiples)) == hermite(whole), B=rows),
        }
        task = random.choice(list(choices))
        keys, holds, test = choices[task]()
        return keys | {"task": task, "quotient": modulus}, holds, test

    def make(self, task: str) -> Case:
        a, m, n = self.a, self.m, self.n
        square, other = awkward(n, n), dense(n, m)
        rows = random.choice(
            [unimodular(m) * a, dense(m, m) * a, dense(m, a.rank()) * saturation(a), dense(m, n)]
        )
        makers: dict[str, Callable[[], Case]] = {
            "singular": lambda: statement(square.det() == 0, A=square),
            "nonsingular": lambda: statement(square.det() != 0, A=square),
            "rank": lambda: ({}, True, lambda report: bool(report["result"] == a.rank())),
            "determinant": lambda: prints(square.det(), A=square),
            "product": lambda: equals(a * other, B=other),
            "coprime": lambda: statement(gcd(a.row(0)) == 1, A=a[:1, :]),
            "member": lambda: statement(contains(a, rows[:1, :]), v=rows[:1, :]),
            "subset": lambda: statement(contains(a, rows), A=rows, B=a),
            "same-row-space": lambda: statement(hermite(rows) == hermite(a), B=rows),
            "row-basis": lambda: equals(hermite(a)),
            "saturation": lambda: equals(saturation(a)),
            "kernel": lambda: equals(kernel(a)),
            "hermite": lambda: random.choice([equals(hermite(a)), equals(lower_hermite(a), echelon="lower")]),
            "saturated": lambda: statement(hermite(a) == saturation(a)),
            "completable": lambda: statement(m < n and factors(a) == [1] * m),
            "smith": lambda: prints(factors(a)),
            "charpoly": lambda: prints(square.charpoly(), A=square),
            "minpoly": lambda: prints(square.minpoly(), A=square),
        }
        make: Callable[[], Case] = makers.get(task) or getattr(self, task)
        return make()
