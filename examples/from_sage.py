"""Sends a SageMath matrix to polycert, and gets a verified SageMath matrix back.

Run it with `sage -python examples/from_sage.py [ws://HOST:PORT]`, with `polycert` on the PATH.
"""

import json
import subprocess
import sys
from typing import Any

try:
    from sage.all import GF, PolynomialRing, matrix
except ImportError:
    from passagemath_modules import GF, PolynomialRing, matrix


def verified(task: str, a: Any, prover: str | None = None) -> Any:
    """The result of a task whose answer is a matrix, for a matrix over GF(p)[x]."""
    ring = a.base_ring()
    entries = [[[int(c) for c in entry] for entry in row] for row in a.rows()]
    problem = {"task": task, "field": str(ring.characteristic()), "A": entries, "variable": str(ring.gen())}
    command = ["polycert", "run", "-", "--json"] + (["--prover", prover] if prover else [])
    run = subprocess.run(command, input=json.dumps(problem), capture_output=True, text=True)
    if run.returncode != 0:
        raise RuntimeError(run.stderr or json.loads(run.stdout)["reason"])
    result = json.loads(run.stdout)["result"]
    if isinstance(result, dict):
        return matrix(ring, result["rows"], result["cols"])
    return matrix(ring, [[ring(entry) for entry in row] for row in result])


if __name__ == "__main__":
    ring = PolynomialRing(GF(7), "x")
    a = matrix(ring, 3, 3, lambda i, j: ring.random_element(2))
    h = verified("hermite", a, *sys.argv[1:2])
    print(h)
    print("Sage agrees:", h == a.popov_form(shifts=[200, 100, 0], include_zero_vectors=False))
