"""Measures polycert beside its peers in one run, and prints the tables of docs/performance.md."""

import argparse
import shlex
import tempfile
import time
from pathlib import Path
from statistics import geometric_mean

from bench import PATIENCE_SECONDS, Bench, Cell, ms, table
from plot import dot_plot

SMALL, TRANSFORM_PRIME, LARGE = "65521", "882705526964617217", "2^60-93"
SIZES = [(16, 1024), (64, 64), (256, 16)]
TASKS = ["product", "determinant", "solve", "kernel"]
PROVED = ["determinant", "kernel", "popov", "hermite"]


def against(ours: float, theirs: float | None) -> str:
    return f"{ms(ours)} ({ours / theirs:.3f})" if theirs else f"{ms(ours)} (< {ours / PATIENCE_SECONDS:.3f})"


def thread_gain(bench: Bench, cell: Cell) -> str:
    """The two settings alternate, so that a change in the machine's load hits both."""
    times = [bench.ours(cell, threads=threads)["compute"] for threads in (1, 2, 1, 2)]
    return f"{min(times[::2]) / min(times[1::2]):.2f}"


def computing(bench: Bench, name: str, peer: list[str]) -> None:
    rows, others, ratios = [], [], {}
    for field in (SMALL, TRANSFORM_PRIME, LARGE):
        for size in SIZES:
            cells = [Cell(task, field, *size) for task in [*TASKS, "approximant"]]
            pairs = [
                (bench.ours(cell)["compute"], bench.peer(peer, cell) if peer else None) for cell in cells
            ]
            rows.append([str(cells[0]), *(f"{ms(a)} ({a / b:.2f})" if b else ms(a) for a, b in pairs)])
            ratios[str(cells[0])] = [ours / theirs for ours, theirs in pairs if theirs]
            times = [(cell, ours) for cell, (ours, _) in zip(cells[:4], pairs, strict=False)]
            gains = [thread_gain(bench, cell) if t > 0.1 else "" for cell, t in times]
            slower = [f"{bench.ours(cell, isa='avx2')['compute'] / t:.1f}" for cell, t in times[:2]]
            others.append([str(cells[0]), *gains, *slower])
    share = f", and as a share of {name}’s time" if peer else ""
    table(f"One thread, in ms{share}", ["p (n, d)", *TASKS, "approximant"], rows)
    if peer:
        main = [ratio for row in ratios.values() for ratio in row[:4]]
        mean, approximant = geometric_mean(main), geometric_mean(row[4] for row in ratios.values())
        print(f"\nOver the first four columns the geometric mean is {mean:.2f}, and the largest share is")
        print(f"{max(main):.2f}. For approximant bases the mean is {approximant:.2f}.")
        Path("docs/performance.svg").write_text(dot_plot(name, TASKS, {k: r[:4] for k, r in ratios.items()}))
    head = ["p (n, d)", *TASKS, "AVX2 product", "AVX2 determinant"]
    table("The gain from a second thread above 0.1 s, and AVX2’s time over the fastest path’s", head, others)
    kernel, product = bench.ours(Cell("peak", LARGE, 512, 0)), bench.ours(Cell("product", LARGE, 256, 16))
    if peak := kernel["peak"]:
        # A 60-bit product takes 7 instructions. The other has 3 primes, 33 points and 1 instruction a term.
        shares = 7 * 512**3 / kernel["compute"] / peak, 3 * 33 * 256**3 / product["compute"] / peak
        print(f"\nOne core does {peak / 1e9:.0f} billion 52-bit multiplications a second. Over")
        print(f"GF({LARGE}), the kernel reaches {shares[0]:.0%} of that on constant 512×512 matrices. In a")
        print(f"whole product at (256, 16), with its transforms, the pointwise ones come to {shares[1]:.0%}.")


