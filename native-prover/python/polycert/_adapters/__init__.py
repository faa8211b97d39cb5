"""From any supported object to arrays of coefficients. A library is imported only for its objects.

An adapter describes rings, and leaves it to `_ring` to judge them. It has `of_matrix` for a matrix or a
vector, `of_entries` for polynomials in lists, and `of_field` for the value of `field`.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from .._errors import InputError
from .._integers import Integers
from .._kind import Arrays, Kind, Table
from .._numbers import exact, library
from .._ring import Ring, agree_on_entries
from . import for_flint, for_galois, for_sage, for_scipy, for_sympy
from .plain import InArray, Plain

ADAPTERS = {
    "sage": for_sage,
    "sympy": for_sympy,
    "flint": for_flint,
    "galois": for_galois,
    "scipy": for_scipy,
}
# What a list stands for: rows of polynomials, polynomials, or the coefficients of one.
MATRIX, LIST, POLYNOMIAL = 2, 1, 0


def read(value: Any, depth: int) -> Arrays | None:
    """The value's kind and coefficients, unless it holds text."""
    whole = _of_matrix(value) or (_of_rows(value) if depth == MATRIX else None)
    if whole:
        return whole
    is_array = library(value) == "numpy"
    # A subclass, such as a masked array, may mean something else by its numbers.
    if is_array and depth == MATRIX and type(value).__name__ == "ndarray" and value.ndim == 2:
        integers = Integers.of_array(value)
        if integers:
            return Arrays(Plain(is_constant=True, is_array=True), Table(len(value), value.shape[1], integers))
    rows, cols, entries = _flatten(as_lists(value), depth)
    if is_array and value.ndim >= depth == MATRIX and not entries:
        rows, cols = value.shape[:2]
    if any(_holds_text(entry) for entry in entries):
        return None
    kind = _of_entries(entries)
    if kind is None:
        kind = Plain(
            is_constant=not any(isinstance(entry, (list, tuple)) for entry in entries), is_array=is_array
        )
    elif is_array:
        kind = InArray(kind)
    return Arrays(kind, kind.read(rows, cols, entries))


def read_field(value: Any) -> Ring | None:
    """The ring that a library's object is, such as GF(7). An order or a name is none."""
    adapter = ADAPTERS.get(library(value) or "")
    ring: Ring | None = adapter.of_field(value) if adapter else None
    return ring


def as_lists(value: Any) -> Any:
    """A NumPy array as lists, and anything else as it is."""
    if library(value) != "numpy":
        return value
    if not hasattr(value, "tolist"):
        raise InputError(f"a value of type `{type(value).__name__}` is not a matrix")
    if value.dtype.kind == "f" and value.size:
        # In lists, short floats would pass for doubles.
        exact(abs(value).max())
    return value.tolist()


def _of_matrix(value: Any) -> Arrays | None:
    adapter = ADAPTERS.get(library(value) or "")
    arrays: Arrays | None = adapter.of_matrix(value) if adapter else None
    return arrays


def _of_rows(value: Any) -> Arrays | None:
    """A list of a library's row vectors."""
    if not isinstance(value, (list, tuple)) or not value or not _of_matrix(value[0]):
        return None
    rows = [row for row in map(_of_matrix, value) if row and row.table.rows == 1]
    if len(rows) != len(value) or len({library(row) for row in value}) != 1:
        raise InputError("a list of vectors must hold only rows of one library; make a matrix of them")
    if len({row.table.cols for row in rows}) != 1:
        raise InputError("the rows of a matrix must have one length")
    ring = agree_on_entries(row.kind.ring for row in rows)
    widest = max((row.kind for row in rows), key=lambda kind: sum(a == b for a, b in zip(kind.ring, ring)))
    entries = [entry for row in rows for entry in row.table.dense().entries]
    return Arrays(widest.over(ring), Table(len(rows), rows[0].table.cols, entries))


def _of_entries(entries: list[Any]) -> Kind | None:
    """One entry of each type is enough to tell the library."""
    for sample in {type(entry): entry for entry in entries}.values():
        adapter = ADAPTERS.get(library(sample) or "")
        kind: Kind | None = adapter.of_entries(entries) if adapter else None
        if kind:
            return kind
    return None


def _flatten(value: Any, depth: int) -> tuple[int, int, list[Any]]:
    """The rows, the columns and the entries. A flat list is one row."""
    if depth == POLYNOMIAL or not isinstance(value, (list, tuple)):
        return 1, 1, [value]
    rows = [as_lists(row) for row in value]
    are_lists = [isinstance(row, (list, tuple)) for row in rows]
    if depth == LIST or rows and not any(are_lists):
        return 1, len(rows), rows
    if not all(are_lists) or any(len(row) != len(rows[0]) for row in rows):
        raise InputError("the rows of a matrix must have one length")
    return len(rows), len(rows[0]) if rows else 0, [entry for row in rows for entry in row]


def _holds_text(entry: Any) -> bool:
    parts: Sequence[Any] = entry if isinstance(entry, (list, tuple)) else [entry]
    return str in map(type, parts)
