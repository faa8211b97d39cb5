"""The process that runs the native module's jobs, so that one that runs out of memory ends alone.

Native code cannot survive a failed allocation, and the kernel kills whichever process holds the memory.
"""

from __future__ import annotations

import atexit
import contextlib
import os
import pickle
import queue
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from functools import cached_property
from pathlib import Path
from typing import IO, Any

from . import _native
from ._errors import OutOfMemoryError, PolycertError

# A job that takes longer may leave much memory behind, and beside it a new start costs little.
LONG_JOB_SECONDS = 1.0
LENGTH_BYTES = 8
# The current folder is left off the path, as a file there could shadow the standard library.
START = (
    "import sys; sys.path[:] = [*filter(None, sys.path), sys.argv[1]]; "
    "from polycert._worker import serve; serve()"
)

OnEvent = Callable[[str], object]


def call(function: str, arguments: tuple[Any, ...], on_event: OnEvent | None = None) -> Any:
    """Calls a function of the native module. Its last argument, `on_event`, is called in this process."""
    worker = _hire()
    if worker is None:
        return getattr(_native, function)(*arguments, on_event)
    start = time.monotonic()
    try:
        tag, outcome = worker.run(function, arguments, on_event)
    except BaseException:
        worker.dismiss()
        raise
    if time.monotonic() - start < LONG_JOB_SECONDS:
        _idle.append(worker)
    else:
        worker.dismiss()
    if tag == "error":
        raise outcome
    return outcome


class Worker:
    """This process's end of a worker."""

    def __init__(self, setting: object) -> None:
        self.setting = setting
        command = [sys.executable, "-S", "-c", START, str(Path(__file__).parents[1])]
        pipe = subprocess.PIPE
        # Ctrl-C is for this process, which then ends the worker.
        self.process = subprocess.Popen(
            command, bufsize=0, stdin=pipe, stdout=pipe, stderr=pipe, start_new_session=True
        )
        assert self.process.stdin and self.process.stdout and self.process.stderr
        self.requests, self.replies, self.errors = (
            self.process.stdin,
            self.process.stdout,
            self.process.stderr,
        )
        _hired.add(self)

    @cached_property
    def has_started(self) -> bool:
        """Waits for its greeting."""
        try:
            return bool(_receive(self.replies) == _native.VERSION)
        except EOFError:
            return False

    def run(self, function: str, arguments: tuple[Any, ...], on_event: OnEvent | None) -> tuple[str, Any]:
        with contextlib.suppress(BrokenPipeError):
            _send(self.requests, (function, arguments, on_event is not None))
        while True:
            try:
                tag, content = _receive(self.replies)
            except EOFError:
                raise self._cause_of_death() from None
            if tag != "step" or on_event is None:
                return tag, content
            on_event(content)

    def _cause_of_death(self) -> PolycertError:
        last_words = self.errors.read().decode(errors="replace").strip()
        if self.process.wait() == -getattr(signal, "SIGKILL", 9):
            return OutOfMemoryError("the job was killed, most likely because the machine ran out of memory")
        if "memory" in last_words.lower():
            return OutOfMemoryError(last_words.splitlines()[-1].removeprefix("error: "))
        return PolycertError(f"an internal error stopped polycert: {last_words[-500:]}")

    def dismiss(self) -> None:
        self.process.kill()
        self.process.wait()
        self.let_go()

    def let_go(self) -> None:
        _hired.discard(self)
        for pipe in (self.requests, self.replies, self.errors):
            pipe.close()


_hired: set[Worker] = set()
_idle: list[Worker] = []


def prepare() -> None:
    """Lets a worker start while this process converts a problem."""
    if not _idle and (worker := _start(_setting())):
        _idle.append(worker)


def _hire() -> Worker | None:
    setting = _setting()
    with contextlib.suppress(IndexError):
        while worker := _idle.pop():
            if worker.setting == setting and worker.process.poll() is None and worker.has_started:
                return worker
            worker.dismiss()
    new = _start(setting)
    if new is None or new.has_started:
        return new
    new.dismiss()
    return None


def _start(setting: object) -> Worker | None:
    """None where no second Python can be started, as in a frozen program."""
    if getattr(sys, "frozen", False) or not Path(sys.executable or "").name.lower().startswith("python"):
        return None
    try:
        return Worker(setting)
    except OSError:
        return None


def _setting() -> object:
    """What a worker inherits when it starts, and a job may depend on."""
    if sys.platform != "linux":
        return dict(os.environ)
    import resource

    limits = [resource.getrlimit(limit) for limit in (resource.RLIMIT_AS, resource.RLIMIT_DATA)]
    return dict(os.environ), limits, os.sched_getaffinity(0)


def _dismiss_all() -> None:
    for worker in list(_hired):
        worker.dismiss()


def _leave_all_to_the_parent() -> None:
    _idle.clear()
    for worker in list(_hired):
        worker.process.returncode = 0
        worker.let_go()


atexit.register(_dismiss_all)
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_leave_all_to_the_parent)


def serve() -> None:
    """The worker's own end."""
    with contextlib.suppress(OSError):
        # Nobody reads this before the end, so it must not fill up.
        os.set_blocking(sys.stderr.fileno(), False)
        Path("/proc/self/oom_score_adj").write_text("1000")
    jobs: queue.SimpleQueue[Any] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(jobs,), daemon=True).start()
    replies = open(sys.stdout.fileno(), "wb", buffering=0)
    _send(replies, _native.VERSION)
    while True:
        function, arguments, is_watched = jobs.get()
        on_event = (lambda step: _send(replies, ("step", step))) if is_watched else None
        try:
            _send(replies, ("outcome", getattr(_native, function)(*arguments, on_event)))
        except MemoryError:
            sys.exit("out of memory")
        except Exception as error:
            _send(replies, ("error", error))


def _listen(jobs: queue.SimpleQueue[Any]) -> None:
    requests = open(sys.stdin.fileno(), "rb", buffering=0)
    try:
        while True:
            jobs.put(_receive(requests))
    except MemoryError:
        os.write(sys.stderr.fileno(), b"out of memory")
    except Exception as error:
        os.write(sys.stderr.fileno(), repr(error).encode())
    finally:
        # The parent has gone, and a job that is deep in a computation would not notice.
        os._exit(0)


def _send(pipe: IO[bytes], message: object) -> None:
    body = pickle.dumps(message, pickle.HIGHEST_PROTOCOL)
    rest = memoryview(len(body).to_bytes(LENGTH_BYTES, "little") + body)
    while rest:
        rest = rest[pipe.write(rest) :]


def _receive(pipe: IO[bytes]) -> Any:
    length = int.from_bytes(_read_exactly(pipe, LENGTH_BYTES), "little")
    return pickle.loads(_read_exactly(pipe, length))


def _read_exactly(pipe: IO[bytes], length: int) -> bytearray:
    data = bytearray()
    while len(data) < length:
        chunk = pipe.read(min(length - len(data), 1 << 20))
        if not chunk:
            raise EOFError
        data += chunk
    return data
