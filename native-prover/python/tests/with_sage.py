"""SageMath's objects. `make compare` runs this, as it installs SageMath."""

import pickle

import polycert
import pytest
from passagemath_modules import GF, QQ, RR, ZZ, PolynomialRing, Zmod, matrix, vector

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
        (ZZ["x"], "ZZ is not a field"),
        (RR["x"], "not over"),
        (QQ["x, y"], "not over"),
        (QQ["x"]["y"], "not over"),
        (QQ["x"].fraction_field(), "not over"),
        (GF(2)["x"].quotient([1, 0, 1]), "not over"),
        (Zmod(6)["x"], "not prime"),
    ]:
        with pytest.raises(polycert.InputError, match=cause):
            polycert.rank(matrix(ring, [[1]]))
    with pytest.raises(polycert.InputError, match="modulus"):
        polycert.product(*(matrix(field, [[1]]) for field in FIELDS[5:7]))
    assert polycert.hermite(matrix(ZZ["x"], [[2]]), field="QQ").result == matrix(QQ["x"], [[1]])
    assert polycert.inverse([[ZZ(2), QQ(1) / 2], [0, 1]], field=ZZ(7)).result == [[4, 5], [0, 1]]
