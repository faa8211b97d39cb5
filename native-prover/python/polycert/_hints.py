"""What the user says about the ring and the inputs, and whether it fits the objects."""

from __future__ import annotations

import json
import numbers
import re
from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import Any

from . import _adapters
from ._adapters.plain import Plain
from ._errors import InputError
from ._kind import Arrays
from ._numbers import exact, library
from ._ring import RATIONALS, Ring, agree

KEYS = ("field", "modulus", "variable", "entries", "from")


class Hints:
    def __init__(self, keys: Mapping[str, Any]) -> None:
        given = {key: keys[key] for key in KEYS if key in keys}
        field = _adapters.read_field(given.get("field")) or Ring()
        if field.is_integral:
            raise not_a_field()
        #: As far as objects describe it. An order or a name is for the native reader.
        self.ring = agree([field, Ring(variable=_variable(given.get("variable")))])
        if field.characteristic is not None:
            given["field"] = field.field
        if field.modulus and "modulus" in given:
            raise InputError("this `field` has a modulus of its own; leave out `modulus`")
        given["modulus"] = _modulus(given.get("modulus", field.modulus_text))
        given["variable"] = self.ring.variable and str(self.ring.variable)
        #: As a problem file spells them.
        self.words = {key: as_word(value) for key, value in given.items() if value is not None}

    @property
    def has_code(self) -> bool:
        return self.words.get("entries", "polynomials") != "polynomials"

    def agree(self, objects: Iterable[Arrays], implies_rationals: bool) -> Ring:
        """The problem's ring. Its field is left open if only a text can name it."""
        ring = agree([*(arrays.kind.ring for arrays in objects), self.ring])
        # An order fits any modulus, and the native reader compares the two.
        if "field" in self.words and not ring.modulus:
            ring = agree([ring, Ring.named(self.words["field"], self.words.get("modulus"))])
        elif implies_rationals:
            ring = agree([ring, RATIONALS])
        if ring.is_integral:
            raise not_a_field()
        return ring

    def refuse_idle(
        self, values: Mapping[str, Any], objects: Mapping[str, Arrays], inputs: list[str]
    ) -> None:
        """Fails on an option that nothing would heed."""
        if "from" in self.words and not any(isinstance(value, (str, bytes)) for value in values.values()):
            raise InputError("`from_` names the dialect of a text, and there is no text here")
        immune = [objects[key].kind for key in inputs if key in objects and not is_plain(objects[key])]
        could_be_code = any(not kind.ring.characteristic for kind in immune)
        if self.has_code and immune and (could_be_code or len(immune) == len(inputs)):
            raise InputError(
                f"`entries` is a code for text and plain integers, and does not apply to a {immune[0].title} "
                "object; give the integers in lists"
            )


def is_plain(arrays: Arrays) -> bool:
    """Whether it holds bare numbers."""
    return isinstance(arrays.kind, Plain)


def not_a_field() -> InputError:
    return InputError(
        'ZZ is not a field; pass field="QQ", where normal forms, bases, inverses and row spaces '
        "differ from those over ZZ, or move the matrix to a finite field"
    )


def generator_in_texts(ring: Ring, texts: list[str]) -> str | None:
    """The name under which texts beside the objects mention the field's generator, unless that is `a`."""
    names = {name for text in texts for name in re.findall(r"[^\W\d]\w*", text)}
    if ring.generator in names and ring.generator == str(ring.variable or "x"):
        raise InputError(f"in a text, `{ring.generator}` could be the variable or the field's generator")
    return None if "a" in names and ring.generator not in names else ring.generator


def as_word(value: Any) -> str:
    """An option, as a problem file spells it."""
    if isinstance(value, bool):
        return str(value).lower()
    return value if isinstance(value, str) else json.dumps(as_json(value))


def as_json(value: Any) -> Any:
    """The value as JSON can hold it."""
    value = _adapters.as_lists(value)
    if isinstance(value, Mapping):
        return {key: as_json(item) for key, item in value.items()}
    if isinstance(value, (list, tuple)):
        return [as_json(item) for item in value]
    number = value if isinstance(value, str) else exact(value)
    return str(number) if isinstance(number, Fraction) else number


def _variable(value: Any) -> Any:
    """SymPy's symbol stays one, and any other object stands for its name."""
    return value if value is None or getattr(value, "is_Symbol", False) is True else str(value)


def _modulus(value: Any) -> Any:
    """A library's polynomial as its coefficients."""
    if library(value) in (None, "numpy") or isinstance(value, numbers.Integral):
        return value
    arrays = _adapters.read(value, _adapters.POLYNOMIAL)
    if arrays is None or len(arrays.table.entries) != 1:
        raise InputError("`modulus` must be one polynomial")
    return arrays.table.entries[0]
