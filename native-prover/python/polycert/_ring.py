"""The rings that objects lie in, and the one place that accepts or refuses them."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, NamedTuple

from . import _native
from ._errors import InputError


class Ring(NamedTuple):
    """K[x] as an object describes it. It need not be a field, and what the object leaves open is None."""

    characteristic: int | None = None
    #: Of GF(p^k), constant first.
    modulus: tuple[int, ...] = ()
    generator: str | None = None
    #: A name, or SymPy's symbol with its assumptions.
    variable: Any = None
    is_integral: bool = False

    @classmethod
    def finite(cls, characteristic: Any, modulus: Iterable[Any], generator: str | None = None) -> Ring:
        """A modulus of degree 1 gives no extension."""
        coefficients = tuple(map(int, modulus))
        if len(coefficients) <= 2:
            return cls(int(characteristic))
        return cls(int(characteristic), coefficients, generator)

    @classmethod
    def named(cls, field: str, modulus: str | None) -> Ring:
        """The field that a problem file calls so."""
        characteristic, coefficients, generator, is_integral = _native.describe_field(field, modulus)
        return cls.finite(characteristic, coefficients, generator)._replace(is_integral=is_integral)

    @property
    def field(self) -> str:
        """As a problem file spells it."""
        if self.modulus:
            return f"{self.characteristic}^{len(self.modulus) - 1}"
        return str(self.characteristic or ("ZZ" if self.is_integral else "QQ"))

    @property
    def modulus_text(self) -> str | None:
        return str(list(self.modulus)) if self.modulus else None

    def __str__(self) -> str:
        if not self.characteristic:
            return self.field
        return f"GF({self.field})" + (f" with the modulus {self.modulus_text}" if self.modulus else "")


RATIONALS = Ring(0)
INTEGERS = Ring(0, is_integral=True)


def unsupported(ring: object) -> InputError:
    return InputError(f"polycert works over ZZ, QQ and finite fields, in one variable, and not over {ring}")


def agree(rings: Iterable[Ring]) -> Ring:
    """The one ring that all describe. It is a field, or else the integers."""
    agreed = Ring()
    for ring in dict.fromkeys(rings):
        _refuse_residues(ring)
        agreed = _with_field(agreed, ring)._replace(variable=_one_variable(agreed.variable, ring.variable))
    return agreed


def agree_on_entries(rings: Iterable[Ring]) -> Ring:
    """The same for the entries of one matrix, of which some may lie in the integers or the prime field."""
    distinct = list(dict.fromkeys(rings))
    widest = max(distinct, key=lambda ring: (bool(ring.modulus), bool(ring.characteristic)))

    def lies_below(ring: Ring) -> bool:
        is_prime_field = ring.characteristic == widest.characteristic and not ring.modulus
        return bool(widest.characteristic) and ring.is_integral or bool(widest.modulus) and is_prime_field

    return agree(Ring(variable=ring.variable) if lies_below(ring) else ring for ring in distinct)


def _refuse_residues(ring: Ring) -> None:
    """Z/4 has the order of GF(4), and must not pass for it."""
    if ring.characteristic:
        _native.describe_field(f"Z/{ring.characteristic}", None)


def _with_field(agreed: Ring, ring: Ring) -> Ring:
    if ring.characteristic is None:
        return agreed
    if agreed.characteristic is None:
        return ring
    if (agreed.characteristic, agreed.modulus) != (ring.characteristic, ring.modulus):
        raise InputError(f"one part of the problem is over {agreed}, and another ring is {ring}")
    if agreed.generator and ring.generator and agreed.generator != ring.generator:
        raise InputError(f"here are two fields, with the generators {agreed.generator} and {ring.generator}")
    return agreed._replace(
        generator=agreed.generator or ring.generator, is_integral=agreed.is_integral and ring.is_integral
    )


def _one_variable(first: Any, second: Any) -> Any:
    if first is None or second is None:
        return second if first is None else first
    if str(first) != str(second):
        raise InputError(f"there can be only one variable, but here are {first} and {second}")
    if isinstance(first, str) or isinstance(second, str):
        return second if isinstance(first, str) else first
    if first != second:
        raise InputError(f"there can be only one variable, but two symbols are called {first}")
    return first
