"""From any supported object to arrays of coefficients. A library is imported only for its objects."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from .._errors import InputError
from .._kind import Kind, Table
from . import for_flint, for_galois, for_sage, for_sympy
from .plain import InArray, Plain

ADAPTERS = {"sage": for_sage, "sympy": for_sympy, "flint": for_flint, "galois": for_galois}
# What a list stands for: rows of polynomials, polynomials, or the coefficients of one.
MATRIX, LIST, POLYNOMIAL = 2, 1, 0


def library(value: object) -> str | None:
    roots = (ancestor.__module__.partition(".")[0] for ancestor in type(value).__mro__)
    return next((root for root in roots if root in ADAPTERS or root == "numpy"), None)


def read(value: Any, depth: int, field: str | None) -> tuple[Kind, Table] | None:
    """The value's kind and coefficients, unless it holds text. `field` is what the user asked for."""
    adapter = ADAPTERS.get(library(value) or "")
    whole: tuple[Kind, Table] | None = adapter.of_matrix(value, field) if adapter else None
    if whole:
        return whole
    is_array = library(value) == "numpy"
    rows, cols, entries = flatten(value.tolist() if is_array else value, depth)
    if is_array and value.ndim >= depth == MATRIX and not entries:
        rows, cols = value.shape[:2]
    if any(holds_text(entry) for entry in entries):
        return None
    kind = of_entries(entries, field)
    if kind is None:
        kind = Plain(
            is_constant=not any(isinstance(entry, (list, tuple)) for entry in entries), is_array=is_array
        )
    elif is_array:
        kind = InArray(kind)
    return kind, kind.read(rows, cols, entries)


def of_entries(entries: list[Any], field: str | None) -> Kind | None:
    """One entry of each type is enough to tell the library."""
    for sample in {type(entry): entry for entry in entries}.values():
        adapter = ADAPTERS.get(library(sample) or "")
        kind: Kind | None = adapter.of_entries(entries, field) if adapter else None
        if kind:
            return kind
    return None


def flatten(value: Any, depth: int) -> tuple[int, int, list[Any]]:
    """The rows, the columns and the entries. A flat list is one row."""
    if depth == POLYNOMIAL or not isinstance(value, (list, tuple)):
        return 1, 1, [value]
    rows = [row.tolist() if library(row) == "numpy" else row for row in value]
    if depth == LIST or not all(isinstance(row, (list, tuple)) for row in rows):
        return 1, len(rows), rows
    if any(len(row) != len(rows[0]) for row in rows):
        raise InputError("the rows of a matrix must have one length")
    return len(rows), len(rows[0]) if rows else 0, [entry for row in rows for entry in row]


def holds_text(entry: Any) -> bool:
    parts: Sequence[Any] = entry if isinstance(entry, (list, tuple)) else [entry]
    return str in map(type, parts)
