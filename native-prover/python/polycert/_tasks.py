"""A function for each task. The prover computes the result, or proves or refutes the `claim` given."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, Literal, TypedDict

from ._errors import InputError
from ._report import Report
from ._run import run

if TYPE_CHECKING:
    from typing_extensions import Unpack

RUN_KEYS = ("prover", "token", "security", "certificate", "threads", "timeout", "limits", "progress")


class Options(TypedDict, total=False):
    """The keywords of every task: how to read objects without a ring of their own, and those of `run`."""

    #: An order, a name, or a library's field.
    field: Any
    #: A text, coefficients, or a library's polynomial.
    modulus: Any
    #: A name, or a library's symbol.
    variable: Any
    entries: Literal["polynomials", "shifts", "octal", "integers"]
    from_: str
    #: Work over the fractions of polynomials, as any such entry implies. Tasks on row spaces refuse it.
    fractions: bool
    prover: str | None
    token: str | None
    security: int | None
    certificate: bool
    threads: int | None
    timeout: float | None
    limits: Mapping[str, int] | None
    progress: Callable[[dict[str, Any]], object] | None


def _settle(task: str, options: Mapping[str, Any], **keys: Any) -> Report:
    for key in options.keys() - Options.__optional_keys__ - {"from", "version"}:
        raise InputError(f"{task} has no key `{key}`; see help(polycert.{task.replace('-', '_')})")
    keys |= {key.rstrip("_"): value for key, value in options.items() if key not in RUN_KEYS}
    return run(keys | {"task": task}, _depth=4, **{key: options[key] for key in RUN_KEYS if key in options})


def singular(A: Any, **options: Unpack[Options]) -> Report:
    """Show that the square matrix A has determinant zero."""
    return _settle("singular", options, A=A)


def nonsingular(A: Any, **options: Unpack[Options]) -> Report:
    """Show that the square matrix A has a nonzero determinant."""
    return _settle("nonsingular", options, A=A)


def rank(A: Any, *, claim: int | None = None, **options: Unpack[Options]) -> Report:
    """Find how many rows of A are independent."""
    return _settle("rank", options, A=A, claim=claim)


def rank_at_least(A: Any, claim: int, **options: Unpack[Options]) -> Report:
    """Show that A has at least the claimed rank."""
    return _settle("rank-at-least", options, A=A, claim=claim)


def rank_at_most(A: Any, claim: int, **options: Unpack[Options]) -> Report:
    """Show that A has at most the claimed rank."""
    return _settle("rank-at-most", options, A=A, claim=claim)


def determinant(A: Any, *, claim: Any = None, **options: Unpack[Options]) -> Report:
    """Find the determinant of the square matrix A."""
    return _settle("determinant", options, A=A, claim=claim)


def solve(A: Any, b: Any, *, claim: Any = None, **options: Unpack[Options]) -> Report:
    """Find v and a denominator with A·v = denominator·b."""
    return _settle("solve", options, A=A, b=b, claim=claim)


def product(A: Any, B: Any, *, claim: Any = None, **options: Unpack[Options]) -> Report:
    """Multiply A by B."""
    return _settle("product", options, A=A, B=B, claim=claim)


def inverse(A: Any, *, claim: Any = None, **options: Unpack[Options]) -> Report:
    """Find the inverse of A, which must be a polynomial matrix unless `fractions` are allowed."""
    return _settle("inverse", options, A=A, claim=claim)


def coprime(A: Any, **options: Unpack[Options]) -> Report:
    """Show that the polynomials in the single row A have no common factor."""
    return _settle("coprime", options, A=A)


def member(
    A: Any,
    v: Any,
    *,
    method: Literal["reduced", "full-rank", "toeplitz"] | None = None,
    rank: int | None = None,
    quotient: Any = None,
    **options: Unpack[Options],
) -> Report:
    """Show that the row v is a polynomial combination of the rows of A."""
    return _settle("member", options, A=A, v=v, method=method, rank=rank, quotient=quotient)


def subset(
    A: Any, B: Any, *, rank: int | None = None, quotient: Any = None, **options: Unpack[Options]
) -> Report:
    """Show that every row of A is a polynomial combination of the rows of B."""
    return _settle("subset", options, A=A, B=B, rank=rank, quotient=quotient)


def same_row_space(
    A: Any, B: Any, *, rank: int | None = None, quotient: Any = None, **options: Unpack[Options]
) -> Report:
    """Show that the rows of A and the rows of B generate the same module."""
    return _settle("same-row-space", options, A=A, B=B, rank=rank, quotient=quotient)


def row_basis(A: Any, *, claim: Any = None, transform: bool = False, **options: Unpack[Options]) -> Report:
    """Find independent rows that generate the same module as the rows of A."""
    return _settle("row-basis", options, A=A, claim=claim, transform=transform)


def saturation(A: Any, *, claim: Any = None, **options: Unpack[Options]) -> Report:
    """Find a basis of all polynomial rows that are rational combinations of the rows of A."""
    return _settle("saturation", options, A=A, claim=claim)


def kernel(
    A: Any,
    *,
    claim: Any = None,
    side: Literal["left", "right"] | None = None,
    quotient: Any = None,
    **options: Unpack[Options],
) -> Report:
    """Find a basis of all polynomial rows p with p·A = 0, or of the columns with A·p = 0."""
    return _settle("kernel", options, A=A, claim=claim, side=side, quotient=quotient)


def hermite(
    A: Any,
    *,
    claim: Any = None,
    echelon: Literal["upper", "lower"] | None = None,
    transform: bool = False,
    quotient: Any = None,
    **options: Unpack[Options],
) -> Report:
    """Find the Hermite form, the unique echelon basis of the rows of A."""
    return _settle(
        "hermite", options, A=A, claim=claim, echelon=echelon, transform=transform, quotient=quotient
    )


def popov(
    A: Any,
    *,
    claim: Any = None,
    shift: Sequence[int] | None = None,
    transform: bool = False,
    quotient: Any = None,
    **options: Unpack[Options],
) -> Report:
    """Find the Popov form, the unique basis of least degrees for the rows of A."""
    return _settle("popov", options, A=A, claim=claim, shift=shift, transform=transform, quotient=quotient)


def saturated(A: Any, **options: Unpack[Options]) -> Report:
    """Show that every polynomial row in the rational row space of A is already in its row space."""
    return _settle("saturated", options, A=A)


def completable(A: Any, **options: Unpack[Options]) -> Report:
    """Show that adding rows to A can give a square matrix with a polynomial inverse."""
    return _settle("completable", options, A=A)


def smith(
    A: Any,
    *,
    claim: Any = None,
    transform: bool = False,
    generators: bool = False,
    quotient: Any = None,
    **options: Unpack[Options],
) -> Report:
    """Find the invariant factors of A, the diagonal of its Smith form.

    Over ZZ the report has the `group` Z^n modulo the rows, and with `generators` those of its torsion.
    With fractions it is the Smith-McMillan form, and the report has its `poles` and `zeros`.
    """
    return _settle(
        "smith", options, A=A, claim=claim, transform=transform, generators=generators, quotient=quotient
    )


def approximant(
    A: Any, order: int, *, claim: Any = None, shift: Sequence[int] | None = None, **options: Unpack[Options]
) -> Report:
    """Find a minimal basis of the rows p with p·A = 0 modulo x^order."""
    return _settle("approximant", options, A=A, claim=claim, order=order, shift=shift)


def remainder(A: Any, B: Any, *, claim: Any = None, **options: Unpack[Options]) -> Report:
    """Find the remainder of A on division by the column-reduced matrix B."""
    return _settle("remainder", options, A=A, B=B, claim=claim)


def charpoly(A: Any, *, claim: Any = None, **options: Unpack[Options]) -> Report:
    """Find the characteristic polynomial det(xI − A) of the constant matrix A."""
    return _settle("charpoly", options, A=A, claim=claim)


def minpoly(A: Any, *, claim: Any = None, **options: Unpack[Options]) -> Report:
    """Find the minimal polynomial of the constant matrix A."""
    return _settle("minpoly", options, A=A, claim=claim)


def frobenius(A: Any, *, claim: Any = None, **options: Unpack[Options]) -> Report:
    """Find the polynomials of the Frobenius form of the constant matrix A."""
    return _settle("frobenius", options, A=A, claim=claim)


def relations(
    A: Any, B: Any, *, claim: Any = None, shift: Sequence[int] | None = None, **options: Unpack[Options]
) -> Report:
    """Find the Popov basis of the rows p with p·A = 0 modulo the rows of the column-reduced matrix B."""
    return _settle("relations", options, A=A, B=B, claim=claim, shift=shift)


def completion(A: Any, *, claim: Any = None, **options: Unpack[Options]) -> Report:
    """Find rows that complete A to a square matrix with a polynomial inverse."""
    return _settle("completion", options, A=A, claim=claim)


def echelon(A: Any, *, claim: Any = None, **options: Unpack[Options]) -> Report:
    """Find the reduced row echelon form of A, whose entries may be fractions."""
    return _settle("echelon", options, A=A, claim=claim)


def series(
    A: Any, b: Any, *, start: int = 0, order: int | None = None, claim: Any = None, **options: Unpack[Options]
) -> Report:
    """Find `order` terms of the power series A⁻¹·b from x^start on, divided by x^start."""
    return _settle("series", options, A=A, b=b, start=start, order=order, claim=claim)
