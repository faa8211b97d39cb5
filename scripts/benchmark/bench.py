"""Runs single measurements."""

import json
import os
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

Figures = dict[str, float]
PATIENCE_SECONDS = 20


@dataclass(frozen=True)
class Cell:
    task: str
    field: str
    size: int
    degree: int

    def __str__(self) -> str:
        return f"{self.field} ({self.size}, {self.degree})"

    @property
    def order(self) -> int:
        power, _, less = self.field.partition("-")
        base, _, exponent = power.partition("^")
        return int(int(base) ** int(exponent or 1)) - int(less or 0)


@dataclass(frozen=True)
class Bench:
    release: Path

    def ours(self, cell: Cell, **flags: object) -> Figures:
        """The figures of `examples/measure.rs`."""
        arguments = [cell.task, cell.field, str(cell.size), str(cell.degree)]
        command = [
            str(self.release / "examples/measure"),
            *arguments,
            *(f"{k}={v}" for k, v in flags.items()),
        ]
        return dict(json.loads(subprocess.check_output(command)))

    def peer(self, command: list[str], cell: Cell) -> float | None:
        """Seconds, or None if the peer is still at its first run after the time allowed."""
        arguments = [cell.task, str(cell.order), str(cell.size), str(cell.degree)]
        try:
            return float(subprocess.check_output([*command, *arguments], timeout=PATIENCE_SECONDS + 5))
        except subprocess.TimeoutExpired:
            return None

    def packaged(self, name: str, cell: Cell) -> float | None:
        return self.peer([sys.executable, str(Path(__file__).with_name("peers.py")), name], cell)

    def random(self, cell: Cell, cols: int, path: Path, form: str) -> None:
        flags = f"--field {cell.field} --rows {cell.size} --cols {cols} --degree {cell.degree}"
        output = ["--format", form, "--output", str(path)]
        subprocess.run([self.release / "polycert", "random", *flags.split(), *output], check=True)

    def report(self, *arguments: str | Path) -> Figures:
        return dict(json.loads(subprocess.check_output([self.release / "polycert", *arguments, "--json"])))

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
        return 1024 * float(subprocess.check_output(command))

    def in_browser(self, problems: list[Path]) -> list[float]:
        environment = os.environ | {"POLYCERT": str(self.release / "polycert")}
        out = subprocess.check_output(["node", "scripts/time-in-browser.js", *problems], env=environment)
        return [float(line) for line in out.split()]


def table(title: str, head: list[str], rows: list[list[str]]) -> None:
    print(f"\n### {title}\n")
    for row in [head, ["---"] * len(head), *rows]:
        print(f"| {' | '.join(row)} |", flush=True)


def ms(seconds: float) -> str:
    return f"{seconds * 1e3:.0f}" if seconds >= 0.01 else f"{seconds * 1e3:.1f}"
