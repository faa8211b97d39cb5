"""Prints the seconds that a packaged peer takes. Usage: peers.py COMMAND ARGUMENT..."""

import ctypes
import random
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

WORD = ctypes.c_ulong


def best_time(work: Callable[[], object]) -> float:
    """The same rule as polycert's own measurements."""
    times: list[float] = []
    while sum(times) <= (4 if len(times) < 3 else 0.5):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def flint_library() -> Any:
    """python-flint does not wrap polynomial matrices, but its wheel carries the library."""
    import flint

    return ctypes.CDLL(str(next(Path(flint.__file__).parent.parent.glob("python_flint.libs/libflint*"))))


def flint_modular(task: str, p: int, size: int, degree: int) -> float:
    import flint

    if task == "charpoly":
        return best_time(
            flint.nmod_mat(size, size, [random.randrange(p) for _ in range(size**2)], p).charpoly
        )
    library, nmod_poly_bytes = flint_library(), 48

    def new_matrix(length: int) -> Any:
        matrix = (ctypes.c_void_p * 16)()
        library.nmod_poly_mat_init(matrix, WORD(size), WORD(size), WORD(p))
        for index in range(size * size):
            entry = ctypes.c_void_p((matrix[0] or 0) + index * nmod_poly_bytes)
            for power in reversed(range(length)):
                library.nmod_poly_set_coeff_ui(entry, WORD(power), WORD(random.randrange(p)))
        return matrix

    a, b, c = new_matrix(degree + 1), new_matrix(degree + 1), new_matrix(0)
    if task == "product":
        return best_time(lambda: library.nmod_poly_mat_mul(c, a, b))
    return best_time(lambda: library.nmod_poly_mat_det(ctypes.c_void_p(c[0]), a))


def flint_rational(task: str, size: int, degree: int, bits: int) -> float:
    import flint

    def integer() -> int:
        return random.randrange(-(2 ** (bits - 1)), 2 ** (bits - 1))

    if task == "charpoly":
        return best_time(flint.fmpz_mat(size, size, [integer() for _ in range(size**2)]).charpoly)
    library, fmpz_poly_bytes = flint_library(), 24
    coefficient = WORD(0)

    def new_matrix(rows: int, cols: int, length: int = degree + 1) -> Any:
        matrix = (ctypes.c_void_p * 16)()
        library.fmpz_poly_mat_init(matrix, WORD(rows), WORD(cols))
        for index in range(rows * cols):
            entry = ctypes.c_void_p((matrix[0] or 0) + index * fmpz_poly_bytes)
            for power in reversed(range(length)):
                library.fmpz_set_str(ctypes.byref(coefficient), f"{integer():x}".encode(), 16)
                library.fmpz_poly_set_coeff_fmpz(entry, WORD(power), ctypes.byref(coefficient))
        return matrix

    # FLINT's kernel is on the right, so it gets the transpose.
    a, scalar = (
        new_matrix(size // 2 if task == "kernel" else size, size),
        ctypes.c_void_p(new_matrix(1, 1)[0]),
    )
    b, solution, basis = new_matrix(size, 1), new_matrix(size, 1, 0), new_matrix(size, size, 0)
    calls = {
        "determinant": lambda: library.fmpz_poly_mat_det(scalar, a),
        "solve": lambda: library.fmpz_poly_mat_solve(solution, scalar, a, b),
        "kernel": lambda: library.fmpz_poly_mat_nullspace(basis, a),
    }
    return best_time(calls[task])


def sage_matrix(order: int, size: int, degree: int) -> Any:
    """An order of 0 stands for QQ."""
    from passagemath_modules import GF, QQ, PolynomialRing, matrix

    ring = PolynomialRing(GF(order, "a") if order else QQ, "x")
    return matrix(ring, size, size, lambda i, j: ring.random_element(degree))


def sympy_matrix(size: int, degree: int) -> Any:
    from sympy import QQ, Symbol
    from sympy.polys.matrices import DomainMatrix

    domain = QQ[Symbol("x")]
    entries = [
        domain.ring.from_list([random.randint(-99, 99) for _ in range(degree + 1)]) for _ in range(size**2)
    ]
    return DomainMatrix.from_list_flat(entries, (size, size), domain)


def call(who: str, library: str, task: str, order: int, size: int, degree: int) -> float:
    """polycert's function, or the library's own, from one of its objects to another."""
    import polycert

    a = sage_matrix(order, size, degree) if library == "sage" else sympy_matrix(size, degree)
    if who == "polycert":
        return best_time(lambda: getattr(polycert, task)(a, threads=1).result)
    if library == "sympy":
        from sympy.polys.matrices.normalforms import invariant_factors

        return best_time(a.det if task == "determinant" else lambda: invariant_factors(a))
    # A copy has no cached results.
    methods = {
        "determinant": lambda: a.__copy__().determinant(),
        "hermite": lambda: a.__copy__().hermite_form(),
        "smith": lambda: a.__copy__().smith_form(transformation=False),
    }
    return best_time(methods[task])


def conversion() -> float:
    """A ratio: all of a call that returns its input but the run, over SageMath's listing and rebuilding."""
    import polycert
    from passagemath_modules import identity_matrix, matrix

    a = sage_matrix(65521, 64, 64)
    ring, problem = a.base_ring(), {"task": "product", "A": a, "B": identity_matrix(a.base_ring(), 64)}
    posed, reading = polycert.Problem(problem), []
    for _ in range(9):
        report = polycert.run(posed)
        start = time.perf_counter()
        assert report.result.nrows() == 64
        reading.append(time.perf_counter() - start)
    ours = best_time(lambda: polycert.Problem({"task": "rank", "A": a})) + min(reading)
    return ours / best_time(lambda: matrix(ring, 64, 64, [ring(entry.list()) for entry in a.list()]))


COMMANDS: dict[str, Callable[..., float]] = {
    "flint": flint_modular,
    "flint-rational": flint_rational,
    "call": call,
    "conversion": conversion,
}

if __name__ == "__main__":
    print(COMMANDS[sys.argv[1]](*(int(word) if word.isdigit() else word for word in sys.argv[2:])))
