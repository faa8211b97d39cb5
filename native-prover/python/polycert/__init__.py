"""Computes determinants, normal forms and kernels of polynomial matrices, and proves each result right.

    H = polycert.hermite(A).result

A may be a matrix of SageMath, SymPy, python-flint, galois or NumPy, nested lists, or text. The result is the
same kind of object, and is handed out only once a verifier has accepted its proof.
"""

from ._errors import (
    BusyError,
    ConnectionError,
    InputError,
    LimitError,
    NotAcceptedError,
    NoteWarning,
    OutOfMemoryError,
    PolycertError,
    TimeoutError,
)
from ._native import VERSION as __version__
from ._problem import Problem
from ._report import Report, Solution
from ._run import run, verify_certificate
from ._tasks import (
    approximant,
    charpoly,
    completable,
    completion,
    coprime,
    determinant,
    frobenius,
    hermite,
    inverse,
    kernel,
    member,
    minpoly,
    nonsingular,
    popov,
    product,
    rank,
    rank_at_least,
    rank_at_most,
    relations,
    remainder,
    row_basis,
    same_row_space,
    saturated,
    saturation,
    singular,
    smith,
    solve,
    subset,
)

__all__ = [
    "BusyError",
    "ConnectionError",
    "InputError",
    "LimitError",
    "NotAcceptedError",
    "NoteWarning",
    "OutOfMemoryError",
    "PolycertError",
    "Problem",
    "Report",
    "Solution",
    "TimeoutError",
    "__version__",
    "approximant",
    "charpoly",
    "completable",
    "completion",
    "coprime",
    "determinant",
    "frobenius",
    "hermite",
    "inverse",
    "kernel",
    "member",
    "minpoly",
    "nonsingular",
    "popov",
    "product",
    "rank",
    "rank_at_least",
    "rank_at_most",
    "relations",
    "remainder",
    "row_basis",
    "run",
    "same_row_space",
    "saturated",
    "saturation",
    "singular",
    "smith",
    "solve",
    "subset",
    "verify_certificate",
]