def packages(bench: Bench, *_: object) -> None:
    def row(name: str, field: str, size: tuple[int, int], tasks: list[str]) -> list[str]:
        cells = [Cell(task, field, *size) for task in tasks]
        return [str(cells[0]), *(against(bench.ours(c)["compute"], bench.packaged(name, c)) for c in cells)]

    rows = [row("flint", field, size, TASKS[:2]) for field in (SMALL, LARGE) for size in SIZES]
    table("One thread, in ms, and as a share of FLINT’s time", ["p (n, d)", *TASKS[:2]], rows)
    tasks = ["determinant", "kernel", "hermite"]
    rows = [row("sage", field, (32, 32), tasks) for field in ("2^8", "2^255-19")]
    table("One thread, in ms, and as a share of SageMath’s time", ["field (n, d)", *tasks], rows)


def proving(bench: Bench, *_: object) -> None:
    rows = []
    for field, sizes in [(SMALL, SIZES[1:]), (LARGE, SIZES[1:]), ("2", SIZES[1:2]), ("3", SIZES[1:2])]:
        for cell in (Cell(task, field, *size) for size in sizes for task in PROVED):
            run = bench.ours(cell, proof="yes")
            times = [ms(run[key]) for key in ("compute", "prove", "verify")]
            size = f"{run['proof_bytes'] / 1e3:.1f} ({run['proof_bytes'] / run['statement_bytes']:.1%})"
            rows.append([str(cell), cell.task, *times, size, str(run["round_trips"])])
    head = ["p (n, d)", "task", "compute", "prove", "verify", "proof in kB (of the statement)", "round trips"]
    table("Proofs at 64 bits, on one thread, in ms", head, rows)


def awkward(bench: Bench, *_: object) -> None:
    def row(task: str) -> list[str]:
        cell = Cell(task, SMALL, 64, 64)
        applicable = [kind if kind != "steep-shift" or task == "popov" else "" for kind in kinds]
        return [task, *(kind and ms(bench.ours(cell, input=kind)["compute"]) for kind in applicable)]

    kinds = ["generic", "singular-at-zero", "half-rank", "repeated-factors", "long-row", "steep-shift"]
    table(
        "Awkward input over GF(65521) at (64, 64), in ms",
        ["task", *kinds],
        list(map(row, [*PROVED, "solve", "smith"])),
    )


def verifying(bench: Bench, name: str, peer: list[str]) -> None:
    cells = [Cell("determinant", LARGE, 256, 16)]
    tasks = ["determinant", "rank", "kernel", "hermite", "popov", "saturation", "smith"]
    cells += [Cell(task, field, 64, 16) for field in (SMALL, LARGE) for task in tasks]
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
    if peer:
        compute, check = (
            bench.peer(peer, Cell(task, LARGE, 256, 16)) or 0
            for task in ("determinant", "verify-determinant")
        )
        lead = compute * 1e3 / browser[0]
        print(f"\n{name} computes the first row in {ms(compute)} ms, which is {lead:.0f} times")
        print(f"Chromium’s time to verify it. Its own one-point check takes {ms(check)} ms.")
    parses = [bench.ours(Cell("parse", field, 256, 16)) for field in (LARGE, SMALL)]
    large, small = (f"{parse['bytes'] / parse['compute'] / 1e6:.0f} MB/s" for parse in parses)
    size = f"{parses[0]['bytes'] / 1e6:.0f} MB"
    print(f"\nText is read at {large} over GF({LARGE}), and at {small} over GF({SMALL}). From {size}")
    print(f"of text to the verdict, the first row’s whole command takes {whole:.2f} s on all cores.")


def scaling(bench: Bench, *_: object) -> None:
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


SECTIONS = {
    section.__name__: section for section in (computing, packages, proving, awkward, verifying, scaling)
}

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("release", type=Path, help="the folder with the release build")
parser.add_argument("--peer", default="", metavar="NAME=COMMAND", help="another peer, as an external command")
parser.add_argument("--only", nargs="+", choices=SECTIONS, default=list(SECTIONS))
options = parser.parse_args()
peer_name, _, peer_command = options.peer.partition("=")
for section in options.only:
    SECTIONS[section](Bench(options.release), peer_name, shlex.split(peer_command))
