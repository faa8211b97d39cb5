"""What the user says about the ring and the inputs, and whether it fits the objects."""

from __future__ import annotations

import json
import numbers
import re
from collections.abc import Collection, Iterable, Mapping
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
        #: As far as objects describe it. An order or a name is for the native reader.
        self.ring = agree([field, Ring(variable=_variable(given.get("variable")))])
        if field.characteristic is not None:
            given["field"] = field.field
        if field.modulus and "modulus" in given:
            raise InputError("this `field` has a modulus of its own; leave out `modulus`")
        modulus, self._modulus_ring = _modulus(given.get("modulus", field.modulus_text))
        given["modulus"] = modulus
        given["variable"] = self.ring.variable and str(self.ring.variable)
        #: As a problem file spells them.
        self.words = {key: as_word(value) for key, value in given.items() if value is not None}

    @property
    def has_code(self) -> bool:
        return self.words.get("entries", "polynomials") != "polynomials"

    def agree(self, objects: Iterable[Arrays], implies_rationals: bool) -> Ring:
        """The problem's ring. Its field is left open if only a text can name it."""
        ring = agree([*(arrays.kind.ring for arrays in objects), self.ring])
        # A modulus in x leaves that name to the variable.
        generator = ring.generator
        if self._modulus_ring.variable is not None and str(self._modulus_ring.variable) != "x":
            generator = generator or str(self._modulus_ring.variable)
        # An order fits any modulus, and the native reader compares the two.
        if "field" in self.words and not ring.modulus:
            named = Ring.named(self.words["field"], self.words.get("modulus"))
            ring = agree([ring, named])._replace(is_integral=named.is_integral)
        elif implies_rationals:
            ring = agree([ring, RATIONALS])
        if ring.is_integral:
            # A text over QQ beside the objects must not bring fractions into their results.
            self.words["field"] = ring.field
        if self._modulus_ring.characteristic not in (None, 0, ring.characteristic):
            raise InputError(f"`modulus` is over {self._modulus_ring}, and the field is {ring}")
        return ring._replace(generator=generator)

    def name_generator(self, ring: Ring) -> None:
        """Tells the reader of texts the generator's name, which it would take for the variable."""
        if ring.generator and ring.generator != "x" and "modulus" in self.words:
            terms = (f"{c}*{ring.generator}^{power}" for power, c in enumerate(ring.modulus))
            self.words["modulus"] = " + ".join(terms)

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


def refuse_integers_beside_codes(objects: Collection[Arrays], ring: Ring) -> None:
    """To galois, 3 is an element of GF(16), and to all others it is 1."""
    kinds = [arrays.kind for arrays in objects]
    if not ring.modulus or not any(kind.has_coded_integers for kind in kinds):
        return
    coefficients = (
        c for arrays in filter(is_plain, objects) for entry in arrays.table.entries for c in entry
    )
    for number in coefficients:
        if not isinstance(number, list) and number >= ring.characteristic:
            raise InputError(
                f"the number {number} could stand for several elements; write it as one of the field"
            )


def generator_in_texts(ring: Ring, texts: list[str]) -> str | None:
    """The name under which texts beside the objects mention the field's generator, unless that is `a`."""
    names = {name for text in texts for name in re.findall(r"[^\W\d]\w*", text)}
    if ring.generator in names and ring.generator == str(ring.variable or "x"):
        raise InputError(f"in a text, `{ring.generator}` could be the variable or the field's generator")
    return None if "a" in names and ring.generator not in names else ring.generator


def as_word(value: Any) -> str:
    """An option, as a problem file spells it."""
    if type(value).__name__ in ("bool", "bool_"):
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


def _modulus(value: Any) -> tuple[Any, Ring]:
    """A library's polynomial as its coefficients, and its ring."""
    if library(value) in (None, "numpy") or isinstance(value, numbers.Integral):
        return value, Ring()
    arrays = _adapters.read(value, _adapters.POLYNOMIAL)
    if arrays is None or len(arrays.table.entries) != 1:
        raise InputError("`modulus` must be one polynomial")
    return arrays.table.entries[0], arrays.kind.ring
