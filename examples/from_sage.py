"""Sends a SageMath matrix to polycert, and gets a verified SageMath matrix back.

Install the wheel with `sage -pip install`, and run `sage -python examples/from_sage.py [ws://HOST:PORT]`.
"""

import sys

import polycert

try:
    from sage.all import GF, PolynomialRing, matrix
except ImportError:
    from passagemath_modules import GF, PolynomialRing, matrix

ring = PolynomialRing(GF(7), "x")
a = matrix(ring, 3, 3, lambda i, j: ring.random_element(2))
h = polycert.hermite(a, prover=next(iter(sys.argv[1:]), None)).result
print(h)
print("Sage agrees:", h == a.popov_form(shifts=[200, 100, 0], include_zero_vectors=False))
