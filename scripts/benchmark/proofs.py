"""The cost of proving and of verifying."""

import tempfile
import time
from dataclasses import replace
from pathlib import Path

from bench import (
    HEADLINE,
    LARGE,
    PATIENCE_SECONDS,
    SMALL,
    Bench,
    Cell,
    computed,
    in_browser,
    ms,
    proved,
    table,
)

PROVED = ["determinant", "kernel", "popov", "hermite"]
PROVED_SIZES = [(SMALL, (64, 64)), (LARGE, (256, 16)), ("2", (64, 64))]


def proving(bench: Bench) -> None:
    cells = [Cell(task, field, *size) for field, size in PROVED_SIZES for task in PROVED]
    rows = []
    for cell in [*cells, Cell("smith", LARGE, 256, 4)]:
        run = proved(bench, cell)
        times = [ms(computed(bench, cell)[0]), ms(run["prove"]), ms(run["verify"])]
        size = f"{run['proof_bytes'] / 1e3:.1f} ({run['proof_bytes'] / run['statement_bytes']:.1%})"
        rows.append([cell.task, str(cell), *times, size, str(run["round_trips"])])
    head = ["task", "matrix", "compute", "prove", "verify", "proof in kB (of the statement)", "round trips"]
    table("What a proof costs", head, rows)


def verifying(bench: Bench) -> None:
    tasks = ["determinant", "rank", "kernel", "hermite", "popov", "saturation", "smith"]
    rows = []
    for cell in [HEADLINE, *(Cell(task, SMALL, 64, 16) for task in tasks)]:
        rows.append([cell.task, str(cell), ms(proved(bench, cell)["verify"]), ms(in_browser(bench, cell))])
    table("The verifier in a browser", ["task", "matrix", "native", "Chromium"], rows)
    if bench.peer_command:
        check = bench.peer(replace(HEADLINE, task="verify-determinant")) or PATIENCE_SECONDS
        print(f"\n{bench.peer_name}’s own check of the first row, at one point, takes {ms(check)} ms.")
    clicks = [float(line) for line in bench.node("scripts/time-first-click.js").split()]
    print(f"\nIn five fresh pages, the first click verifies in {min(clicks)} to {max(clicks)} ms.")


def reading(bench: Bench) -> None:
    parses = [bench.ours(Cell("parse", field, 256, 16)) for field in (LARGE, SMALL)]
    large, small = (f"{parse['bytes'] / parse['compute'] / 1e6:.0f} MB/s" for parse in parses)
    text = bench.folder / "headline.txt"
    bench.random(HEADLINE, HEADLINE.size, text, "text")
    start = time.perf_counter()
    bench.report("determinant", "--field", LARGE, text)
    whole = time.perf_counter() - start
    print(
        f"\nText is read at {large} modulo 2^60−93, and at {small} modulo 65521. The 256×256 determinant is"
    )
    print(
        f"{text.stat().st_size / 1e6:.0f} MB of text, and its whole command takes {whole:.2f} s on all cores."
    )


def load(bench: Bench) -> None:
    print(f"\n### Under load\n\n{bench.node('scripts/load.js')}", flush=True)


def scaling(bench: Bench) -> None:
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        a, certificate = Path(folder, "a"), Path(folder, "certificate")
        for task in ("determinant", "hermite"):
            for size in [(128, 16), (405, 16), (128, 169)]:
                cell = Cell(task, LARGE, *size)
                bench.random(cell, cell.size, a, "binary")
                memory = bench.peak_memory(
                    task, "--field", LARGE, a, "--certificate", certificate, "--format", "binary"
                )
                checks = [bench.report("verify", certificate) for _ in range(2)]
                statement, verify = checks[0]["statement_bytes"], min(check["verify_ms"] for check in checks)
                figures = [
                    statement / 1e6,
                    verify,
                    bench.peak_memory("verify", certificate, "--format", "binary") / 1e6,
                    memory / statement,
                ]
                rows.append([task, str(cell), *(f"{figure:.1f}" for figure in figures)])
    head = [
        "task",
        "matrix",
        "statement in MB",
        "verify in ms",
        "verifier in MB",
        "prover’s memory, in statements",
    ]
    table("Ten times the input", head, rows)
