"""Problems with the shapes that users bring. A polynomial is its list of coefficients, constant first."""

import json
import math
import random
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

import flint

SMALL, LARGE = 65521, 2**60 - 93
Poly = list[int]
Problem = dict[str, Any]


def grid(rows: int, cols: int, entry: Callable[[int, int], Any]) -> list[list[Any]]:
    return [[entry(i, j) for j in range(cols)] for i in range(rows)]


def uniform(p: int, length: int) -> Poly:
    return random.choices(range(p), k=length) if p < 2**32 else [random.randrange(p) for _ in range(length)]


def dense(task: str, p: int, shape: tuple[int, int, int], inputs: str = "A", **options: object) -> Problem:
    rows, cols, degree = shape
    matrices = {name: grid(rows, cols, lambda i, j: uniform(p, degree + 1)) for name in inputs}
    return {"task": task, "field": p, **matrices, **options}


def pencil(task: str, p: int, n: int, entry: Callable[[int, int], int] | None = None) -> Problem:
    """x - M, written out."""
    constant = entry or (lambda i, j: random.randrange(p))
    return {"task": task, "field": p, "A": grid(n, n, lambda i, j: [-constant(i, j), int(i == j)])}


def shifts(task: str, rows: int, cols: int, period: int, density: float) -> Problem:
    def monomial(*_: int) -> Poly:
        return [0] * random.randrange(period) + [1] if random.random() < density else []

    return {"task": task, "field": 2, "A": grid(rows, cols, monomial)}


def code_with_quotient() -> Problem:
    return shifts("hermite", 46, 68, 384, 0.15) | {"quotient": "x^384 - 1"}


def stacked_code() -> Problem:
    problem = shifts("hermite", 46, 68, 384, 0.15)
    problem["A"] += grid(68, 68, lambda i, j: "x^384 + 1" if i == j else 0)
    return problem


def banded() -> Problem:
    a = grid(1000, 1000, lambda i, j: uniform(SMALL, 3 * (abs(i - j) < 2)))
    return {"task": "determinant", "field": SMALL, "A": a}


def series(p: int, order: int) -> Problem:
    return {"task": "approximant", "field": p, "A": [[uniform(p, order)], [-1]], "order": order}


def one_long_column() -> Problem:
    a = grid(64, 64, lambda i, j: uniform(SMALL, 4096 * (j == 63)) + [int(i == j)])
    return {"task": "popov", "field": SMALL, "A": a}


def over_bytes() -> Problem:
    a = grid(64, 64, lambda i, j: "+".join(f"{byte}*x^{k}" for k, byte in enumerate(uniform(256, 33))))
    return {"task": "determinant", "field": "2^8", "entries": "integers", "A": a}


def interpolation(length: int = 512, dimension: int = 64, multiplicity: int = 8, size: int = 25) -> Problem:
    """The module of Guruswami and Sudan's decoder. Each row is a polynomial in y."""
    locator = math.prod(flint.nmod_poly([-point, 1], SMALL) for point in range(length))
    word = flint.nmod_poly(uniform(SMALL, length), SMALL)

    def entry(i: int, j: int) -> Poly:
        order = min(i, multiplicity)
        if not i - order <= j <= i:
            return []
        term = math.comb(order, i - j) * locator ** (multiplicity - order) * word ** (i - j)
        return list(map(int, term.coeffs()))

    shift = [(dimension - 1) * j for j in range(size)]
    return {"task": "popov", "field": SMALL, "A": grid(size, size, entry), "shift": shift}


def rational(task: str, n: int, degree: int, bits: int) -> Problem:
    def entry(*_: int) -> list[str]:
        return [str(random.randrange(-(2 ** (bits - 1)), 2 ** (bits - 1))) for _ in range(degree + 1)]

    right_side = {"b": grid(n, 1, entry)} if task == "solve" else {}
    return {"task": task, "field": "QQ", "A": grid(n, n // 2 if task == "kernel" else n, entry), **right_side}


class Workload(NamedTuple):
    title: str
    make: Callable[[], Problem]


WORKLOADS = {
    "charpoly-500": Workload("det(x − M), 500×500", lambda: pencil("determinant", SMALL, 500)),
    "charpoly-1000": Workload("det(x − M), 1000×1000", lambda: pencil("determinant", SMALL, 1000)),
    "charpoly-500-60-bit": Workload(
        "det(x − M), 500×500, modulo 2^60−93", lambda: pencil("determinant", LARGE, 500)
    ),
    "charpoly-500-gf3": Workload("det(x − M), 500×500, over GF(3)", lambda: pencil("determinant", 3, 500)),
    "product-gf2": Workload(
        "Product, 64×64, degree 1023, over GF(2)", lambda: dense("product", 2, (64, 64, 1023), "AB")
    ),
    "block-wiedemann": Workload(
        "Approximant basis as in block Wiedemann, 64×32, order 2048",
        lambda: dense("approximant", SMALL, (64, 32, 2047), order=2048),
    ),
    "block-wiedemann-gf2": Workload(
        "Approximant basis, 128×64, order 2048, over GF(2)",
        lambda: dense("approximant", 2, (128, 64, 2047), order=2048),
    ),
    "pade": Workload("Padé approximant of order 200,000", lambda: series(SMALL, 200_000)),
    "pade-gf2": Workload("Padé approximant of order 30,000, over GF(2)", lambda: series(2, 30_000)),
    "gcd": Workload(
        "Coprimeness of two polynomials of degree 200,000", lambda: dense("coprime", SMALL, (1, 2, 200_000))
    ),
    "similarity-500": Workload("Smith form of x − M, 500×500", lambda: pencil("smith", SMALL, 500)),
    "hypercube-graph": Workload(
        "Smith form of x − M for the graph of the 8-cube, over GF(2)",
        lambda: pencil("smith", 2, 256, lambda i, j: int((i ^ j).bit_count() == 1)),
    ),
    "tridiagonal-1000": Workload("Tridiagonal determinant, 1000×1000, degree 2", banded),
    "sparse-rank-gf2": Workload(
        "Rank, 400×600, with a power of x in 1% of the entries, over GF(2)",
        lambda: shifts("rank", 400, 600, 30, 0.01),
    ),
    "quasi-cyclic-code": Workload(
        "Hermite form of a binary quasi-cyclic code, 46×68 modulo x^384 − 1", code_with_quotient
    ),
    "quasi-cyclic-code-gf2": Workload(
        "Such a code, with the modulus written out as 68 more rows", stacked_code
    ),
    "many-generators": Workload(
        "Hermite form, 2000×16, degree 16", lambda: dense("hermite", SMALL, (2000, 16, 16))
    ),
    "large-kernel": Workload("Kernel, 1500×4, degree 16", lambda: dense("kernel", SMALL, (1500, 4, 16))),
    "hermite-to-popov": Workload("Popov form of a Hermite form, 64×64, degree 4096", one_long_column),
    "determinant-gf256": Workload("Determinant, 64×64, degree 32, over GF(256)", over_bytes),
    "list-decoding": Workload(
        "Popov form in list decoding of a Reed–Solomon code of length 512", interpolation
    ),
}


def written(path: Path, make: Callable[[], Problem]) -> Path:
    """The same problem each time."""
    if not path.exists():
        random.seed(path.stem)
        path.write_text(json.dumps(make(), separators=(",", ":")))
    return path
