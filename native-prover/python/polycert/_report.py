"""The verdict, with the result in the kind of object that the problem came in."""

from __future__ import annotations

import html
import json
from functools import cached_property
from itertools import groupby
from typing import Any, Literal, NamedTuple

from . import _native
from ._errors import NotAcceptedError, in_keywords
from ._integers import Integers
from ._kind import Kind, Quotient, Table
from ._problem import Origin

SHOWN_CHARACTERS = 2000
# A longer list of invariant factors shows each once, with its multiplicity.
MAX_REPEATED_FACTORS = 64
POLYNOMIAL_TASKS = ("charpoly", "minpoly", "frobenius")


class Solution(NamedTuple):
    """A·v = denominator·b."""

    v: Any
    denominator: Any


def _with_title(line: str, titles: dict[str, str]) -> str:
    """The native reader sees an object only as the file that it was turned into."""
    what, read_as, form = line.partition(", read as ")
    _, separator, code = form.partition(", with ")
    title = titles.get(line.partition(":")[0])
    return what + read_as + title + separator + code if title and read_as else line


def _table(value: tuple[int, int, Any, bytes | None]) -> Table:
    rows, cols, entries, positions = value
    return Table(rows, cols, Integers(*entries) if isinstance(entries, tuple) else entries, positions)


def _matrix(kind: Kind, table: Table) -> Any:
    return kind.matrix(table) if table.positions is None else kind.sparse_matrix(table)


def _above_last_row(table: Table) -> Table:
    """The columns of a solution. In a sparse table the last row has only the denominator."""
    if table.positions is None:
        return Table(table.rows - 1, table.cols, table.entries[: -table.cols])
    return Table(table.rows - 1, table.cols, table.entries[:-1], table.positions[:-8])


def _is_large(table: Table) -> bool:
    return table.rows * table.cols > SHOWN_CHARACTERS or sum(map(len, table.entries)) > SHOWN_CHARACTERS


def _cut(text: str) -> str:
    return text if len(text) <= SHOWN_CHARACTERS else text[:SHOWN_CHARACTERS] + "…"


