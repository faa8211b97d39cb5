"""The cost of proving and of verifying."""

import tempfile
import time
from pathlib import Path

from bench import LARGE, SIZES, SMALL, Bench, Cell, ms, table

PROVED = ["determinant", "kernel", "popov", "hermite"]


def proving(bench: Bench) -> None:
    rows = []
    for field, sizes in [(SMALL, SIZES[1:2]), (LARGE, SIZES[2:]), ("2", SIZES[1:2])]:
        short = [Cell("smith", LARGE, 256, 4)] * (field == LARGE)
        for cell in [*(Cell(task, field, *size) for size in sizes for task in PROVED), *short]:
            run = bench.ours(cell, proof="yes")
            times = [ms(run[key]) for key in ("compute", "prove", "verify")]
            size = f"{run['proof_bytes'] / 1e3:.1f} ({run['proof_bytes'] / run['statement_bytes']:.1%})"
            rows.append([str(cell), cell.task, *times, size, str(run["round_trips"])])
    head = ["p (n, d)", "task", "compute", "prove", "verify", "proof in kB (of the statement)", "round trips"]
    table("Proofs at 64 bits, on one thread, in ms", head, rows)


def verifying(bench: Bench) -> None:
    cells = [Cell("determinant", LARGE, 256, 16)]
    tasks = ["determinant", "rank", "kernel", "hermite", "popov", "saturation", "smith"]
    cells += [Cell(task, SMALL, 64, 16) for task in tasks]
    with tempfile.TemporaryDirectory() as folder:
        files = [Path(folder, f"{index}.json") for index in range(len(cells))]
        for cell, file in zip(cells, files, strict=True):
            bench.random(cell, cell.size // 2 if cell.task == "kernel" else cell.size, file, "json")
            file.write_text(f'{{"task": "{cell.task}", "field": "{cell.field}", "A": {file.read_text()}}}')
        native = [min(bench.report("run", file)["verify_ms"] for _ in range(3)) for file in files]
        browser = bench.in_browser(files)
        bench.random(cells[0], 256, files[0], "text")
        start = time.perf_counter()
        bench.report("determinant", "--field", LARGE, files[0])
        whole = time.perf_counter() - start
    rows = [
        [str(c), c.task, f"{n:.1f}", f"{b:.1f}", f"{b / n:.1f}"]
        for c, n, b in zip(cells, native, browser, strict=True)
    ]
    table("The verifier, in ms", ["p (n, d)", "task", "native", "Chromium", "ratio"], rows)
    if bench.peer_command:
        compute, check = (
            bench.peer(Cell(task, LARGE, 256, 16)) or 0 for task in ("determinant", "verify-determinant")
        )
        lead = compute * 1e3 / browser[0]
        print(f"\n{bench.peer_name} computes the first row in {ms(compute)} ms, which is {lead:.0f} times")
        print(f"Chromium’s time to verify it. Its own one-point check takes {ms(check)} ms.")
    print(f"\nIn five fresh pages, the first example’s first verification takes {bench.first_clicks()} ms.")
    parses = [bench.ours(Cell("parse", field, 256, 16)) for field in (LARGE, SMALL)]
    large, small = (f"{parse['bytes'] / parse['compute'] / 1e6:.0f} MB/s" for parse in parses)
    size = f"{parses[0]['bytes'] / 1e6:.0f} MB"
    print(f"\nText is read at {large} over GF({LARGE}), and at {small} over GF({SMALL}). From {size}")
    print(f"of text to the verdict, the first row’s whole command takes {whole:.2f} s on all cores.")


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
                rows.append([str(cell), task, *(f"{figure:.1f}" for figure in figures)])
    head = [
        "p (n, d)",
        "task",
        "statement in MB",
        "verify in ms",
        "verifier in MB",
        "prover’s peak over statement",
    ]
    table("Ten times the input, by dimension and by degree, as certificates", head, rows)
