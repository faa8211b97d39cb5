"""Each library's objects come back as the same kind, over the same ring, with the right value."""

import pickle
from fractions import Fraction

import flint
import numpy
import polycert
import pytest
import sympy
from sympy import GF, QQ, ZZ, Matrix, Poly, Rational
from sympy.polys.matrices import DomainMatrix

s, t = sympy.symbols("s t")
A = Matrix([[s**2 + Rational(1, 2), s], [3, (s - 1) * (s + 2)]])


def test_a_sympy_matrix_is_over_the_rationals():
    assert polycert.determinant(A).result == sympy.expand(A.det())
    report = polycert.hermite(A.as_immutable(), transform=True)
    assert (
        isinstance(report.result, sympy.ImmutableMatrix) and (report.transform * A).expand() == report.result
    )
    v, denominator = polycert.solve(A, sympy.eye(2)).result
    assert (A * v - denominator * sympy.eye(2)).expand().is_zero_matrix
    assert polycert.solve(A, sympy.eye(2), claim=(v, denominator)).verdict == "accepted"
    assert polycert.solve(A, sympy.eye(2), claim=(v, denominator + 1)).verdict == "refuted"
    assert polycert.kernel(A).result.shape == (0, 2)
    assert polycert.determinant(A, field=7).result == s**4 + s**3 + 2 * s**2 + s + 6
    assert polycert.smith(A, claim=[1, A.det()]).verdict == "accepted"
    assert polycert.charpoly(Matrix([[1, 2], [3, 4]])).result == sympy.sympify("x**2 - 5*x - 2")


def test_a_symbol_keeps_its_name_and_assumptions():
    odd = sympy.Symbol(r"\lambda'", positive=True)
    assert polycert.determinant(Matrix([[odd, 1], [1, odd]])).result == odd**2 - 1


@pytest.mark.parametrize("domain", [QQ[s], GF(7)[s]])
def test_a_domain_matrix_keeps_its_domain(domain):
    a = DomainMatrix.from_Matrix(2 * A).convert_to(domain)
    assert polycert.determinant(a).result == a.det()
    assert polycert.product(a, a).result == a * a
    assert pickle.loads(pickle.dumps(polycert.product(a, a))).result.domain == domain


def test_constant_and_integer_domains_and_polys():
    a = DomainMatrix.from_Matrix(Matrix([[1, 2], [3, 4]]))
    assert a.domain == ZZ and polycert.inverse(a, field="QQ").result == a.to_field().inv()
    rows = [[Poly(s + 1, s, modulus=5), 2], [1, Poly(s, s, modulus=5)]]
    assert polycert.determinant(rows).result == Poly(s**2 + s - 2, s, modulus=5)


def test_flint_matrices_and_polynomials():
    for a in [flint.nmod_mat([[1, 2], [3, 5]], 7), flint.fmpq_mat([[1, flint.fmpq(2, 3)], [3, 4]])]:
        assert polycert.charpoly(a).result == a.charpoly() and polycert.inverse(a).result == a.inv()
    large = flint.fmpz_mod_poly_ctx(2**127 - 1)
    field = flint.fq_default_ctx(modulus=flint.fmpz_mod_poly_ctx(2)([1, 0, 0, 1, 1]))
    for f in [
        flint.nmod_poly([1, 2, 3], 2**64 - 59),
        flint.fmpq_poly([1, -2, 3], 10**30),
        large([-1, 5]),
        flint.fq_default_poly_ctx(field)([field.gen() ** 3, field.gen()]),
    ]:
        report = pickle.loads(pickle.dumps(polycert.determinant([[f, 1], [f * f * f, f]])))
        assert report.result == f * f - f * f * f


