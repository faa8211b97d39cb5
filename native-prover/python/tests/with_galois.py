"""galois's objects. `make compare` runs this, as it installs galois."""

import pickle
from functools import partial

import galois
import polycert
import pytest
from rings import check, random_rows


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


def test_random_fields_alone_and_mixed():
    orders = [2, 3, 4, 7, 8, 9, 16]
    fields = [galois.GF(order, compile="python-calculate") for order in orders]
    fields.append(galois.GF(16, irreducible_poly="x^4 + x^3 + 1", compile="python-calculate"))

    def case(rng):
        field = rng.choice(fields)
        other = rng.choice([field, rng.choice(fields)])
        rows = random_rows(rng, partial(rng.randrange, field.order))
        a, b = field(rows), other.Identity(len(rows))
        given = rng.choice([a, list(a)])
        return partial(polycert.product, given, b), a, other is field

    check(case)


def test_an_element_is_no_plain_number():
    field = galois.GF(16, compile="python-calculate")
    for matrix in ([[[field(2)]]], [["x", field(2)]]):
        with pytest.raises(polycert.InputError, match="no plain number"):
            polycert.rank(matrix, field=16)
    assert polycert.determinant([[field(2)]], field=field).result == galois.Poly([2], field=field)


def test_a_plain_integer_beside_an_extension_field_is_refused():
    with pytest.raises(polycert.InputError, match="several elements"):
        polycert.determinant(galois.GF(16)([[1]]), claim=3)