class Report:
    """The verdict, and what it cost. Its attributes are the keys of the JSON report."""

    verdict: Literal["accepted", "refuted", "unproven"]
    task: str
    #: One line for each input and the claim, which says what was read.
    inputs: list[str]
    #: Why the claim is refuted or unproven.
    reason: str | None = None
    notes: list[str]
    #: For an accepted Smith form over ZZ, Z^n modulo the rows, such as `Z^2 x (Z/2)^3 x Z/12`.
    group: str | None = None
    #: For an accepted Smith-McMillan form, the product of its denominators, and that of its numerators.
    poles: str | None = None
    zeros: str | None = None
    #: A wrong acceptance or refutation has probability at most 2 to minus this.
    security_bits: float
    #: Whether that bound is for each hash that a prover tries, as in a certificate.
    per_hash: bool = False
    round_trips: int
    statement_bytes: int
    proof_bytes: int
    compute_ms: float
    prove_ms: float
    verify_ms: float
    #: If one was asked for, and the verdict is not `unproven`.
    certificate: bytes | None
    #: After `verify_certificate`, the problem that the verdict is about.
    problem: dict[str, Any] | None = None

    def __init__(self, outcome: tuple[str, dict[str, Any], bytes | None, str], origin: Origin) -> None:
        figures, self._values, self.certificate, variable = outcome
        vars(self).update(json.loads(figures))
        self.notes = [*origin.notes, *map(in_keywords, vars(self).get("notes", []))]
        self.reason = self.reason and in_keywords(self.reason)
        titles = dict(origin.titles)
        self.inputs = [_with_title(line, titles) for line in self.inputs]
        self._kind, self._form = origin.kind, origin.form
        # Only a text may have named the variable.
        if self._kind and self._kind.ring.variable is None:
            self._kind = self._kind.over(self._kind.ring._replace(variable=variable))

    @cached_property
    def result(self) -> Any:
        """The verified result or claim, or None for a task without one. It raises unless accepted."""
        return self._value("result", _native.signature(self.task)[2])

    @cached_property
    def transform(self) -> Any:
        """U, if `transform` was asked for."""
        return self._value("transform", "matrix")

    @cached_property
    def right_transform(self) -> Any:
        """V, with U·A·V diagonal, for a Smith form."""
        return self._value("right_transform", "matrix")

    @cached_property
    def generators(self) -> Any:
        """If `generators` was asked for, a row that generates each cyclic factor of the group's torsion."""
        return self._value("generators", "matrix")

    @cached_property
    def coordinates(self) -> Any:
        """With `generators`: row j is the torsion part of the unit vector j, in terms of them."""
        return self._value("coordinates", "matrix")

    def _value(self, key: str, answer: str) -> Any:
        if self.verdict != "accepted":
            raise NotAcceptedError(f"there is no {key}, as the verdict is {self.verdict}: {self.reason}")
        value = self._values.get(key)
        if value is None or answer in ("integer", "bound"):
            return value and int(value)
        if self._kind is None:
            return json.loads(value) if self._form == "json" else value.decode().rstrip("\n")
        table = _table(value)
        if key == "result" and "denominators" in self._values:
            return self._fractions(self._kind, table, answer)
        if answer == "matrix":
            return _matrix(self._kind, table)
        if answer == "solution":
            v = _matrix(self._kind, _above_last_row(table))
            return Solution(v, self._scalar(self._kind, table.entries[-1]))
        scalars = [self._scalar(self._kind, entry) for entry in table.entries]
        return scalars if answer == "factors" else scalars[0]

    def _fractions(self, kind: Kind, numerators: Table, answer: str) -> Any:
        pairs = zip(numerators.entries, _table(self._values["denominators"]).entries)
        quotients = [Quotient(above, below or [1]) for above, below in pairs]
        if answer == "matrix":
            return kind.fraction_matrix(numerators._replace(entries=quotients))
        fractions = kind.fractions(quotients)
        return fractions if answer == "factors" else fractions[0]

    def _scalar(self, kind: Kind, coefficients: list[Any]) -> Any:
        if kind.ring.is_integral and len(coefficients) <= 1 and self.task not in POLYNOMIAL_TASKS:
            return kind.integer(sum(coefficients))
        return kind.polynomial(coefficients)

    def __getstate__(self) -> dict[str, Any]:
        # Some libraries' objects cannot be pickled, and all can be made again.
        return {key: value for key, value in vars(self).items() if key not in self._values}

    def __bool__(self) -> bool:
        """Whether the verdict is `accepted`."""
        return self.verdict == "accepted"

    def _summary(self) -> str:
        if self.verdict != "accepted":
            return self.reason or ""
        return (
            f"error probability at most 2^-{self.security_bits:g}{' for each hash tried' * self.per_hash}, "
            f"proof {self.proof_bytes} bytes, verified in {self.verify_ms:.2f} ms"
        )

    def _with_multiplicities(self) -> str | None:
        """A long list of invariant factors. A text has its multiplicities already."""
        if (
            "result" not in self._values
            or self._form == "text"
            or "denominators" in self._values
            or _native.signature(self.task)[2] != "factors"
        ):
            return None
        factors = _table(self._values["result"]).entries if self._kind else self.result
        if len(factors) <= MAX_REPEATED_FACTORS:
            return None
        parts = []
        for factor, copies in groupby(factors):
            count = sum(1 for _ in copies)
            shown = self._scalar(self._kind, factor) if self._kind else factor
            parts.append(f"{shown} ({count} times)" if count > 1 else str(shown))
        return f"[{', '.join(parts)}]"

    def _result_text(self) -> str:
        value = self._values.get("result")
        factors = self._with_multiplicities()
        if factors or value is None:
            return factors or ""
        if isinstance(value, tuple) and _is_large(_table(value)):
            return f"(a large result, {value[0]}x{value[1]}; see .result)"
        return str(self.result)

    def _shown_result(self) -> str:
        try:
            text = self._result_text()
        except ValueError:
            # Python refuses to print very long integers.
            return "(a large result; see .result)"
        besides = {"group": self.group, "poles": self.poles, "zeros": self.zeros}
        return _cut(text) + "".join(f"\n{key}: {_cut(value)}" for key, value in besides.items() if value)

    def __repr__(self) -> str:
        lines = [f"{self.task} {self.verdict}: {self._summary()}", *self.inputs, self._shown_result()]
        return "\n".join(lines).rstrip()

    def _repr_html_(self) -> str:
        color = {"accepted": "#11804b", "refuted": "#c0272d", "unproven": "#a66300"}[self.verdict]
        # Jupyter typesets what stands between dollars, but not inside these tags.
        summary, result = (html.escape(text) for text in (self._summary(), self._shown_result()))
        head = f'<strong style="color: {color}">{self.task} {self.verdict}</strong>'
        inputs = "".join(f"<code>{html.escape(line)}</code><br>" for line in self.inputs)
        return f"<div>{inputs}{head}: <code>{summary}</code>{result and f'<pre>{result}</pre>'}</div>"
