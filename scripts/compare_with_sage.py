"""Compares polycert with SageMath on fresh random problems. Usage: compare_with_sage.py BINARY [COUNT]"""

import json
import random
import subprocess
import sys
from collections.abc import Callable
from functools import partial
from typing import Any

import fraction_cases
import integer_cases
from passagemath_modules import GF, QQ, PolynomialRing, identity_matrix, matrix, prod

Matrix = Any
# A problem's keys, whether it holds, and a test of its result.
Case = tuple[dict[str, Any], bool, Callable[[Any], bool]]


def encode(value: Any, is_sparse: bool) -> Any:
    if not hasattr(value, "nrows"):
        return value
    if 0 in value.dimensions():
        return {"rows": value.nrows(), "cols": value.ncols()}
    if is_sparse:
        entries = [[int(i), int(j), str(entry)] for (i, j), entry in value.dict().items()]
        return {"rows": value.nrows(), "cols": value.ncols(), "entries": entries}
    return [[str(entry) for entry in row] for row in value.rows()]


def popov(a: Matrix, shift: list[int] | None = None) -> Matrix:
    if a.is_zero():
        return a[:0, :]
    return a.popov_form(shifts=shift, include_zero_vectors=False)


def rank(a: Matrix) -> int:
    return int(popov(a).nrows())


def kernel(a: Matrix) -> Matrix:
    return identity_matrix(a.base_ring(), a.nrows()) if a.is_zero() else a.minimal_kernel_basis()


def saturation(a: Matrix) -> Matrix:
    return popov(kernel(kernel(a.T).T))


