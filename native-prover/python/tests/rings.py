"""A property of every adapter: over any ring, a result is the library's own, or the call is refused."""

import random
import warnings

import polycert
import sympy

SEEDS = range(60)
PRIMES = [2, 3, 5, 7, 101, 65521, 2**61 - 1]


def random_modulus(rng):
    """A prime, a power of one, or a product of two."""
    p, q = rng.choice(PRIMES), rng.choice(PRIMES[:4])
    return rng.choice([p, p, q**2, q**3, p * q])


def random_rows(rng, element):
    size = rng.randint(1, 3)
    return [[element() for _ in range(size)] for _ in range(size)]


def determinant(rows):
    """By Laplace's expansion, in the entries' own arithmetic."""
    if len(rows) == 1:
        return rows[0][0]
    terms = [
        entry * determinant([row[:j] + row[j + 1 :] for row in rows[1:]]) for j, entry in enumerate(rows[0])
    ]
    total = terms[0]
    for j, term in enumerate(terms[1:], 1):
        total = total - term if j % 2 else total + term
    return total


def is_prime(n):
    return sympy.isprime(int(n))


def are_equal(a, b):
    """galois compares arrays entry by entry."""
    equal = a == b
    return equal.all() if hasattr(equal, "all") else equal


def check(make_case):
    """`make_case` gives a call, the library's own result, and whether the ring is one that polycert takes."""
    outcomes = set()
    for seed in SEEDS:
        call, expected, is_taken = make_case(random.Random(seed))
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", polycert.NoteWarning)
            try:
                result = call().result
            except polycert.InputError as error:
                assert not is_taken, f"seed {seed}: {error}"
            else:
                assert is_taken and are_equal(result, expected), f"seed {seed}: {result}"
        outcomes.add(is_taken)
    assert outcomes == {True, False}