def test_numpy_arrays():
    constant, pencil = numpy.array([[1, 2], [3, 4]]), numpy.array([[[1, 1], [2, 0]], [[3, 0], [4, 1]]])
    assert polycert.inverse(constant, field=7).result.tolist() == [[5, 1], [5, 3]]
    assert polycert.inverse(constant, field="QQ").result[1, 0] == Fraction(3, 2)
    assert polycert.determinant(pencil, field=7).result.tolist() == [5, 5, 1]
    assert polycert.hermite(pencil, field=7).result.shape == (2, 2, 3)
    assert polycert.kernel(constant, field=7).result.shape == (0, 2)
    shifts = polycert.product(numpy.array([[2, -1]]), numpy.array([[1], [0]]), field=2, entries="shifts")
    assert shifts.result.tolist() == [[[0, 0, 0, 1]]]
    boxed = numpy.empty((1, 1), dtype=object)
    boxed[0, 0] = flint.nmod_poly([0, 2], 7)
    assert polycert.hermite(boxed).result[0, 0] == flint.nmod_poly([0, 1], 7)


def test_lists_and_text():
    assert polycert.determinant([[[1, 1], 2], [Fraction(1, 3), [0, 1]]], field="QQ").result == [
        Fraction(-2, 3),
        1,
        1,
    ]
    assert polycert.hermite([["2*t", 1]], field=7).result == [["t", "4"]]
    assert polycert.hermite("matrix(GF(7)['t'], [[2*t, 1]])").result == "[t  4]"
    assert polycert.determinant([[[[0, 1]], 0], [0, [[0, 1]]]], field=4).result == [[1, 1]]
    assert polycert.frobenius([[2, 0], [0, 2]], field=5).result == [[3, 1], [3, 1]]
    assert polycert.rank([[0]], field=2).result == 0 and polycert.coprime([["x", 1]], field=2).result is None
    assert polycert.kernel([[[1, 1]]], field=2, quotient="x^3 - 1").result == [[[1, 1, 1]]]


def test_the_variable_comes_from_any_input():
    constant = Matrix([[1, 2], [3, 4]])
    assert polycert.solve(constant, Matrix([s, 1])).result.v.free_symbols == {s}
    assert polycert.product(constant, "[[t], [0]]").result == Matrix([t, 3 * t])
    real = sympy.Symbol("r", real=True)
    assert polycert.charpoly(Matrix([[2]]), variable=real).result == real - 2


def test_fields_rows_and_whole_floats():
    gf9 = flint.fq_default_ctx(3, 2, "w")
    assert (
        polycert.rank([[7]], field=GF(7)).result
        == polycert.rank([[3]], field=flint.fmpz_mod_ctx(3)).result
        == 0
    )
    assert polycert.determinant([[[[0, 1]]]], field=gf9, claim="w").verdict == "accepted"
    assert polycert.product([A.row(0), A.row(1)], sympy.eye(2)).result == A.expand()
    assert polycert.determinant(2.0 * numpy.eye(2), field="QQ").result.tolist() == [4]
    assert polycert.determinant(Matrix([[2.0 * s]])).result == 2 * s
    assert polycert.determinant(Matrix([[s + 3]]), field=4).result == s + 1


@pytest.mark.parametrize(
    ("task", "matrix", "options", "note"),
    [
        (polycert.rank, [[5]], {"field": 8}, 'entries="integers"'),
        (polycert.rank, numpy.array([[3, -1]]), {"field": 2}, 'entries="shifts"'),
        (polycert.rank, flint.fmpz_mat([[2]]), {"field": "QQ"}, "over the integers"),
        (polycert.smith, Matrix([[6, 4], [0, 10]]), {}, "over ZZ"),
    ],
)
def test_objects_get_the_notes_that_text_gets(task, matrix, options, note):
    with pytest.warns(polycert.NoteWarning, match=note):
        task(matrix, **options)


