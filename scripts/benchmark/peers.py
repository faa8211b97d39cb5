"""Prints the seconds that one cell takes. Usage: peers.py flint|sage TASK FIELD SIZE DEGREE"""

import ctypes
import random
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any


def best_time(work: Callable[[], object]) -> float:
    """The same rule as polycert's own measurements."""
    times: list[float] = []
    while sum(times) <= (4 if len(times) < 3 else 0.5):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def flint(task: str, p: int, size: int, degree: int) -> float:
    """python-flint does not wrap nmod_poly_mat, but its wheel carries the library."""
    import flint as package

    library = ctypes.CDLL(str(next(Path(package.__file__).parent.parent.glob("python_flint.libs/libflint*"))))
    word, nmod_poly_bytes = ctypes.c_ulong, 48

    def new_matrix(length: int) -> Any:
        matrix = (ctypes.c_void_p * 16)()
        library.nmod_poly_mat_init(matrix, word(size), word(size), word(p))
        for index in range(size * size):
            entry = ctypes.c_void_p((matrix[0] or 0) + index * nmod_poly_bytes)
            for power in reversed(range(length)):
                library.nmod_poly_set_coeff_ui(entry, word(power), word(random.randrange(p)))
        return matrix

    a, b, c = new_matrix(degree + 1), new_matrix(degree + 1), new_matrix(0)
    if task == "product":
        return best_time(lambda: library.nmod_poly_mat_mul(c, a, b))
    return best_time(lambda: library.nmod_poly_mat_det(ctypes.c_void_p(c[0]), a))


def sage(task: str, order: int, size: int, degree: int) -> float:
    from passagemath_modules import GF, PolynomialRing, matrix

    ring = PolynomialRing(GF(order, "a"), "x")
    a = matrix(ring, size, size // 2 if task == "kernel" else size, lambda i, j: ring.random_element(degree))
    method = {"determinant": "determinant", "kernel": "minimal_kernel_basis", "hermite": "hermite_form"}[task]
    # A copy has no cached results.
    return best_time(lambda: getattr(a.__copy__(), method)())


if __name__ == "__main__":
    peer, task, *numbers = sys.argv[1:]
    print({"flint": flint, "sage": sage}[peer](task, *map(int, numbers)))
