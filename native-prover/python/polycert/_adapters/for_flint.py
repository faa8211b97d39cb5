"""python-flint's constant matrices, and its polynomials in lists."""

from __future__ import annotations

from typing import Any

from .._kind import Coefficients, Kind, Ring, Table, foreign, require_rationals, unsupported

FAMILIES = ("nmod", "fmpz_mod", "fq_default", "fmpq", "fmpz")


def _family(value: Any) -> str | None:
    name, _, suffix = type(value).__name__.rpartition("_")
    return name if name in FAMILIES and suffix in ("mat", "poly") else None


def _field_of(value: Any) -> tuple[int, list[int]]:
    """The characteristic, and the modulus of an extension."""
    if _family(value) == "fq_default":
        field = value.context().base_field()
        return int(field.prime()), [int(c) for c in field.modulus().coeffs()]
    return (0 if _family(value) in ("fmpq", "fmpz") else int(value.modulus())), []


class Flint(Kind):
    """FLINT's contexts cannot all be pickled, so they are made anew from numbers."""

    def __init__(self, sample: Any, field: str | None) -> None:
        family = _family(sample)
        if family == "fmpz":
            require_rationals(field)
        self.family, self.is_matrix = "fmpq" if family == "fmpz" else family, hasattr(sample, "nrows")
        self.p, self.modulus = _field_of(sample)
        self.ring = Ring.finite(self.p, self.modulus) if self.p else Ring("QQ")

    def coefficients(self, entry: Any) -> Coefficients:
        if self.is_matrix or isinstance(entry, int):
            numbers = [entry]
        elif _family(entry) and _field_of(entry) == (self.p, self.modulus):
            numbers = entry.coeffs()
        else:
            raise foreign(entry)
        if self.modulus and not isinstance(entry, int):
            return [[int(d) for d in c.to_list()] if len(self.modulus) > 2 else int(c) for c in numbers]
        return [int(c) for c in numbers] if self.p else numbers

    def polynomial(self, coefficients: Coefficients) -> Any:
        import flint

        if self.family == "nmod":
            return flint.nmod_poly(coefficients, self.p)
        if self.family == "fmpq":
            return flint.fmpq_poly(_rationals(coefficients))
        over_base = flint.fmpz_mod_poly_ctx(self.p)
        if self.family == "fmpz_mod":
            return over_base(coefficients)
        field = flint.fq_default_ctx(modulus=over_base(self.modulus))
        return flint.fq_default_poly_ctx(field)([field(c) for c in coefficients])

    def matrix(self, table: Table) -> Any:
        import flint

        if not (self.is_matrix and table.is_constant):
            return super().matrix(table)
        if self.family == "fmpq":
            return flint.fmpq_mat(table.rows, table.cols, _rationals(table.constants()))
        if self.family == "nmod":
            return flint.nmod_mat(table.rows, table.cols, table.constants(), self.p)
        return flint.fmpz_mod_mat(table.rows, table.cols, table.constants(), flint.fmpz_mod_ctx(self.p))


def _rationals(coefficients: Coefficients) -> list[Any]:
    from flint import fmpq

    return [fmpq(*c) if isinstance(c, tuple) else c for c in coefficients]


def of_matrix(value: Any, field: str | None) -> tuple[Kind, Table] | None:
    if not hasattr(value, "nrows"):
        return None
    if _family(value) is None:
        raise unsupported(type(value).__name__)
    kind = Flint(value, field)
    return kind, kind.read(value.nrows(), value.ncols(), value.entries())


def of_entries(entries: list[Any], field: str | None) -> Kind | None:
    polynomials = [entry for entry in entries if _family(entry)]
    return Flint(min(polynomials, key=lambda entry: _family(entry) == "fmpz"), field) if polynomials else None
