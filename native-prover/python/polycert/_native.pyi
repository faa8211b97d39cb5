from collections.abc import Callable, Sequence
from typing import Any

VERSION: str

_Ring = tuple[str, str | None, str | None, str | None]
_Layout = tuple[int, int, bytes] | None
_Outcome = tuple[str, dict[str, Any], bytes | None, str]

def signature(task: str) -> tuple[list[str], list[str], str]: ...
def describe_field(field: str, modulus: str | None) -> tuple[int, list[int], str, bool]: ...
def encode(
    ring: _Ring, table: tuple[int, int, Sequence[Any]], denominators: Sequence[Any] | None, layout: _Layout
) -> bytes: ...
def encode_integers(
    ring: _Ring, shape: list[int], array: tuple[bytes, int], are_codes: bool, layout: _Layout
) -> bytes: ...
def settle(
    request: object, manner: object, form: str, on_event: Callable[[str], object] | None
) -> _Outcome: ...
def verify(
    certificate: bytes, expected: object, manner: object, form: str, on_event: Callable[[str], object] | None
) -> _Outcome: ...
def command(arguments: list[str], launcher: list[str]) -> int: ...
