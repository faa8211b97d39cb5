"""Whole commands, beside the libraries that are made for their kind of matrix."""

import os
import random
import sys
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

import matrices
from bench import PATIENCE_SECONDS, Bench, against, ms, packaged, seconds_of, share, summarise, table
from matrices import residues, signed
from workloads import LARGE, SMALL, Problem, grid, rational, uniform, written


class Job(NamedTuple):
    title: str
    task: str
    field: object
    # The fastest of these counts.
    libraries: str
    inputs: Callable[[], Problem]


def alone(make: Callable[..., object], *arguments: int, **options: object) -> Callable[[], Problem]:
    return lambda: {"A": make(*arguments), **options}


def pair(key: str, make: Callable[..., object], size: int, n: int, cols: int) -> Callable[[], Problem]:
    return lambda: {"A": make(size, n, n), key: make(size, n, cols)}


def deficient_bits() -> Problem:
    return {"A": matrices.with_repeated_rows(residues(2, 4000, 4000), 10)}


def long_division() -> Problem:
    return {"A": grid(2, 1, lambda i, j: uniform(LARGE, 10**6)), "B": [[[*uniform(LARGE, 32), 1]]]}


def key_pair(period: int = 40973, weight: int = 137) -> Problem:
    """As in the cryptosystem BIKE."""
    halves = grid(2, 1, lambda i, j: random.sample([1, 0], period, counts=[weight, period - weight]))
    return {"A": halves, "B": [[[1, *[0] * (period - 1), 1]]], "shift": [0, period]}


RIGHT, CODED = {"side": "right"}, {"entries": "integers"}
BOTH = "FLINT LinBox"
CONSTANT_JOBS = [
    Job("4000×4000, rank 3990", "rank", 2, "M4RI", deficient_bits),
    Job("2000×4000", "kernel", 2, "M4RI", alone(residues, 2, 2000, 4000, **RIGHT)),
    Job("3000×3000", "product", 2, "M4RI", pair("B", residues, 2, 3000, 3000)),
    Job("3000×4000", "hermite", 2, "M4RI", alone(residues, 2, 3000, 4000)),
    Job("1500×1500", "charpoly", 2, "FLINT", alone(residues, 2, 1500, 1500)),
    Job("1200×1200, rank 900", "rank", 3, BOTH, alone(matrices.of_rank, 3, 1200, 900)),
    Job("1000×1000", "rank", "2^8", "M4RIE", alone(residues, 256, 1000, 1000, **CODED)),
    Job("200×200", "determinant", "3^5", "PARI", alone(residues, 243, 200, 200, **CODED)),
    Job("2000×2000", "determinant", SMALL, BOTH, alone(residues, SMALL, 2000, 2000)),
    Job("2000×2000", "solve", SMALL, BOTH, pair("b", residues, SMALL, 2000, 1)),
    Job("1500×1500", "inverse", SMALL, BOTH, alone(residues, SMALL, 1500, 1500)),
    Job(
        "1500×1500, a false claim",
        "rank",
        SMALL,
        BOTH,
        alone(matrices.of_rank, SMALL, 1500, 1400, claim=1401),
    ),
    Job("1000×1000", "charpoly", SMALL, BOTH, alone(residues, SMALL, 1000, 1000)),
    Job("600×600, nilpotent", "frobenius", SMALL, "LinBox", alone(matrices.nilpotent, 600)),
    Job("400×400", "determinant", 2**255 - 19, "FLINT", alone(residues, 2**255 - 19, 400, 400)),
    Job("600×600, 10 bits", "solve", "QQ", "FLINT IML", pair("b", signed, 10, 600, 1)),
    Job("600×600, 10 bits", "determinant", "QQ", BOTH, alone(signed, 10, 600, 600)),
    Job("400×403, 8 bits", "kernel", "QQ", "FLINT IML", alone(signed, 8, 400, 403, **RIGHT)),
    Job("78×1716, a design", "kernel", "QQ", "FLINT IML", alone(matrices.pairs_in_blocks, 13, 6, **RIGHT)),
    Job("500×500, 60 bits", "product", "QQ", "FLINT", pair("B", signed, 60, 500, 500)),
    Job("Kneser graph, 495 vertices", "charpoly", "QQ", BOTH, alone(matrices.kneser_graph, 12, 4)),
    Job("Kneser graph, 330 vertices", "minpoly", "QQ", BOTH, alone(matrices.kneser_graph, 11, 4)),
    Job("tree, 200 vertices", "minpoly", "QQ", BOTH, alone(matrices.tree, 200)),
    Job(
        "4×4 of degree 6, 30,000 bits", "determinant", "QQ", "", lambda: rational("determinant", 4, 6, 30000)
    ),
    Job("degree 10^6 by degree 32", "remainder", LARGE, "FLINT", long_division),
    Job("2×1 modulo x^40973 − 1", "relations", 2, "NTL", key_pair),
]
FORMS = "FLINT PARI"
FACTORS = [1] * 50 + [3] * 100 + [30] * 40 + [720] * 40 + [28800] * 10
INTEGER_JOBS = [
    Job("500×500, 4 bits", "hermite", "ZZ", FORMS, alone(signed, 4, 500, 500)),
    Job("100×200, 17 bits", "hermite", "ZZ", FORMS, alone(signed, 17, 100, 200)),
    Job("400×200, 8 bits", "hermite", "ZZ", FORMS, alone(signed, 8, 400, 200)),
    Job("128×128, q-ary", "hermite", "ZZ", FORMS, alone(matrices.q_ary, 128, 3329)),
    Job("40×40, 1000 bits", "hermite", "ZZ", FORMS, alone(signed, 1000, 40, 40)),
    Job("300×300, 4 bits", "smith", "ZZ", FORMS, alone(signed, 4, 300, 300)),
    Job("240×240, 190 factors", "smith", "ZZ", FORMS, lambda: {"A": matrices.with_factors(FACTORS)}),
    Job("Laplacian of the 8-cube", "smith", "ZZ", FORMS, alone(matrices.cube_laplacian, 8)),
    Job("60×60, with transforms", "smith", "ZZ", "PARI", alone(signed, 7, 60, 60, transform=True)),
    Job("160×80, 8 bits", "kernel", "ZZ", "PARI", alone(signed, 8, 160, 80)),
]
SPARSE_JOBS = [
    Job("chessboard complex, 5400×2400", "rank", 3, "LinBox", alone(matrices.chessboard, 6, 4)),
    Job("chessboard complex, 29400×7350", "smith", "ZZ", "LinBox", alone(matrices.chessboard, 7, 4)),
    Job("Klein bottle, 180000×270000", "smith", "ZZ", "LinBox", alone(matrices.klein_bottle, 300)),
    Job("parity checks, 16000×32000", "rank", 2, "LinBox", alone(matrices.parity_checks, 16000, 32000)),
    Job(
        "10000×10000, 40000 entries", "rank", 32003, "LinBox", alone(matrices.scattered, 10000, 40000, 32002)
    ),
    Job("1000×1000, 1000 entries", "charpoly", "QQ", "SymPy", alone(matrices.scattered, 1000, 1000, 99)),
    Job("10000×10000, 10000 entries", "charpoly", 2, "SymPy", alone(matrices.scattered, 10000, 10000, 1)),
]
FIELD_NAMES: dict[object, str] = {LARGE: "2^60−93", 2**255 - 19: "2^255−19"}


