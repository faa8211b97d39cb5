"""The entries of a large constant matrix, in one array and with no object for each."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal

WIDTHS: dict[int, Literal["b", "h", "i", "q"]] = {1: "b", 2: "h", 4: "i", 8: "q"}


@dataclass(frozen=True)
class Integers(Sequence[Any]):
    """It reads as a list of coefficients for each entry, like any other table."""

    #: Signed, in the machine's byte order.
    data: bytes
    width: int
    #: The least and the greatest, where a note may need them.
    ends: tuple[int, int] = (0, 0)
    #: If this is p and k, the digits of an integer in base p are its coordinates in GF(p^k).
    code: tuple[int, int] | None = None

    @classmethod
    def of_array(cls, array: Any, code: tuple[int, int] | None = None) -> Integers | None:
        """Those of a plain NumPy array, if it holds integers that fit a word."""
        if array.dtype.kind not in "biu" or not array.size:
            return None
        ends = int(array.min()), int(array.max())
        bits = max(ends[1], -ends[0]).bit_length() + 1
        width = next((width for width in WIDTHS if bits <= 8 * width), None)
        return cls(array.astype(f"=i{width}", copy=False).tobytes(), width, ends, code) if width else None

    def numbers(self) -> list[int]:
        return self._view().tolist()

    def to_array(self) -> Any:
        import numpy

        return numpy.frombuffer(self.data, f"=i{self.width}").astype(numpy.int64)

    def __len__(self) -> int:
        return len(self.data) // self.width

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, slice):
            return [self._entry(number) for number in self._view()[index]]
        return self._entry(self._view()[index])

    def __iter__(self) -> Any:
        return map(self._entry, self._view())

    def _view(self) -> memoryview:
        return memoryview(self.data).cast(WIDTHS[self.width])

    def _entry(self, number: int) -> list[Any]:
        if self.code is None:
            return [number] if number else []
        p, degree = self.code
        return [[number // p**k % p for k in range(degree)]]
