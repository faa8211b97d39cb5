"""Runs single measurements."""

import json
import math
import os
import subprocess
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from statistics import geometric_mean

Figures = dict[str, float]
PATIENCE_SECONDS = 15
MOST_TURNS, TURNS_SECONDS = 3, 4
SMALL, TRANSFORM_PRIME, LARGE = "65521", "882705526964617217", "2^60-93"
PEER_TASKS = ["product", "determinant", "solve", "kernel"]
PRIME_NAMES = {TRANSFORM_PRIME: "q", LARGE: "2^60−93"}
SIZES = [(16, 1024), (64, 64), (256, 16)]


@dataclass(frozen=True)
class Cell:
    task: str
    field: str
    size: int
    degree: int

    def __str__(self) -> str:
        return (
            f"{self.size}×{self.size}, degree {self.degree}, modulo {PRIME_NAMES.get(self.field, self.field)}"
        )

    @property
    def order(self) -> int:
        power, _, less = self.field.partition("-")
        base, _, exponent = power.partition("^")
        return int(int(base) ** int(exponent or 1)) - int(less or 0)


# The job that the README quotes.
HEADLINE = Cell("determinant", LARGE, 256, 16)


def seconds_of(*command: object) -> float | None:
    """What a peer prints, or None if it is still at its first run after the time allowed."""
    try:
        return float(subprocess.check_output(list(map(str, command)), timeout=PATIENCE_SECONDS + 5))
    except subprocess.TimeoutExpired:
        return None


def packaged(*arguments: object) -> float | None:
    return seconds_of(sys.executable, Path(__file__).with_name("peers.py"), *arguments)


def in_turns(ours: Callable[[], float], theirs: Callable[[], float | None]) -> tuple[float, float | None]:
    """The best time of each. Short runs take turns, so that both meet the machine in the same states."""
    start, turns = time.monotonic(), [(ours(), theirs())]
    while len(turns) < MOST_TURNS and time.monotonic() - start < TURNS_SECONDS:
        turns.append((ours(), theirs()))
    return min(own for own, _ in turns), min((other for _, other in turns if other), default=None)


@dataclass(frozen=True)
class Bench:
    """Our build on one instruction set, and the external peer that was built for it."""

    release: Path
    folder: Path
    peer_name: str = ""
    peer_command: tuple[str, ...] = ()
    # Empty for the fastest.
    isa: str = ""

    @property
    def suffix(self) -> str:
        return f", both on {self.isa.upper()}" if self.isa else ""

    @property
    def environment(self) -> dict[str, str]:
        return os.environ | ({"POLYCERT_ISA": self.isa} if self.isa else {})

    def ours(self, job: Cell | Path, **flags: object) -> Figures:
        """The figures of `examples/measure.rs`."""
        arguments = [job] if isinstance(job, Path) else [job.task, job.field, job.size, job.degree]
        words = [self.release / "examples/measure", *arguments, *(f"{k}={v}" for k, v in flags.items())]
        return dict(json.loads(subprocess.check_output(list(map(str, words)), env=self.environment)))

    def peer(self, cell: Cell) -> float | None:
        return seconds_of(*self.peer_command, cell.task, cell.order, cell.size, cell.degree)

    def random(self, cell: Cell, cols: int, path: Path, form: str) -> None:
        flags = f"--field {cell.field} --rows {cell.size} --cols {cols} --degree {cell.degree}"
        output = ["--format", form, "--output", str(path)]
        subprocess.run([self.release / "polycert", "random", *flags.split(), *output], check=True)

    def problem(self, cell: Cell) -> Path:
        """A file for a task with one input."""
        file = self.folder / "cell.json"
        self.random(cell, cell.size // 2 if cell.task == "kernel" else cell.size, file, "json")
        file.write_text(f'{{"task": "{cell.task}", "field": "{cell.field}", "A": {file.read_text()}}}')
        return file

    def report(self, *arguments: str | Path) -> Figures:
        """That of an accepted or a refuted claim."""
        command: list[str | Path] = [self.release / "polycert", *arguments, "--json"]
        report = json.loads(subprocess.run(command, stdout=subprocess.PIPE, check=False).stdout)
        assert report["verdict"] != "unproven", report["reason"]
        return dict(report)

    def peak_memory(self, *arguments: str | Path) -> float:
        """In bytes. A child starts with its parent's peak, so a fresh interpreter is the parent."""
        script = (
            "import resource, subprocess, sys;"
            "subprocess.run(sys.argv[1:], check=True, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL);"
            "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
        )
        command: list[str | Path] = [
            sys.executable,
            "-S",
            "-c",
            script,
            self.release / "polycert",
            *arguments,
        ]
        return 1024 * float(subprocess.check_output(command, env=self.environment))

    def node(self, *arguments: str | Path) -> str:
        environment = os.environ | {"POLYCERT": str(self.release / "polycert")}
        return subprocess.check_output(["node", *arguments], env=environment, text=True)


# Several tables show some jobs. Each is measured once, so that they agree.


@cache
def computed(bench: Bench, cell: Cell) -> tuple[float, float | None]:
    """Our seconds, and the external peer's if it has this task."""
    if not bench.peer_command or cell.task not in PEER_TASKS or cell.field == "2":
        return bench.ours(cell)["compute"], None
    return in_turns(lambda: bench.ours(cell)["compute"], lambda: bench.peer(cell))


@cache
def proved(bench: Bench, job: Cell | Path) -> Figures:
    return bench.ours(job, proof="yes")


@cache
def in_browser(bench: Bench, job: Cell | Path) -> float:
    """The verifier's seconds in Chromium."""
    file = job if isinstance(job, Path) else bench.problem(job)
    return float(bench.node("scripts/time-in-browser.js", file)) / 1e3


def table(title: str, head: list[str], rows: list[list[str]]) -> None:
    print(f"\n### {title}\n")
    for row in [head, ["---"] * len(head), *rows]:
        print(f"| {' | '.join(row)} |", flush=True)


def ms(seconds: float) -> str:
    return f"{seconds * 1e3:.0f}" if seconds >= 0.01 else f"{seconds * 1e3:.1f}"


def rounded(ratio: float) -> str:
    """To two digits, without an exponent."""
    return f"{ratio:.{max(1 - math.floor(math.log10(ratio)), 0)}f}"


def share(ours: float, theirs: float | None) -> float:
    """An upper bound, if the peer did not finish."""
    return ours / (theirs or PATIENCE_SECONDS)


def against(ours: float, theirs: float | None) -> str:
    return f"{ms(ours)} ({'' if theirs else '< '}{rounded(share(ours, theirs))})"


def summarise(what: str, ratios: list[float]) -> None:
    span = f"from {rounded(min(ratios))} to {rounded(max(ratios))}"
    mean = rounded(geometric_mean(ratios))
    print(f"\n{what} range {span}, and the geometric mean of all {len(ratios)} is {mean}.")
