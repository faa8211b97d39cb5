"""What can go wrong before there is a result."""

from __future__ import annotations

import builtins
from typing import NamedTuple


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
        super().__init__(message)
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


class NotAcceptedError(PolycertError):
    """A result was asked of a report whose verdict is not `accepted`."""


class NoteWarning(UserWarning):
    """Something in an input was skipped, or is valid but suspect."""
