"""SciPy's sparse matrices and arrays, which have no ring of their own."""

from __future__ import annotations

from typing import Any

from .._errors import InputError
from .._integers import Integers
from .._kind import Arrays, Coefficients, Kind, Table
from .._numbers import exact
from .plain import Plain

IN_ARRAYS = Plain(is_constant=True, is_array=True)


class SciPy(Kind):
    """A result that SciPy cannot hold exactly comes as a NumPy array."""

    title = "SciPy"

    def __init__(self, container: Any) -> None:
        self.container = container

    def coefficients(self, entry: Any) -> Coefficients:
        return [exact(entry)]

    def polynomial(self, coefficients: Coefficients) -> Any:
        return IN_ARRAYS.polynomial(coefficients)

    def integer(self, number: int) -> Any:
        return number

    def matrix(self, table: Table) -> Any:
        array = IN_ARRAYS.matrix(table)
        return self.container(array) if array.ndim == 2 and array.dtype != object else array

    def sparse_matrix(self, table: Table) -> Any:
        import numpy
        from scipy.sparse import coo_matrix

        values = IN_ARRAYS.matrix(Table(1, len(table.entries), table.entries))
        if values.ndim != 2 or values.dtype == object:
            return super().sparse_matrix(table)
        pairs = numpy.divmod(numpy.frombuffer(table.positions or b"", "=i8"), max(table.cols, 1))
        return self.container(coo_matrix((values[0], pairs), shape=(table.rows, table.cols)))


def of_matrix(value: Any) -> Arrays | None:
    from scipy.sparse import issparse

    if not issparse(value):
        return None
    if value.ndim > 2:
        raise InputError(f"an array with {value.ndim} dimensions is not a matrix")
    listed = (value.reshape(1, -1) if value.ndim == 1 else value).tocoo(copy=True)
    # In SciPy the values at one position add up.
    listed.sum_duplicates()
    rows, cols = map(int, listed.shape)
    if listed.dtype.kind == "f" and listed.nnz:
        # In lists, short floats would pass for doubles.
        exact(abs(listed.data).max())
    kind = SciPy(type(value))
    entries = Integers.of_array(listed.data) or [kind.coefficients(entry) for entry in listed.data.tolist()]
    positions = listed.row.astype("=i8") * cols + listed.col
    return Arrays(kind, Table(rows, cols, entries, positions.tobytes()))


def of_entries(entries: list[Any]) -> Kind | None:
    return None


def of_field(value: Any) -> None:
    return None