@pytest.mark.parametrize(
    ("matrix", "options", "cause"),
    [
        (Matrix([[s + 0.5]]), {}, "float"),
        (Matrix([[s + t]]), {}, "one symbol"),
        (Matrix([[sympy.sqrt(s)]]), {}, "not a polynomial"),
        (Matrix([[sympy.sqrt(2)]]), {}, "not a polynomial"),
        (Matrix([[Rational(1, 7)]]), {"field": 7}, "denominator is zero"),
        (Matrix([[s]]), {"claim": t}, "one variable"),
        (DomainMatrix.from_Matrix(Matrix([[s * t]])), {}, "one variable"),
        (numpy.array([[1.5]]), {"field": 7}, "float"),
        ([[1.5, "x"]], {"field": "QQ"}, "float"),
        ([[1]], {}, "field is not given"),
        ([[1, 2], [3]], {"field": 7}, "one length"),
        (flint.nmod_mat([[1]], 7), {"field": 5}, r"over GF\(7\)"),
        (flint.nmod_mat([[1]], 6), {}, "not prime"),
        (flint.fmpq_mat([[1]]), {"field": 7}, "over QQ"),
        (flint.arb_mat([[1]]), {}, "not over arb_mat"),
        ([[flint.nmod_poly([1], 7), flint.nmod_poly([1], 5)]] * 2, {}, "another ring"),
        (flint.nmod_mat([[2]], 4), {"field": 4}, "Z/4"),
        ([[flint.nmod(2, 9)]], {}, "Z/9"),
        ([[[flint.nmod(2, 5)]]], {"field": 7}, "another ring"),
        ([["x", flint.nmod(2, 5)]], {"field": 7}, "another ring"),
        ([[1]], {"field": GF(4)}, "Z/4"),
        (flint.fmpq_mat([[flint.fmpq(1, 2)]]), {"field": ZZ}, "fraction"),
        (numpy.array([[2.0**53]]), {"field": 7}, "rounded"),
        (numpy.array([[2**24]], dtype="float32"), {"field": 7}, "rounded"),
        ([[float("nan")]], {"field": 7}, "not a number"),
        (sympy.MatrixSymbol("M", 1, 1), {}, "as_explicit"),
        (Matrix([[sympy.Symbol("q", commutative=False)]]), {}, "commutes"),
        (Matrix([[s]]), {"claim": sympy.Symbol("s", positive=True)}, "two symbols"),
        (Matrix([[s]]), {"variable": "t"}, "one variable"),
        ([Matrix([1, 2]), Matrix([3, 4])], {}, "only rows"),
        (Matrix([[2]]), {"field": 2, "entries": "shifts"}, "does not apply"),
        ([[1]], {"field": 7, "from_": "sage"}, "no text"),
        ([[1]], {"field": 7, "token": "secret"}, "for a server"),
        ([[1]], {"field": 7, "prover": "ws://127.0.0.1:9", "threads": 2}, "local prover"),
        ([[1]], {"field": 7, "certificate": "c.pcert"}, "True or False"),
        ([[1]], {"field": 7, "task": "rank"}, "no key `task`"),
        ([[1]], {"field": 7, "securty": 80}, "no key `securty`"),
    ],
)
def test_what_is_doubtful_is_refused(matrix, options, cause):
    with pytest.raises(polycert.InputError, match=cause):
        polycert.determinant(matrix, **options)


def test_an_object_in_another_variable_than_a_text_gets_a_note():
    import sympy

    with pytest.warns(polycert.NoteWarning, match="`u`"):
        polycert.product([["s"]], sympy.Matrix([[sympy.Symbol("u")]]))


@pytest.mark.filterwarnings("ignore::polycert.NoteWarning")
@pytest.mark.parametrize("field", [2, 65521, 2**64 - 59, 2**127 - 1, "3^2", "QQ"])
@pytest.mark.parametrize("dtype", ["?", "u1", "i1", ">i2", "u4", "i8", "u8"])
def test_an_array_of_integers_means_what_its_lists_do(field, dtype):
    import numpy

    noise = numpy.random.default_rng(1).bytes(8 * 30)
    a = numpy.frombuffer(noise, "u1" if dtype == "?" else dtype)[:30].reshape(5, 6).T
    a = a > 127 if dtype == "?" else a
    b = numpy.eye(5, dtype=int)
    packed, plain = (polycert.product(*inputs, field=field) for inputs in [(a, b), (a.tolist(), b.tolist())])
    assert packed.notes == plain.notes
    assert polycert.product(a.tolist(), b.tolist(), field=field, claim=packed.result)
    assert polycert.product(a, b, field=field, claim=plain.result)
