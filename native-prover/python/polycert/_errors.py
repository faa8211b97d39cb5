"""What can go wrong before there is a result."""

from __future__ import annotations

import builtins
import re
from typing import NamedTuple

KEYWORDS = "field|modulus|variable|entries|from|quotient|side|echelon|security"


def in_keywords(text: str) -> str:
    """Advice for the command line, as advice for a call: `side="right"` for `--side right`."""

    def keyword(flag: re.Match[str]) -> str:
        name = "from_" if flag["name"] == "from" else flag["name"]
        return f'{name}="{flag["value"]}"' if flag["value"] else f"`{name}`"

    text = text.replace("--field, or the key `field`", "--field")
    text = text.replace("--fractions", "fractions=True")
    return re.sub(rf"--(?P<name>{KEYWORDS})\b(?: (?P<value>[\w-]+)(?=`))?", keyword, text)


class Place(NamedTuple):
    """A position in a text, counted from 1."""

    line: int
    column: int
    excerpt: str


class PolycertError(Exception):
    """The base of all of polycert's errors."""


class InputError(PolycertError, ValueError):
    """A problem, a matrix, a certificate or an option cannot be read. `place` says where, in a text."""

    def __init__(self, message: str, place: tuple[int, int, str] | None = None) -> None:
        super().__init__(in_keywords(message))
        self.place = place and Place(*place)


class LimitError(InputError):
    """The input is over one of the `limits`. `limit` is its key."""

    def __init__(self, message: str, limit: str = "") -> None:
        super().__init__(message.replace(f"--max-{limit}", f"limits={{{limit!r}: ...}}"))
        self.limit = limit


class ConnectionError(PolycertError, builtins.ConnectionError):
    """The prover could not be reached, or the connection was lost."""


class BusyError(ConnectionError):
    """The prover has no room for the job now. A retry may succeed."""


class TimeoutError(ConnectionError):
    """The run took too long, or the prover was silent for too long."""


class OutOfMemoryError(PolycertError, MemoryError):
    """The job needed more memory than there is. Its memory is free again."""


class NotAcceptedError(PolycertError):
    """A result was asked of a report whose verdict is not `accepted`."""


class NoteWarning(UserWarning):
    """Something in an input was skipped, or is valid but suspect."""
