"""Matrices over ZZ, and sparse ones."""

import pickle
from fractions import Fraction

import flint
import numpy
import polycert
import pytest
import scipy.sparse
from sympy import GF, ZZ, Matrix, SparseMatrix, Symbol
from sympy.polys.matrices import DomainMatrix

ROWS = [[2, 4, 4], [-6, 6, 12], [10, 4, 16]]
SIDE = 100_000


def test_integer_objects_come_back_over_the_integers():
    a = flint.fmpz_mat(ROWS)
    report = polycert.hermite(a, transform=True)
    assert isinstance(report.result, flint.fmpz_mat) and report.transform * a == report.result == a.hnf()
    assert isinstance(polycert.determinant(a).result, flint.fmpz)
    assert polycert.charpoly(a).result == a.charpoly()
    v, denominator = polycert.solve(a, [1, 0, 0]).result
    assert a * v == flint.fmpz_mat([[denominator], [0], [0]])
    domain = DomainMatrix.from_list(ROWS, ZZ)
    assert polycert.hermite(domain).result.domain == ZZ
    assert polycert.smith(domain).result == polycert.smith(ROWS, field=ZZ).result == [2, 2, 156]


def test_a_sympy_matrix_is_over_the_integers_only_on_request():
    with pytest.warns(polycert.NoteWarning, match='field="ZZ"'):
        assert polycert.smith(Matrix(ROWS)).result == [1, 1, 1]
    assert polycert.smith(Matrix(ROWS), field="ZZ").result == [2, 2, 156]
    with pytest.raises(polycert.InputError, match='fraction.*field="QQ"'):
        polycert.smith([[Fraction(1, 2)]], field="ZZ")


def test_residues_point_to_the_quotient():
    with pytest.raises(polycert.InputError, match='quotient="12"'):
        polycert.hermite(flint.nmod_mat([[8]], 12))
    assert polycert.hermite(flint.fmpz_mat([[8]]), quotient=12).result == flint.fmpz_mat([[4]])


def test_generators_and_their_coordinates():
    a = numpy.array(ROWS)
    report = pickle.loads(pickle.dumps(polycert.smith(a, field="ZZ", generators=True)))
    assert report.group == "(Z/2)^2 x Z/156" and report.group in report._repr_html_()
    assert not (a @ report.coordinates % report.result).any()
    assert (report.generators @ report.coordinates % report.result == numpy.eye(3)).all()


@pytest.mark.parametrize(
    "container", [scipy.sparse.csr_matrix, scipy.sparse.coo_array, scipy.sparse.csc_array]
)
@pytest.mark.parametrize("dtype", [numpy.int8, float])
def test_scipy_matrices_stay_sparse(container, dtype):
    a = container(([2, 1, 2], ([0, 1, 1], [1, 7, 7])), shape=(SIDE, SIDE), dtype=dtype)
    square = polycert.product(a, a, field="ZZ").result
    assert type(square) is container and square.shape == a.shape and (square != a @ a).nnz == 0
    assert polycert.rank(a, field=3).result == 1
    with pytest.raises(polycert.LimitError, match="side"):
        polycert.rank(a, field=3, limits={"side": SIDE - 1})


def test_what_scipy_cannot_hold_is_refused_or_comes_as_an_array():
    with pytest.raises(polycert.InputError, match="rounded"):
        polycert.rank(scipy.sparse.csr_array([[0.5]]), field="QQ")
    a = scipy.sparse.csr_array([[2, 0], [0, 1]])
    assert polycert.inverse(a, field="QQ").result[0, 0] == Fraction(1, 2)
    v, denominator = polycert.solve(a, scipy.sparse.csr_array([[1], [0]]), field="ZZ").result
    assert (v.toarray().tolist(), denominator) == ([[1], [0]], 2)
    assert polycert.rank(scipy.sparse.csr_array((3, 4)), field=2).result == 0


def test_sympy_matrices_stay_sparse():
    a = SparseMatrix(SIDE, SIDE, {(0, 1): 2, (1, 7): 3})
    square = polycert.product(a, a).result
    assert isinstance(square, SparseMatrix) and square.todok() == {(0, 7): 6}
    field = GF(7)
    b = DomainMatrix({0: {1: field(2)}, 1: {7: field(3)}}, (SIDE, SIDE), field)
    assert polycert.product(b, b).result == b * b
    x = Symbol("x")
    assert polycert.determinant(SparseMatrix(2, 2, {(0, 1): x, (1, 0): x})).result == -(x**2)


def test_many_factors_are_shown_with_their_multiplicities():
    a = scipy.sparse.diags_array([1] * (SIDE - 2) + [2, 2], dtype=int)
    report = polycert.smith(a, field="ZZ")
    assert len(report.result) == SIDE
    for shown in (repr(report), report._repr_html_()):
        assert f"[1 ({SIDE - 2} times), 2 (2 times)]" in shown and "(Z/2)^2" in shown
