"""Computing on dense random matrices."""

from pathlib import Path

from bench import (
    LARGE,
    SIZES,
    SMALL,
    TRANSFORM_PRIME,
    Bench,
    Cell,
    Figures,
    against,
    in_turns,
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
    def pair(cell: Cell) -> tuple[float, float | None]:
        if not bench.peer_command:
            return bench.ours(cell)["compute"], None
        return in_turns(lambda: bench.ours(cell)["compute"], lambda: bench.peer(cell))

    rows, ratios = [], {}
    for cells in ROWS:
        pairs = list(map(pair, cells))
        rows.append(
            [str(cells[0]), *(against(*times) if bench.peer_command else ms(times[0]) for times in pairs)]
        )
        ratios[str(cells[0])] = [share(*times) for times in pairs]
    beside = f", and as a share of {bench.peer_name}’s time{bench.suffix}" if bench.peer_command else ""
    table(f"One thread, in ms{beside}", ["p (n, d)", *TASKS], rows)
    if bench.peer_command:
        summarise("The shares", [ratio for row in ratios.values() for ratio in row])
    if bench.peer_command and not bench.isa:
        Path("docs/performance.svg").write_text(dot_plot(bench.peer_name, TASKS, ratios))


def two_threads(bench: Bench, job: Cell | Path) -> Figures:
    """One thread's seconds for computing plus proving, the gain from a second, and its ceiling."""
    return bench.ours(job, threads=2, proof="gain")


def threads(bench: Bench) -> None:
    def if_long(cell: Cell) -> Figures | None:
        run = two_threads(bench, cell)
        return run if run["alone"] > 0.1 else None

    runs = [list(map(if_long, cells)) for cells in ROWS]
    rows = [
        [str(cells[0]), *(f"{run['gain']:.2f}" if run else "" for run in row)]
        for cells, row in zip(ROWS, runs, strict=True)
    ]
    title = "The gain from a second thread on computing plus proving, above 0.1 s"
    table(title + (f", on {bench.isa.upper()}" if bench.isa else ""), ["p (n, d)", *TASKS], rows)
    summarise("The gains", [run["gain"] for row in runs for run in row if run])
    summarise("Those of two unrelated jobs", [run["ceiling"] for row in runs for run in row if run])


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
