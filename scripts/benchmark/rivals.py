"""Prints the seconds that a library takes on a problem file. Usage: rivals.py LIBRARY FILE"""

import importlib
import json
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

Problem = dict[str, Any]
Call = Callable[[], object]


def order_of(problem: Problem) -> int:
    """It is 0 for QQ and ZZ."""
    p, _, degree = str(problem["field"]).partition("^")
    return int(int(p) ** int(degree or 1)) if p.isdigit() else 0


def sage_matrix(problem: Problem, key: str = "A") -> Any:
    """SageMath hands it to M4RI, M4RIE, LinBox or NTL, as its field suggests."""
    for library in ("linbox", "flint", "pari"):
        importlib.import_module(f"passagemath_{library}")
    from passagemath_modules import GF, ZZ, matrix

    order, rows = order_of(problem), problem[key]
    ring = GF(order, "a") if order else ZZ
    if isinstance(rows, dict):
        return matrix(
            ring, rows["rows"], rows["cols"], {(i, j): c for i, j, c in rows["entries"]}, sparse=True
        )
    if problem.get("entries") == "integers":
        rows = [list(map(ring.from_integer, row)) for row in rows]
    return matrix(ring["x"] if isinstance(rows[0][0], list) else ring, rows)


def sage(problem: Problem) -> Call:
    a = sage_matrix(problem)
    if a.is_sparse():
        # Over ZZ that is a rank modulo one prime, which is far less than a Smith form.
        return lambda: a.rank(algorithm="linbox")
    b = next((sage_matrix(problem, key) for key in "Bb" if key in problem), None)
    is_integral = not order_of(problem)
    calls: dict[str, Call] = {
        "rank": a.rank,
        "determinant": lambda: a.det(algorithm="linbox", proof=False) if is_integral else a.det(),
        "product": lambda: a * b,
        "kernel": lambda: a._rational_kernel_iml()
        if is_integral
        else a.right_kernel_matrix(basis="computed"),
        "solve": lambda: a._solve_iml(b) if is_integral else a.augment(b).echelonize(),
        "inverse": lambda: ~a,
        "hermite": a.echelonize,
        "charpoly": lambda: a.charpoly(),
        "minpoly": lambda: a.minpoly(),
        "frobenius": lambda: ranks_of_powers(a),
        "relations": lambda: a[0, 0].xgcd(b[0, 0])[1] * a[1, 0] % b[0, 0] if b else None,
    }
    return calls[problem["task"]]


def ranks_of_powers(nilpotent: Any) -> list[int]:
    """They give its invariant factors."""
    ranks, basis = [], nilpotent
    while (echelon := basis.echelon_form()).rank():
        ranks.append(echelon.rank())
        basis = echelon[: ranks[-1]] * nilpotent
    return ranks


def pari(problem: Problem) -> Call:
    a = sage_matrix(problem)
    from passagemath_pari import pari

    pari.default("nbthreads", 1)
    pari.allocatemem(1 << 30, silent=True)
    by_rows, by_columns = pari(a), pari(a.transpose())
    calls: dict[str, Call] = {
        "determinant": by_rows.matdet,
        "hermite": by_columns.mathnf,
        "smith": lambda: by_rows.matsnf(int(problem.get("transform", False))),
        "kernel": by_columns.matkerint,
    }
    return calls[problem["task"]]


def flint(problem: Problem) -> Call:
    import flint

    order = order_of(problem)
    if problem["task"] == "remainder":
        divisor = flint.nmod_poly(problem["B"][0][0], order)
        dividends = [flint.nmod_poly(row[0], order) for row in problem["A"]]
        return lambda: [dividend % divisor for dividend in dividends]

    def convert(rows: Any) -> Any:
        if order >> 64:
            return flint.fmpz_mod_mat(rows, flint.fmpz_mod_ctx(order))
        return flint.nmod_mat(rows, order) if order else flint.fmpz_mat(rows)

    a, *others = (convert(problem[key]) for key in "ABb" if key in problem)
    if problem["task"] == "smith":
        # By itself, it takes far longer.
        return lambda: a.hnf().snf()
    renamed = {
        "hermite": "hnf",
        "determinant": "det",
        "product": "__mul__",
        "kernel": "nullspace",
        "inverse": "inv",
    }
    method = getattr(a, renamed.get(problem["task"]) or problem["task"])
    return lambda: method(*others)


def sympy(problem: Problem) -> Call:
    from sympy import GF, ZZ
    from sympy.polys.matrices import DomainMatrix

    a, order = problem["A"], order_of(problem)
    ring = GF(order) if order else ZZ
    entries = {(i, j): ring(c) for i, j, c in a["entries"]}
    call: Call = DomainMatrix.from_dok(entries, (a["rows"], a["cols"]), ring).charpoly
    return call


LIBRARIES = {"FLINT": flint, "PARI": pari, "SymPy": sympy}

if __name__ == "__main__":
    sys.set_int_max_str_digits(0)
    call = LIBRARIES.get(sys.argv[1], sage)(json.loads(Path(sys.argv[2]).read_text()))
    start = time.perf_counter()
    call()
    print(time.perf_counter() - start)
