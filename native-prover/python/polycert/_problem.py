"""A problem, taken out of its libraries' objects."""

from __future__ import annotations

import json
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from . import _adapters, _hints, _native
from ._errors import InputError, OutOfMemoryError
from ._hints import Hints, as_json, as_word, generator_in_texts, is_plain, refuse_integers_beside_codes
from ._integers import Integers
from ._kind import Arrays, Kind, Quotient, Table
from ._notes import note_on_implied_rationals, notes_on
from ._ring import Ring, agree_on_entries

DEPTHS = {"polynomial": _adapters.POLYNOMIAL, "factors": _adapters.LIST}
# Encoding takes at most about this many bytes for an entry, and for a coefficient's coordinate.
ENTRY_BYTES, COORDINATE_BYTES = 128, 64
WIDE_COEFFICIENT_BYTES = 256
# The matrix, its encoding, and the bytes that Python gets.
PACKED_COPIES = 3
# A sparse matrix takes this for each row and each entry, beside its values.
POSITION_BYTES = 32
# The limit `side` applies only later, and encoding takes memory for each row.
MAX_SIDE = 1 << 28


@dataclass
class Parts:
    """What the native module reads. A value is a file's bytes, or JSON."""

    task: str
    hints: dict[str, str]
    options: dict[str, str]
    values: dict[str, bytes | str]


@dataclass
class Origin:
    """What a report needs to know of the objects that a problem came in."""

    #: Results come back as this kind of object, or else in the format `form`.
    kind: Kind | None = None
    form: str = "json"
    #: The library of each input that was an object.
    titles: tuple[tuple[str, str], ...] = ()
    notes: tuple[str, ...] = ()


class Problem:
    """A problem that can be pickled, whatever its matrices were.

    `source` has the keys of a problem file, with any supported object for a matrix. It may also be the
    text of such a file.
    """

    def __init__(self, source: Mapping[str, Any] | str | bytes) -> None:
        self._origin = Origin()
        self._request: Parts | bytes
        if isinstance(source, (str, bytes)):
            self._request = source.encode() if isinstance(source, str) else source
        elif isinstance(source, Mapping):
            keys = {key: value for key, value in source.items() if value is not None}
            try:
                self._request = self._read(keys)
            except MemoryError:
                raise OutOfMemoryError("there is no memory to take these objects apart") from None
        else:
            raise InputError(
                f"a problem is a dictionary or the text of a file, not `{type(source).__name__}`"
            )

    def _read(self, keys: dict[str, Any]) -> Parts:
        task = str(keys.get("task", ""))
        if "task" not in keys or str(keys.get("version", 1)) not in ("1", "2"):
            raise InputError("the problem has no `task`, or has a version that needs a newer polycert")
        inputs, options, answer = _native.signature(task)
        known = ["task", "version", *_hints.KEYS, *inputs, *options] + ["claim"] * (answer != "none")
        for key in set(keys) - set(known):
            raise InputError(f"{task} has no key `{key}`; its keys are {', '.join(known)}")
        hints = Hints(keys)
        values = {key: keys[key] for key in [*inputs, "quotient", "claim"] if key in keys}
        if answer == "solution" and isinstance(values.get("claim"), tuple) and len(values["claim"]) == 2:
            values["claim"] = dict(zip(("v", "denominator"), values["claim"]))
        objects = _objects_among(values, answer)
        hints.refuse_idle(values, objects, inputs)

        fieldless = [key for key in inputs if key in objects and _implies_rationals(objects[key].kind)]
        ring = hints.agree(objects.values(), implies_rationals=bool(fieldless))
        refuse_integers_beside_codes(objects.values(), ring)
        # Without a field, and in a code, numbers are for the native reader.
        encoded = {
            key: arrays
            for key, arrays in objects.items()
            if not is_plain(arrays) or ring.characteristic is not None and not hints.has_code
        }
        parts = {key: _as_part(value) for key, value in values.items() if key not in encoded}
        texts = [part if isinstance(part, str) else part.decode("latin-1") for part in parts.values()]
        named = ring._replace(generator=generator_in_texts(ring, texts) if ring.generator else None)
        hints.name_generator(named)
        parts |= {key: _encode(named, arrays.table) for key, arrays in encoded.items()}

        notes = [(note, key) for key, arrays in encoded.items() for note in notes_on(arrays, ring)]
        if fieldless == inputs and "field" not in hints.words:
            notes += [(note, "A") for note in note_on_implied_rationals(task, objects["A"])]
        self._origin.notes = tuple(f"{note} (in {key})" for note, key in notes)
        self._origin.titles = tuple((key, arrays.kind.title) for key, arrays in objects.items())
        if "A" in objects:
            self._origin.kind, self._origin.form = objects["A"].kind.over(ring), "arrays"
        elif isinstance(values.get("A"), (str, bytes)):
            self._origin.form = "text"
        words = {key: as_word(keys[key]) for key in options if key in keys and key != "quotient"}
        if any(objects[key].kind.has_fractions for key in inputs if key in objects):
            self._origin.notes += _admit_ring_with_fractions(
                task, "fractions" in options and "quotient" not in keys
            )
            words["fractions"] = "true"
        return Parts(task, hints.words, words, parts)

    def __repr__(self) -> str:
        return f"<polycert.Problem: {self._request.task if isinstance(self._request, Parts) else 'a file'}>"


