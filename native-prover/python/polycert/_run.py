"""The two ways to a report: a prover, or a certificate."""

from __future__ import annotations

import contextlib
import json
import os
import warnings
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from datetime import timedelta
from typing import Any, SupportsFloat

from . import _worker
from ._errors import InputError, NoteWarning
from ._numbers import exact
from ._problem import Origin, Problem
from ._report import Report

MAX_THREADS = 1024


@dataclass
class Manner:
    """What the native module reads."""

    security: int | None
    timeout: timedelta | None
    limits: dict[str, int] = field(default_factory=dict)
    prover: str | None = None
    token: str | None = None
    threads: int | None = None
    certificate: bool = False


def _manner(security: int | None, timeout: float | None, limits: Mapping[str, int] | None) -> Manner:
    if timeout is not None and not (isinstance(timeout, SupportsFloat) and 0 < float(timeout) <= 1e9):
        raise InputError("timeout must be a positive number of seconds")
    if not isinstance(limits or {}, Mapping):
        raise InputError('limits is a dictionary, such as {"dimension": 5000}')
    return Manner(
        security=None if security is None else _integer("security", security, 1, 256),
        timeout=None if timeout is None else timedelta(seconds=float(timeout)),
        limits={str(key): _integer("a limit", value, 0, 2**64 - 1) for key, value in (limits or {}).items()},
    )


def _integer(name: str, value: object, least: int, most: int) -> int:
    """Python's own, since the worker imports no library."""
    with contextlib.suppress(InputError):
        number = exact(value)
        if isinstance(number, int) and least <= number <= most:
            return number
    raise InputError(f"{name} must be from {least} to {most}, and whole")


def _warn(report: Report, depth: int) -> Report:
    for note in report.notes:
        warnings.warn(note, NoteWarning, stacklevel=depth + 1)
    return report


def run(
    problem: Problem | Mapping[str, Any] | str | bytes,
    *,
    prover: str | None = None,
    token: str | None = None,
    security: int | None = None,
    certificate: bool = False,
    threads: int | None = None,
    timeout: float | None = None,
    limits: Mapping[str, int] | None = None,
    progress: Callable[[dict[str, Any]], object] | None = None,
    _depth: int = 2,
) -> Report:
    """Has a prover settle a problem, and checks its proof.

    prover: a `ws://` or `wss://` address. The default is a prover on this machine, on `threads` threads.
    token: that prover's access token. The default is the variable POLYCERT_TOKEN.
    security: in bits. The default is 64, or 128 for a certificate.
    certificate: put a proof that anyone can check later in the report.
    timeout: in seconds. The default is an hour.
    limits: bounds on what is read, as the command's `--max-` flags, such as {"dimension": 5000}.
    progress: is called with each step of the conversation. If it raises, the run stops.
    """
    threads = None if threads is None else _integer("threads", threads, 1, MAX_THREADS)
    if not isinstance(prover or "", str) or not isinstance(token or "", str):
        raise InputError("`prover` is an address such as wss://host, and `token` a string")
    if progress is not None and not callable(progress):
        raise InputError("`progress` is a function, such as print")
    if threads is not None and prover is not None:
        raise InputError("`threads` is for a local prover, and a server chooses its own; leave it out")
    if token and prover is None:
        raise InputError("`token` is for a server; give its address as `prover`")
    if certificate not in (True, False, None):
        raise InputError("`certificate` is True or False, and the report then holds its bytes")
    _worker.prepare()
    posed = problem if isinstance(problem, Problem) else Problem(problem)
    manner = _manner(security, timeout, limits)
    manner.prover, manner.token = prover, token or os.environ.get("POLYCERT_TOKEN") or None
    manner.threads, manner.certificate = threads, bool(certificate)
    on_event = None if progress is None else lambda step: progress(json.loads(step))
    outcome = _worker.call("settle", (posed._request, manner, posed._origin.form), on_event)
    return _warn(Report(outcome, posed._origin), _depth)


def verify_certificate(
    certificate: bytes,
    *,
    problem: Problem | Mapping[str, Any] | str | bytes | None = None,
    security: int | None = None,
    timeout: float | None = None,
    limits: Mapping[str, int] | None = None,
) -> Report:
    """Checks a certificate with no prover. The report's `problem` is what the verdict is about.

    With `problem`, a certificate about any other is `unproven`, and the result comes in its kind of object.
    """
    if not isinstance(certificate, (bytes, bytearray, memoryview)):
        raise InputError(f"a certificate is bytes, not `{type(certificate).__name__}`")
    posed = problem if problem is None or isinstance(problem, Problem) else Problem(problem)
    request, origin = (posed._request, posed._origin) if posed else (None, Origin())
    manner = _manner(security, timeout, limits)
    outcome = _worker.call("verify", (bytes(certificate), request, manner, origin.form))
    return _warn(Report(outcome, origin), 2)
