"""A problem, taken out of its libraries' objects."""

from __future__ import annotations

import json
import operator
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from . import _adapters, _native
from ._errors import InputError
from ._kind import Kind, Ring, Table

HINTS = ("field", "modulus", "variable", "entries", "from")
DEPTHS = {"polynomial": _adapters.POLYNOMIAL, "factors": _adapters.LIST}


@dataclass
class Parts:
    """What the native module reads. A value is a file's bytes, or JSON."""

    task: str
    hints: dict[str, str]
    options: dict[str, str]
    values: dict[str, bytes | str]


class Problem:
    """A problem that can be pickled, whatever its matrices were.

    `source` has the keys of a problem file, with any supported object for a matrix. It may also be the
    text of such a file.
    """

    def __init__(self, source: Mapping[str, Any] | str | bytes) -> None:
        # How results come back: as this kind of object, or else as JSON or text.
        self._kind: Kind | None = None
        self._form = "json"
        self._request: Parts | bytes
        if isinstance(source, (str, bytes)):
            self._request = source.encode() if isinstance(source, str) else source
        elif isinstance(source, Mapping):
            self._request = self._read({key: value for key, value in source.items() if value is not None})
        else:
            raise InputError(
                f"a problem is a dictionary or the text of a file, not `{type(source).__name__}`"
            )

    def _read(self, keys: dict[str, Any]) -> Parts:
        task = str(keys.get("task", ""))
        if "task" not in keys or str(keys.get("version", 1)) not in ("1", "2"):
            raise InputError("the problem has no `task`, or has a version that needs a newer polycert")
        inputs, options, answer = _native.signature(task)
        known = ["task", "version", *HINTS, *inputs, *options] + ["claim"] * (answer != "none")
        for key in set(keys) - set(known):
            raise InputError(f"{task} has no key `{key}`; its keys are {', '.join(known)}")
        hints = {key: _word(keys[key]) for key in HINTS if key in keys}
        depths = dict.fromkeys(inputs, _adapters.MATRIX)
        depths |= {"quotient": _adapters.POLYNOMIAL, "claim": DEPTHS.get(answer, _adapters.MATRIX)}
        values = {key: keys[key] for key in depths if key in keys}

        arrays = {}
        for key, value in values.items():
            is_count = key == "claim" and answer in ("bound", "integer")
            if not is_count and (
                found := _to_arrays(value, depths[key], hints, key == "claim" and answer == "solution")
            ):
                arrays[key] = found
        if "A" in arrays:
            self._kind, self._form = arrays["A"][0], "arrays"
        elif isinstance(values.get("A"), (str, bytes)):
            self._form = "text"

        ring = _common_ring([kind for kind, _ in arrays.values()], hints)
        parts = {key: _to_part(value, arrays.get(key), ring, hints) for key, value in values.items()}
        return Parts(
            task,
            hints,
            {key: _word(keys[key]) for key in options if key in keys and key != "quotient"},
            parts,
        )

    def __repr__(self) -> str:
        return f"<polycert.Problem: {self._request.task if isinstance(self._request, Parts) else 'a file'}>"


def _to_arrays(value: Any, depth: int, hints: dict[str, str], is_solution: bool) -> tuple[Kind, Table] | None:
    """None for whatever polycert's own reader takes."""
    if is_solution and isinstance(value, Mapping) and set(value) == {"v", "denominator"}:
        value = (value["v"], value["denominator"])
    if is_solution and isinstance(value, tuple) and len(value) == 2:
        return _solution(value[0], value[1], hints)
    return (
        None if isinstance(value, (str, bytes, Mapping)) else _adapters.read(value, depth, hints.get("field"))
    )


def _solution(v: Any, denominator: Any, hints: dict[str, str]) -> tuple[Kind, Table] | None:
    """As one matrix, above a row of zeros that ends in the denominator."""
    above = _to_arrays(v, _adapters.MATRIX, hints, False)
    below = _to_arrays(denominator, _adapters.POLYNOMIAL, hints, False)
    if not (above and below):
        return None
    _common_ring([above[0], below[0]], {})
    kind, table = above[0] if above[0].ring else below[0], above[1]
    return kind, Table(table.rows + 1, table.cols, table.entries + [[]] * (table.cols - 1) + below[1].entries)


def _common_ring(kinds: list[Kind], hints: dict[str, str]) -> Ring | None:
    """The ring for objects that have none. The native reader compares all fields with the user's."""
    rings = [kind.ring for kind in kinds if kind.ring]
    variables = sorted({ring.variable for ring in rings if ring.variable})
    if len(variables) > 1:
        raise InputError(f"there can be only one variable, but here are {' and '.join(variables)}")
    if len({ring.field == "QQ" for ring in rings}) > 1:
        raise InputError("one input is over QQ, and another over a finite field")
    if rings and rings[0].field == "QQ" and hints.get("field", "QQ")[:1].isdigit():
        raise InputError(f"the matrix is over QQ, but the field is given as {hints['field']}")
    if rings:
        return rings[0]._replace(variable=next(iter(variables), hints.get("variable")))
    return Ring(hints["field"], hints.get("modulus"), hints.get("variable")) if "field" in hints else None


def _to_part(
    value: Any, arrays: tuple[Kind, Table] | None, ring: Ring | None, hints: dict[str, str]
) -> bytes | str:
    if arrays and ring and (arrays[0].ring or "entries" not in hints):
        return _native.encode((arrays[0].ring or ring)._replace(variable=ring.variable), arrays[1])
    if isinstance(value, (str, bytes)):
        return value.encode() if isinstance(value, str) else value
    if isinstance(value, tuple) and hasattr(value, "denominator"):
        value = {"v": value[0], "denominator": value[1]}
    return json.dumps(_exact(value))


def _exact(value: Any) -> Any:
    """The value as JSON can hold it."""
    if isinstance(value, Mapping):
        return {key: _exact(item) for key, item in value.items()}
    if isinstance(value, (list, tuple)) or _adapters.library(value) == "numpy" and value.ndim:
        return [_exact(item) for item in value]
    if isinstance(value, (str, Fraction)):
        return str(value)
    try:
        return operator.index(value)
    except TypeError:
        name = type(value).__name__
        raise InputError(
            f"a value of type `{name}` is not text, an integer or a fraction; floats are inexact"
        ) from None


def _word(value: Any) -> str:
    """An option, as a problem file spells it."""
    if isinstance(value, bool):
        return str(value).lower()
    return value if isinstance(value, str) else json.dumps(_exact(value))
