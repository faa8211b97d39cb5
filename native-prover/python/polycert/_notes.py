"""Notes on an object that is valid, but may not mean what it is read as. A text gets the same."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import chain

from ._integers import Integers
from ._kind import Arrays
from ._ring import Ring

# Their results over QQ are not those over the integers.
TASKS_THAT_DIVIDE = {
    *("hermite", "popov", "smith", "row-basis", "kernel", "saturation", "saturated", "inverse", "coprime"),
    *("member", "subset", "same-row-space", "completable", "completion"),
}


def notes_on(arrays: Arrays, ring: Ring) -> Iterator[str]:
    """`ring` is the problem's."""
    own, p = arrays.kind.ring, ring.characteristic
    if own.is_integral and not ring.is_integral:
        yield "this is over the integers, and was read over QQ, where normal forms and row spaces differ"
    if own.characteristic == 0 and not own.is_integral and ring.is_integral:
        yield "this is over the rationals, and was read over ZZ, where normal forms and row spaces differ"
    if own.characteristic is not None or not p or not (ring.modulus or p == 2):
        return
    entries = arrays.table.entries
    coefficients = entries.ends if isinstance(entries, Integers) else chain.from_iterable(entries)
    numbers = [c for c in coefficients if not isinstance(c, list)]
    least, greatest = min(numbers, default=0), max(numbers, default=0)
    if ring.modulus and max(greatest, -least) >= p:
        yield (
            f"reduced an integer modulo {p}; if its digits stand for an element of GF({ring.field}), "
            'use `entries="integers"`'
        )
    elif p == 2 and arrays.table.is_constant and (least < 0 or greatest > 1):
        yield (
            "reduced integers modulo 2; if they stand for powers or for bits, "
            'use `entries="shifts"` or `entries="octal"`'
        )


def note_on_implied_rationals(task: str, arrays: Arrays) -> Iterator[str]:
    """For a matrix that is over QQ only because nothing names a field."""
    table = arrays.table
    if task in TASKS_THAT_DIVIDE and table.is_constant and all(c == int(c) for c in table.constants()):
        yield (
            "this holds only integers, and was read over QQ, where normal forms and row spaces differ from "
            'those over ZZ; pass `field="ZZ"` for those, or `field="QQ"` if this is meant'
        )