def best_library(job: Job, file: Path) -> tuple[float | None, str]:
    if not job.libraries:
        return packaged("flint-rational", "determinant", 4, 6, 30000), "FLINT"
    rivals = Path(__file__).with_name("rivals.py")
    times = [(seconds_of(sys.executable, rivals, name, file), name) for name in job.libraries.split()]
    return min(times, key=lambda timed: timed[0] or PATIENCE_SECONDS)


def beside_libraries(bench: Bench, title: str, jobs: list[Job]) -> None:
    os.environ.update(OPENBLAS_NUM_THREADS="1", OMP_NUM_THREADS="1")
    sys.set_int_max_str_digits(0)
    rows, shares = [], []
    for job in jobs:
        file = bench.folder / f"{job.task} {job.field} {job.title}.json"
        written(file, lambda job=job: {"task": job.task, "field": job.field, **job.inputs()})  # type: ignore[misc]
        theirs, library = best_library(job, file)
        reports = [bench.report("run", file, "--threads", "1") for _ in range(3)]
        ours = min(report["compute_ms"] + report["prove_ms"] for report in reports) / 1e3
        verifying = min(report["verify_ms"] for report in reports) / 1e3
        shares.append(share(ours, theirs))
        field = FIELD_NAMES.get(job.field, str(job.field))
        rows.append([job.task, field, job.title, against(ours, theirs), library, ms(verifying)])
        file.unlink()
    head = ["task", "over", "matrix", "compute and prove (share)", "fastest library", "verify"]
    table(title, head, rows)
    summarise("The shares", shares)


def constant_matrices(bench: Bench) -> None:
    beside_libraries(bench, "Constant matrices and long entries", CONSTANT_JOBS)


def integer_matrices(bench: Bench) -> None:
    beside_libraries(bench, "Integer matrices", INTEGER_JOBS)


def sparse_matrices(bench: Bench) -> None:
    beside_libraries(bench, "Sparse matrices", SPARSE_JOBS)
