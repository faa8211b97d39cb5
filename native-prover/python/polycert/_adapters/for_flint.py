"""python-flint's constant matrices, and its polynomials and residues in lists."""

from __future__ import annotations

from typing import Any

from .._errors import InputError
from .._kind import Arrays, Coefficients, Kind, Table
from .._numbers import exact, library
from .._ring import INTEGERS, RATIONALS, Ring, agree_on_entries, unsupported

FAMILIES = ("nmod", "fmpz_mod", "fq_default", "fmpq", "fmpz")
RESIDUES = ("nmod", "fmpz_mod")


def _family(value: Any) -> str | None:
    """That of a matrix, a polynomial or a residue. Bare integers and fractions are plain numbers."""
    whole = type(value).__name__
    name, _, suffix = whole.rpartition("_")
    if library(value) != "flint":
        return None
    if whole in RESIDUES:
        return whole
    return name if name in FAMILIES and suffix in ("mat", "poly") else None


def _ring_of(value: Any) -> Ring:
    family = _family(value)
    if family == "fq_default":
        return _finite_field(value.context().base_field())
    if family in ("fmpq", "fmpz"):
        return RATIONALS if family == "fmpq" else INTEGERS
    # A bare `fmpz_mod` does not tell its modulus.
    return Ring(int(value.modulus()) if hasattr(value, "modulus") else int(value * 0 - 1) + 1)


def _finite_field(context: Any) -> Ring:
    return Ring.finite(context.prime(), context.modulus().coeffs(), str(context.gen()))


class Flint(Kind):
    """FLINT's contexts cannot all be pickled, so they are made anew from what defines them."""

    title = "python-flint"

    def __init__(self, sample: Any, ring: Ring) -> None:
        family = _family(sample)
        self.ring = ring
        self.family = "fmpq" if family == "fmpz" else family
        self.is_matrix = hasattr(sample, "nrows")
        if family == "fq_default":
            field = sample.context().base_field()
            self.modulus = [int(c) for c in field.modulus().coeffs()]
            self.implementation = field.fq_type.name
            self.generator = repr(field).split("'")[1]

    def coefficients(self, entry: Any) -> Coefficients:
        if self.is_matrix:
            return [int(entry) if self.ring.characteristic else entry]
        family = _family(entry)
        if family is None or hasattr(entry, "nrows"):
            return [exact(entry)]
        numbers = entry.coeffs() if hasattr(entry, "coeffs") else [entry]
        if family == "fq_default" and self.ring.modulus:
            return [[int(digit) for digit in c.to_list()] for c in numbers]
        return numbers if family == "fmpq" else [int(c) for c in numbers]

    def polynomial(self, coefficients: Coefficients) -> Any:
        import flint

        p = self.ring.characteristic
        if self.family == "nmod":
            return flint.nmod_poly(coefficients, p)
        if self.ring.is_integral:
            return flint.fmpz_poly(coefficients)
        if self.family == "fmpq":
            return flint.fmpq_poly(_rationals(coefficients))
        over_base = flint.fmpz_mod_poly_ctx(p)
        if self.family == "fmpz_mod":
            return over_base(coefficients)
        field = flint.fq_default_ctx(
            modulus=over_base(self.modulus), var=self.generator, fq_type=self.implementation
        )
        return flint.fq_default_poly_ctx(field)([field(c) for c in coefficients])

    def integer(self, number: int) -> Any:
        import flint

        return flint.fmpz(number) if self.is_matrix else super().integer(number)

    def matrix(self, table: Table) -> Any:
        import flint

        p = self.ring.characteristic
        if not (self.is_matrix and table.is_constant):
            return super().matrix(table)
        if self.ring.is_integral:
            return flint.fmpz_mat(table.rows, table.cols, table.constants())
        if self.family == "fmpq":
            return flint.fmpq_mat(table.rows, table.cols, _rationals(table.constants()))
        if self.family == "nmod":
            return flint.nmod_mat(table.rows, table.cols, table.constants(), p)
        return flint.fmpz_mod_mat(table.rows, table.cols, table.constants(), flint.fmpz_mod_ctx(p))


def _rationals(coefficients: Coefficients) -> list[Any]:
    from flint import fmpq

    return [fmpq(*c) if isinstance(c, tuple) else c for c in coefficients]


def of_matrix(value: Any) -> Arrays | None:
    if not hasattr(value, "nrows"):
        return None
    if _family(value) is None:
        raise unsupported(type(value).__name__)
    kind = Flint(value, _ring_of(value))
    return Arrays(kind, kind.read(value.nrows(), value.ncols(), value.entries()))


def of_entries(entries: list[Any]) -> Kind | None:
    if any(type(entry).__name__ == "fq_default" for entry in entries):
        raise InputError("an `fq_default` does not tell its field; make each entry an `fq_default_poly`")
    samples = {_ring_of(entry): entry for entry in entries if _family(entry)}
    if not samples:
        return None
    ring = agree_on_entries(samples)
    return Flint(samples[ring], ring)


def of_field(value: Any) -> Ring | None:
    name = type(value).__name__
    if name in ("fq_default_ctx", "fq_default_poly_ctx"):
        return _finite_field(value.base_field() if "poly" in name else value)
    return Ring(int(value.modulus())) if name in ("fmpz_mod_ctx", "fmpz_mod_poly_ctx") else None
