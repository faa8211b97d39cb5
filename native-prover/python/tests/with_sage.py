"""SageMath's objects. `make compare` runs this, as it installs SageMath."""

import pickle

import polycert
import pytest
from passagemath_modules import GF, QQ, RR, ZZ, PolynomialRing, Zmod, matrix, vector
from rings import check, is_prime, random_modulus, random_rows

FIELDS = [
    GF(2),
    GF(65521),
    GF(2**89 - 1),
    Zmod(7),
    QQ,
    GF(2**8, "z"),
    GF(2**8, "x", modulus=[1, 1, 0, 1, 1, 0, 0, 0, 1]),
    GF(9, "i", modulus=[1, 0, 1]),
    GF(2**20, "g", modulus=[1] + [0] * 16 + [1, 0, 0, 1]),
    GF(65521**2, "b", modulus=[17, 0, 1]),
]


@pytest.mark.parametrize("field", FIELDS, ids=str)
def test_results_lie_in_the_same_ring(field):
    ring = PolynomialRing(field, "a")
    a = matrix(ring, 3, 3, lambda i, j: ring.random_element(2) + int(i == j) * ring.gen() ** 3)
    assert polycert.determinant(a).result == a.det()
    report = pickle.loads(pickle.dumps(polycert.hermite(a, transform=True)))
    assert report.result.base_ring() is ring and report.transform * a == report.result
    assert report.result == a.popov_form(shifts=[200, 100, 0])
    assert polycert.determinant(a, claim=a.det()) and not polycert.determinant(a, claim=a.det() + 1)
    b = vector(ring, [1, ring.gen(), 0])
    v, denominator = polycert.solve(a, b).result
    assert a * v == denominator * b.column()
    assert polycert.determinant([list(row) for row in a]).result == a.det()
    assert polycert.kernel(a).result.dimensions() == (0, 3)

    constant = matrix(field, 3, 3, lambda i, j: field.random_element())
    assert polycert.charpoly(constant).result.list() == constant.charpoly().list()
    assert polycert.product(constant, constant).result == constant**2


def test_other_rings_are_refused():
    for ring, cause in [
        (RR["x"], "not over"),
        (QQ["x, y"], "not over"),
        (QQ["x"]["y"], "not over"),
        (QQ["x", "y"].fraction_field(), "not over"),
        (GF(2)["x"].quotient([1, 0, 1]), "not over"),
        (Zmod(6)["x"], "not prime"),
    ]:
        with pytest.raises(polycert.InputError, match=cause):
            polycert.rank(matrix(ring, [[1]]))
    with pytest.raises(polycert.InputError, match="modulus"):
        polycert.product(*(matrix(field, [[1]]) for field in FIELDS[5:7]))
    assert polycert.hermite(matrix(ZZ["x"], [[2]]), field="QQ").result == matrix(QQ["x"], [[1]])
    assert polycert.inverse([[ZZ(2), QQ(1) / 2], [0, 1]], field=ZZ(7)).result == [[4, 5], [0, 1]]


def test_random_rings():
    def case(rng):
        n, p = random_modulus(rng), rng.choice([2, 3, 5])
        extension = GF(p ** rng.randint(2, 4), rng.choice("awx"), modulus=rng.choice(["conway", "primitive"]))
        others = [(ZZ, True), (RR, False), (GF(p)["y"].quotient([0, 0, 1]), False), (QQ["y"], None)]
        base, is_field = rng.choice([(Zmod(n), is_prime(n)), (extension, True)] * 3 + [(QQ, True), *others])
        polynomials = PolynomialRing(base, rng.choice("xt"), sparse=rng.random() < 0.2)
        ring = rng.choice([base, polynomials, polynomials])
        is_taken = ring is base if is_field is None else is_field
        rows = random_rows(
            rng, lambda: ring(rng.randrange(9)) * ring.gen() + ring(base.gen()) ** rng.randrange(4)
        )
        a = matrix(ring, rows, sparse=rng.random() < 0.3)
        given = rng.choice([a, a.rows()])

        def product():
            report = polycert.product(given, a)
            assert report.result.parent() is a.parent()
            return report

        return product, a * a, is_taken

    check(case)


