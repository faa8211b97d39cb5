import polycert
import pytest
from sympy import Matrix, Rational, cancel, eye, sin, symbols

s = symbols("s")
TRANSFER = Matrix([[1 / (s + 1), 1 / (2 * s)], [0, (s - 2) / (s + 1) ** 2]])


def test_rational_expressions_go_in_and_come_back():
    assert cancel(polycert.determinant(TRANSFER).result - TRANSFER.det()) == 0
    assert (polycert.inverse(TRANSFER).result * TRANSFER).applyfunc(cancel) == eye(2)
    assert polycert.inverse(TRANSFER, claim=TRANSFER.inv()).verdict == "accepted"
    assert polycert.determinant(TRANSFER, claim=1 / s).verdict == "refuted"
    assert polycert.determinant(Matrix([[s**-1 + 8]]), field=7).result == (s + 1) / s


def test_a_smith_mcmillan_form_names_its_poles_and_zeros():
    report = polycert.smith(Matrix([[1 / (s + 1), 0], [0, (s - 2) / (s + 1)]]))
    assert report.result == [1 / (s + 1), (s - 2) / (s + 1)]
    assert (report.poles, report.zeros) == ("(s + 1)^2", "s - 2")
    assert "poles: (s + 1)^2" in repr(report)


def test_the_option_allows_an_inverse_with_fractions():
    assert polycert.inverse(Matrix([[s]])).verdict == "refuted"
    assert polycert.inverse(Matrix([[s]]), fractions=True).result == Matrix([[1 / s]])
    assert polycert.inverse([[[0, 2]]], field=7, fractions=True).result == [[([4], [0, 1])]]


def test_the_new_tasks():
    assert polycert.echelon(Matrix([[2, 1], [4, 2]])).result == Matrix([[1, Rational(1, 2)]])
    assert polycert.echelon("[[x, 1]]", field=2).result == "[1  (1)/(x)]"
    assert polycert.series(Matrix([[1 - s - s**2]]), [[1]], start=10, order=2).result == Matrix(
        [[89 + 144 * s]]
    )
    assert polycert.series([[[1, -2]]], [[1]], start=10**18, field=65521).result == [
        [[pow(2, 10**18, 65521)]]
    ]


def test_what_is_no_quotient_or_takes_none_is_refused():
    with pytest.raises(polycert.InputError, match="nor a quotient"):
        polycert.rank(Matrix([[1 / sin(s)]]))
    with pytest.raises(polycert.InputError, match=r"multiply it by s \+ 1"):
        polycert.hermite(Matrix([[1 / (s + 1)]]))
    with pytest.raises(polycert.InputError, match="zero"):
        polycert.rank(Matrix([[1 / (7 * s)]]), field=7)
