"""galois's objects. `make compare` runs this, as it installs galois."""

import pickle

import galois
import polycert
import pytest


@pytest.mark.parametrize(
    ("order", "modulus"), [(7, None), (2**8, "x^8 + x^4 + x^3 + x + 1"), (9, "x^2 + 1"), (2**4, None)]
)
def test_results_lie_in_the_same_field(order, modulus):
    field = galois.GF(order, irreducible_poly=modulus, compile="python-calculate")
    a = field.Random((3, 3), seed=1)
    square = pickle.loads(pickle.dumps(polycert.product(a, a))).result
    assert type(square) is field and (square == a @ a).all()
    assert polycert.charpoly(a).result == a.characteristic_poly()
    f, g = (galois.Poly.Random(3, seed=seed, field=field) for seed in (1, 2))
    assert polycert.determinant([[f, g], [field(1), f]]).result == f * f - g


def test_two_fields_are_refused():
    with pytest.raises(polycert.InputError, match="another ring"):
        polycert.rank([[galois.Poly([1, 1]), galois.Poly([1, 1], field=galois.GF(3))]])