def test_names_and_fields_come_from_any_object():
    u, w = GF(7)["u"].gen(), GF(9, "w").gen()
    assert polycert.product(matrix(GF(7), [[2]]), matrix([[u]])).result == matrix([[2 * u]])
    assert polycert.rank([[7]], field=GF(7)).result == 0
    assert polycert.determinant(matrix([[w]]), claim="w") and polycert.determinant(matrix([[w]]), claim="a")
    assert polycert.determinant([[[[0, 1]]]], field=9, modulus=GF(9, "w").modulus(), claim="a")


def test_texts_know_the_generator_of_a_field_that_is_an_object():
    assert polycert.nonsingular([["t^2 + t + 1"]], field=GF(4, "t")).verdict == "refuted"
    assert polycert.nonsingular([["t^2 + 1"]], field=9, modulus=GF(3)["t"]([1, 0, 1])).verdict == "refuted"
    assert polycert.determinant([["w*y"]], field=GF(9, "w")["y"]).result == "w*y"
    with pytest.raises(polycert.InputError, match="variable or the field's generator"):
        polycert.determinant([["x^2"]], field=GF(4, "x"))
    with pytest.raises(polycert.InputError, match="`modulus` is over GF.5"):
        polycert.determinant([["a^2"]], field=9, modulus=GF(5)["t"]([1, 0, 1]))


def test_options_may_be_the_integers_that_the_preparser_makes():
    assert polycert.rank([[1]], field=7, threads=ZZ(2), security=ZZ(80), limits={"dimension": ZZ(9)})
    with pytest.raises(polycert.InputError):
        polycert.rank(GF(7) ** 2)


@pytest.mark.parametrize("is_sparse", [False, True])
def test_integer_matrices_stay_over_the_integers(is_sparse):
    a = matrix(ZZ, [[2, 4, 4], [-6, 6, 12], [10, 4, 16]], sparse=is_sparse)
    form = polycert.hermite(a).result
    assert form == a.hermite_form() and form.base_ring() is ZZ and form.is_sparse() == is_sparse
    report = polycert.smith(a, generators=True)
    assert report.result == a.elementary_divisors() and report.result[0].parent() is ZZ
    assert report.generators.base_ring() is ZZ
    assert polycert.charpoly(a).result.parent() is ZZ["x"]
    with pytest.raises(polycert.InputError, match='quotient="12"'):
        polycert.hermite(a.change_ring(Zmod(12)))


@pytest.mark.parametrize("ring", [ZZ, QQ, GF(7), GF(4, "z")], ids=str)
def test_huge_sparse_matrices_stay_sparse(ring):
    a = matrix(ring, 100_000, 100_000, {(0, 1): ring.gen(), (1, 7): 3})
    square = polycert.product(a, a).result
    assert square.base_ring() is ring and square.dict() == {(0, 7): 3 * ring.gen()}


@pytest.mark.parametrize("base", [QQ, GF(7), GF(9, "a")])
@pytest.mark.parametrize("kind", ["fractions", "laurent", "functions"])
def test_fractions_return_to_their_own_ring(base, kind):
    from sage.rings.function_field.constructor import FunctionField
    from sage.rings.polynomial.laurent_polynomial_ring import LaurentPolynomialRing

    makers = {"fractions": lambda k, t: k[t].fraction_field(), "laurent": LaurentPolynomialRing}
    ring = makers.get(kind, FunctionField)(base, "t")
    t = ring.gen()
    a = matrix(ring, [[t**-2 + base.gen(), t], [0, t**-1 - 1]])
    determinant = polycert.determinant(a).result
    assert determinant.parent() is ring and determinant == a[0, 0] * a[1, 1]
    square = polycert.product(a, a).result
    assert square.base_ring() is ring and square == a * a
    assert polycert.product(a, a, claim=a * a).verdict == "accepted"
    inverse = polycert.inverse(a).result
    assert inverse * a.change_ring(inverse.base_ring()) == 1
    assert polycert.determinant(matrix(ring, [[t]])).result.parent() is ring
    with pytest.raises(polycert.InputError, match="row spaces"):
        polycert.hermite(matrix(ring, [[t]]))


def test_a_polynomial_matrix_gets_its_echelon_form_over_the_fractions():
    x = GF(2)["x"].gen()
    a = matrix([[x + 1, x**2, 1], [1, x, x]])
    assert polycert.echelon(a).result == a.change_ring(x.parent().fraction_field()).rref()