def invariant_factors(a: Matrix) -> list[Any]:
    divisors = [a.base_ring().one()]
    for order in range(1, rank(a) + 1):
        divisor = a.base_ring().zero()
        for minor in a.minors(order):
            divisor = divisor.gcd(minor)
        divisors.append(divisor.monic())
    return [high // low for low, high in zip(divisors, divisors[1:], strict=False)]


class Cases:
    """One random problem for each task, over one ring."""

    def __init__(self, ring: Any) -> None:
        self.ring = ring
        self.m, self.n = random.randint(1, 4), random.randint(1, 4)
        self.a = self.awkward(self.m, self.n)

    def dense(self, rows: int, cols: int) -> Matrix:
        degree = random.randint(0, 3)
        return matrix(self.ring, rows, cols, lambda i, j: self.ring.random_element((-1, degree)))

    def awkward(self, rows: int, cols: int) -> Matrix:
        inner = random.randint(1, max(rows, cols))
        return random.choice([self.dense(rows, cols), self.dense(rows, inner) * self.dense(inner, cols)])

    def decode(self, value: Any) -> Matrix:
        if isinstance(value, dict):
            return matrix(self.ring, value["rows"], value["cols"])
        return matrix(self.ring, [[self.ring(entry) for entry in row] for row in value])

    def equals(self, expected: Matrix, **keys: Any) -> Case:
        return keys, True, lambda result: bool(self.decode(result) == expected)

    def spans(self, basis: Matrix, shift: list[int] | None = None, **keys: Any) -> Case:
        def test(result: Any) -> bool:
            found = self.decode(result)
            is_reduced = found.nrows() == 0 or found.is_reduced(shifts=shift, include_zero_vectors=False)
            return bool(is_reduced and popov(found) == popov(basis))

        return keys | ({"shift": shift} if shift else {}), True, test

    def statement(self, holds: Any, **keys: Any) -> Case:
        return keys, bool(holds), lambda result: True

    def solve(self) -> Case:
        cols = random.randint(1, 3)
        b = random.choice([self.dense(self.m, cols), self.a * self.dense(self.n, cols)])

        def test(result: Any) -> bool:
            v, denominator = self.decode(result["v"]), self.ring(result["denominator"])
            is_lowest = invariant_factors(matrix([[denominator, *v.list()]])) == [1]
            return bool(self.a * v == denominator * b and denominator.is_monic() and is_lowest)

        return {"b": b}, rank(self.a.augment(b)) == rank(self.a), test

    def inverse(self) -> Case:
        lower, upper = self.dense(self.n, self.n), self.dense(self.n, self.n)
        unit = matrix(self.ring, self.n, self.n, lambda i, j: lower[i, j] if i > j else int(i == j))
        a = unit * matrix(self.ring, self.n, self.n, lambda i, j: upper[i, j] if i < j else int(i == j))
        a = random.choice([a, upper])
        return {"A": a}, a.det().degree() == 0, lambda result: bool(a * self.decode(result) == 1)

    def remainder(self) -> Case:
        b = self.dense(self.n, self.n)
        holds = b.is_reduced(row_wise=False, include_zero_vectors=False)
        return {"B": b}, holds, lambda result: bool(self.decode(result) == self.a.right_quo_rem(b)[1])

    def of_constants(self, task: str) -> Case:
        block = matrix(self.ring.base_ring(), self.n, self.n, lambda i, j: self.dense(1, 1)[0, 0][0])
        a = random.choice(
            [block, block[:2, :2].block_sum(block[:2, :2]), block[:1, :1].block_sum(block[:3, :3])]
        )
        factors = [str(f) for f in invariant_factors(self.ring.gen() - a.change_ring(self.ring)) if f != 1]
        expected = {"charpoly": str(a.charpoly()), "minpoly": factors[-1], "frobenius": factors}[task]
        return {"A": a}, True, lambda result: bool(result == expected)

    def relations(self, shift: list[int]) -> Case:
        b = self.dense(self.n, self.n)
        if not b.is_reduced(row_wise=False, include_zero_vectors=False):
            return self.statement(False, B=b)
        return self.equals(popov(kernel(self.a.stack(b))[:, : self.m], shift), B=b, shift=shift)

    def completion(self) -> Case:
        holds = rank(self.a) == self.m < self.n and prod(invariant_factors(self.a)) == 1
        return {}, holds, lambda result: bool(self.a.stack(self.decode(result)).det().degree() == 0)

    def transforms(self) -> Case:
        factors = dict(enumerate(invariant_factors(self.a)))
        diagonal = matrix(self.ring, self.m, self.n, {(i, i): factor for i, factor in factors.items()})

        def test(report: Any) -> bool:
            u, v = self.decode(report["transform"]), self.decode(report["right_transform"])
            return bool(u * self.a * v == diagonal and (u.det() * v.det()).degree() == 0)

        return {"task": "smith", "transform": True}, True, test

    def modulo(self) -> Case:
        x = self.ring.gen()
        f = random.choice([x**3 - 1, x**4 - 1, x**2, x**3 + self.dense(1, 1)[0, 0] % x**3])
        multiples = f * identity_matrix(self.ring, self.n)
        whole, rows = (
            self.a.stack(multiples),
            random.choice([self.dense(2, self.m + self.n) * self.a.stack(multiples), self.dense(2, self.n)]),
        )
        choices: dict[str, Callable[[], Case]] = {
            "hermite": lambda: self.equals(popov(whole, [1000 * (self.n - j) for j in range(self.n)])),
            "popov": lambda: self.equals(popov(whole)),
            "kernel": lambda: self.equals(popov(kernel(whole)[:, : self.m])),
            "smith": lambda: (
                {},
                True,
                lambda result: bool(result == list(map(str, invariant_factors(popov(whole))))),
            ),
            "member": lambda: self.statement(popov(whole.stack(rows[:1, :])) == popov(whole), v=rows[:1, :]),
            "subset": lambda: self.statement(popov(whole.stack(rows)) == popov(whole), A=rows, B=self.a),
            "same-row-space": lambda: self.statement(popov(rows.stack(multiples)) == popov(whole), B=rows),
        }
        task = random.choice(list(choices))
        keys, holds, test = choices[task]()
        return keys | {"task": task, "quotient": str(f)}, holds, test

    def make(self, task: str) -> Case:
        a, m, n = self.a, self.m, self.n
        square, other, bound = self.awkward(n, n), self.dense(n, m), random.randint(0, 4)
        rows = random.choice([self.dense(m, m) * a, self.dense(m, rank(a)) * saturation(a), self.dense(m, n)])
        shift, order = [random.randint(-6, 6) for _ in range(max(m, n))], random.randint(1, 9)
        lower, method = random.random() < 0.5, random.choice(["reduced", "toeplitz", "full-rank"])
        steep = [1000 * (j if lower else n - j) for j in range(n)]
        makers: dict[str, Callable[[], Case]] = {
            "singular": lambda: self.statement(square.det() == 0, A=square),
            "nonsingular": lambda: self.statement(square.det() != 0, A=square),
            "rank": lambda: ({}, True, lambda result: bool(result == rank(a))),
            "rank-at-least": lambda: self.statement(rank(a) >= bound, claim=bound),
            "rank-at-most": lambda: self.statement(rank(a) <= bound, claim=bound),
            "determinant": lambda: ({"A": square}, True, lambda result: bool(result == str(square.det()))),
            "solve": self.solve,
            "product": lambda: self.equals(a * other, B=other),
            "inverse": self.inverse,
            "coprime": lambda: self.statement(invariant_factors(a[:1, :]) == [1], A=a[:1, :]),
            "member": lambda: self.statement(
                popov(a.stack(rows[:1, :])) == popov(a) and (method != "full-rank" or rank(a) == m),
                v=rows[:1, :],
                method=method,
            ),
            "subset": lambda: self.statement(popov(a.stack(rows)) == popov(a), A=rows, B=a),
            "same-row-space": lambda: self.statement(popov(rows) == popov(a), B=rows),
            "row-basis": lambda: self.spans(a),
            "saturation": lambda: self.spans(saturation(a)),
            "kernel": lambda: self.spans(kernel(a)),
            "hermite": lambda: self.equals(popov(a, steep), echelon="lower" if lower else "upper"),
            "popov": lambda: self.equals(popov(a, shift[:n]), shift=shift[:n]),
            "saturated": lambda: self.statement(popov(a) == saturation(a)),
            "completable": lambda: self.statement(rank(a) == m < n and prod(invariant_factors(a)) == 1),
            "smith": lambda: (
                {},
                True,
                lambda result: bool(result == [str(f) for f in invariant_factors(a)]),
            ),
            "approximant": lambda: self.spans(a.minimal_approximant_basis(order), shift[:m], order=order),
            "remainder": self.remainder,
            "relations": lambda: self.relations(shift[:m]),
            "completion": self.completion,
            "transforms": self.transforms,
            "quotient": self.modulo,
        }
        return makers[task]() if task in makers else self.of_constants(task)


TASKS = """singular nonsingular rank rank-at-least rank-at-most determinant solve product inverse coprime
member subset same-row-space row-basis saturation kernel hermite popov saturated completable smith
approximant remainder charpoly minpoly frobenius relations completion transforms quotient""".split()
FIELDS = {"2": 2, "3": 3, "7": 7, "65521": 65521, "2^60-93": 2**60 - 93, "2^2": 4, "2^89-1": 2**89 - 1}


RINGS = {name: PolynomialRing(GF(order, "a"), "x") for name, order in FIELDS.items()} | {"QQ": QQ["x"]}


def over_a_field(task: str) -> Case:
    """A whole problem, whose test takes the report."""
    field = random.choice([*RINGS, "QQ"])
    cases = Cases(RINGS[field])
    keys, holds, test = cases.make(task)
    problem = {"task": task, "field": field, "A": cases.a} | keys
    return problem, holds, lambda report: test(report if task == "transforms" else report.get("result"))


def over_the_integers(task: str) -> Case:
    cases = integer_cases.IntegerCases()
    keys, holds, test = cases.make(task)
    return {"task": task, "field": "ZZ", "A": cases.a} | keys, holds, test


def over_the_fractions(task: str) -> Case:
    field = random.choice([*RINGS, "QQ"])
    keys, holds, test = getattr(fraction_cases.FractionCases(RINGS[field], invariant_factors), task)()
    problem = {"task": task, "field": field} | keys | ({} if task == "series" else {"fractions": True})
    return problem, holds, lambda report: bool(test(report["result"]))


def agrees(binary: str, case: Case) -> bool:
    keys, holds, test = case
    is_sparse = random.random() < 0.25
    problem = json.dumps({key: encode(value, is_sparse) for key, value in keys.items()})
    run = subprocess.run([binary, "run", "-", "--json"], input=problem, capture_output=True, text=True)
    report = json.loads(run.stdout or "{}")
    if report.get("verdict") == ("accepted" if holds else "refuted") and (not holds or test(report)):
        return True
    print("difference:", problem, run.stdout, run.stderr)
    return False


def main(binary: str, count: str = "300") -> int:
    makers = {task: partial(over_a_field, task) for task in TASKS}
    makers |= {f"{task} over ZZ": partial(over_the_integers, task) for task in integer_cases.TASKS}
    makers |= {f"{task} over K(x)": partial(over_the_fractions, task) for task in fraction_cases.TASKS}
    differences = 0
    for title, make in makers.items():
        cases = [make() for _ in range(int(count))]
        differences += sum(not agrees(binary, case) for case in cases)
        print(f"{title}: {count} problems, {sum(holds for _, holds, _ in cases)} of them true", flush=True)
    print(f"{differences} differences")
    return min(differences, 1)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
