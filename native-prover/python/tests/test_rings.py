"""Random rings of python-flint and SymPy, fields or not."""

from functools import partial

import flint
import polycert
import sympy
from rings import PRIMES, check, determinant, is_prime, random_modulus, random_rows
from sympy.polys.matrices import DomainMatrix


def test_flint_matrices():
    def case(rng):
        n = random_modulus(rng)
        rows = random_rows(rng, partial(rng.randrange, n))
        a = flint.nmod_mat(rows, n) if rng.random() < 0.5 else flint.fmpz_mod_mat(rows, flint.fmpz_mod_ctx(n))
        return partial(polycert.product, a, a), a * a, is_prime(n)

    check(case)


def test_flint_polynomials():
    def case(rng):
        n, p, degree = random_modulus(rng), rng.choice(PRIMES[:5]), rng.randint(1, 3)
        field = flint.fq_default_ctx(p, degree, rng.choice("wxz"), fq_type=rng.choice(["FQ_NMOD", "FQ"]))
        ring, coefficient, is_field = rng.choice(
            [
                (lambda c: flint.nmod_poly(c, n), partial(rng.randrange, n), is_prime(n)),
                (flint.fmpz_mod_poly_ctx(n), partial(rng.randrange, n), is_prime(n)),
                (flint.fq_default_poly_ctx(field), lambda: field(rng.choices(range(p), k=degree)), True),
                (flint.fmpq_poly, lambda: flint.fmpq(rng.randint(-9, 9), rng.randint(1, 9)), True),
                (flint.fmpz_poly, partial(rng.randint, -9, 9), True),
            ]
        )
        rows = random_rows(rng, lambda: ring([coefficient(), coefficient()]))
        return partial(polycert.determinant, rows), determinant(rows), is_field

    check(case)


def sympy_domain(rng):
    n = random_modulus(rng)
    others = [(sympy.QQ, True), (sympy.ZZ, True), (sympy.RR, False), (sympy.QQ_I, False)]
    return rng.choice([(sympy.GF(n, symmetric=rng.random() < 0.5), is_prime(n))] * 4 + others)


def test_sympy_domain_matrices():
    def case(rng):
        base, is_field = sympy_domain(rng)
        s, t = sympy.symbols("s t", real=rng.choice([True, None]))
        others = [(base[s, t], False), (base.frac_field(s), False)]
        domain, is_taken = rng.choice([(base, is_field), (base[s], is_field)] * 2 + others)
        variable = domain.one if domain is base else domain.gens[0]
        rows = random_rows(rng, lambda: domain(rng.randrange(9)) * variable + domain(rng.randrange(9)))
        a = DomainMatrix(rows, (len(rows), len(rows)), domain, fmt=rng.choice(["dense", "sparse"]))
        return partial(polycert.product, a, a), a.matmul(a), is_taken

    check(case)


def test_sympy_polys():
    def case(rng):
        base, is_field = sympy_domain(rng)
        s = sympy.Symbol("s")
        rows = random_rows(rng, lambda: sympy.Poly(rng.randrange(9) * s + rng.randrange(9), s, domain=base))
        return partial(polycert.determinant, rows), determinant(rows), is_field

    check(case)
