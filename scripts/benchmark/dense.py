"""Computing on dense random matrices."""

from pathlib import Path

from bench import (
    LARGE,
    SIZES,
    SMALL,
    TRANSFORM_PRIME,
    Bench,
    Cell,
    against,
    ms,
    packaged,
    share,
    summarise,
    table,
)
from plot import dot_plot

TASKS = ["product", "determinant", "solve", "kernel"]
ROWS = [
    [Cell(task, field, *size) for task in TASKS]
    for field in (SMALL, TRANSFORM_PRIME, LARGE)
    for size in SIZES
]


def computing(bench: Bench) -> None:
    rows, ratios = [], {}
    for cells in ROWS:
        pairs = [(bench.ours(c)["compute"], bench.peer(c) if bench.peer_command else None) for c in cells]
        rows.append(
            [str(cells[0]), *(against(*pair) if bench.peer_command else ms(pair[0]) for pair in pairs)]
        )
        ratios[str(cells[0])] = [share(*pair) for pair in pairs]
    beside = f", and as a share of {bench.peer_name}’s time{bench.suffix}" if bench.peer_command else ""
    table(f"One thread, in ms{beside}", ["p (n, d)", *TASKS], rows)
    if bench.peer_command:
        summarise("The shares", [ratio for row in ratios.values() for ratio in row])
    if bench.peer_command and not bench.isa:
        Path("docs/performance.svg").write_text(dot_plot(bench.peer_name, TASKS, ratios))


def gain(bench: Bench, job: Cell | Path, least: float = 0) -> float | None:
    """Of a second thread, on computing plus proving, if one thread takes at least that many seconds."""

    def total(threads: int) -> float:
        run = bench.ours(job, threads=threads, proof="yes")
        return run["compute"] + run["prove"]

    alone = total(1)
    return alone / total(2) if alone > least else None


def threads(bench: Bench) -> None:
    gains = [[gain(bench, cell, 0.1) for cell in cells] for cells in ROWS]
    rows = [
        [str(cells[0]), *(f"{g:.2f}" if g else "" for g in row)]
        for cells, row in zip(ROWS, gains, strict=True)
    ]
    table("The gain from a second thread on computing plus proving, above 0.1 s", ["p (n, d)", *TASKS], rows)
    summarise("The gains", [g for row in gains for g in row if g])


def awkward(bench: Bench) -> None:
    def row(task: str) -> list[str]:
        cell = Cell(task, SMALL, 64, 64)
        applicable = [kind if kind != "steep-shift" or task == "popov" else "" for kind in kinds]
        return [task, *(kind and ms(bench.ours(cell, input=kind)["compute"]) for kind in applicable)]

    kinds = ["generic", "singular-at-zero", "half-rank", "repeated-factors", "long-row", "steep-shift"]
    tasks = ["determinant", "kernel", "popov", "hermite", "solve", "smith"]
    table("Awkward input over GF(65521) at (64, 64), in ms", ["task", *kinds], list(map(row, tasks)))


def beside_flint(bench: Bench) -> None:
    def row(field: str) -> list[str]:
        cells = [Cell(task, field, 64, 64) for task in TASKS[:2]]
        times = (
            (bench.ours(c)["compute"], packaged("flint", c.task, c.order, c.size, c.degree)) for c in cells
        )
        return [str(cells[0]), *(against(*pair) for pair in times)]

    table(
        "One thread, in ms, and as a share of FLINT’s time",
        ["p (n, d)", *TASKS[:2]],
        [row(SMALL), row(LARGE)],
    )