def _admit_ring_with_fractions(task: str, takes_fractions: bool) -> tuple[str, ...]:
    """Fails unless the task takes such a ring, and gives any note on it."""
    if not takes_fractions:
        raise InputError(
            "this is over a Laurent ring or a field of fractions, whose row spaces are not those of "
            f"polynomials, so `{task}` does not take it here; give it a matrix over the polynomial ring"
        )
    note = (
        "the result is the Smith-McMillan form over the polynomials, which keeps factors that are units here"
    )
    return (note,) if task == "smith" else ()


def _implies_rationals(kind: Kind) -> bool:
    return kind.implies_rationals and kind.ring.characteristic is None


def _objects_among(values: Mapping[str, Any], answer: str) -> dict[str, Arrays]:
    """The values that polycert's own reader does not take."""
    objects = {}
    for key, value in values.items():
        if key == "claim" and answer in ("bound", "integer"):
            continue
        if key == "claim" and answer == "solution" and isinstance(value, Mapping):
            arrays = _solution(value)
        elif key == "claim":
            arrays = _to_arrays(value, DEPTHS.get(answer, _adapters.MATRIX))
        else:
            arrays = _to_arrays(value, _adapters.POLYNOMIAL if key == "quotient" else _adapters.MATRIX)
        if arrays:
            objects[key] = arrays
    return objects


def _to_arrays(value: Any, depth: int) -> Arrays | None:
    return None if isinstance(value, (str, bytes, Mapping)) else _adapters.read(value, depth)


def _solution(claim: Mapping[str, Any]) -> Arrays | None:
    """As one matrix, above a row of zeros that ends in the denominator."""
    if set(claim) != {"v", "denominator"}:
        return None
    above = _to_arrays(claim["v"], _adapters.MATRIX)
    below = _to_arrays(claim["denominator"], _adapters.POLYNOMIAL)
    if not (above and below):
        return None
    rows, cols, entries, _ = above.table.dense()
    if len(below.table.entries) != 1 or cols == 0:
        raise InputError("a solution is a matrix with at least one column, and one denominator")
    kind = below.kind if is_plain(above) else above.kind
    ring = agree_on_entries([above.kind.ring, below.kind.ring])
    return Arrays(
        kind.over(ring), Table(rows + 1, cols, [*entries, *[[]] * (cols - 1), *below.table.entries])
    )


def _as_part(value: Any) -> bytes | str:
    if isinstance(value, (str, bytes)):
        return value.encode() if isinstance(value, str) else value
    plain = as_json(value)
    try:
        return json.dumps(plain)
    except (TypeError, ValueError) as error:
        raise InputError(f"this is not a matrix as a problem file has it: {error}") from None


def _encode(ring: Ring, table: Table) -> bytes:
    if ring.characteristic is None:
        raise InputError("the field is not given, and no object names it; pass `field`")
    variable = None if ring.variable is None else str(ring.variable)
    names = (ring.field, ring.modulus_text, ring.generator, variable)
    rows, cols, entries, positions = table
    layout = None
    if positions is not None:
        if max(rows, cols) > MAX_SIDE:
            raise InputError(f"a {rows}x{cols} matrix is too large, however sparse")
        _try_allocating(POSITION_BYTES * (rows + len(entries)))
        layout = rows, cols, positions
        rows, cols = 1, len(entries)
    if isinstance(entries, Integers):
        element_bytes = max(len(ring.modulus), 1) * ring.characteristic.bit_length() / 4 or 4 * entries.width
        _try_allocating(int(PACKED_COPIES * element_bytes * len(entries)))
        return _native.encode_integers(
            names, [rows, cols], (entries.data, entries.width), bool(entries.code), layout
        )
    denominators = None
    if table.has_quotients:
        quotients = [Quotient.of(entry) for entry in entries]
        entries = [quotient.numerator for quotient in quotients]
        denominators = [quotient.denominator for quotient in quotients]
    is_wide = bool(ring.modulus) or ring.characteristic >> 64 > 0
    coefficient_bytes = COORDINATE_BYTES * max(len(ring.modulus), 1) + WIDE_COEFFICIENT_BYTES * is_wide
    count = sum(map(len, entries)) + sum(map(len, denominators or []))
    _try_allocating(ENTRY_BYTES * len(entries) + coefficient_bytes * count)
    return _native.encode(names, (rows, cols, entries), denominators, layout)


def _try_allocating(size: int) -> None:
    """Native code cannot survive a failed allocation, so this one is tried first. It touches no page."""
    bytes(size)
