"""Computing on dense random matrices."""

from pathlib import Path

from bench import (
    LARGE,
    PEER_TASKS,
    SIZES,
    SMALL,
    TRANSFORM_PRIME,
    Bench,
    Cell,
    Figures,
    against,
    computed,
    ms,
    packaged,
    share,
    summarise,
    table,
)
from plot import dot_plot

ROWS = [
    [Cell(task, field, *size) for task in PEER_TASKS]
    for field in (SMALL, TRANSFORM_PRIME, LARGE)
    for size in SIZES
]


def computing(bench: Bench) -> None:
    rows, ratios = [], {}
    for cells in ROWS:
        pairs = [computed(bench, cell) for cell in cells]
        rows.append(
            [str(cells[0]), *(against(*times) if bench.peer_command else ms(times[0]) for times in pairs)]
        )
        ratios[str(cells[0])] = [share(*times) for times in pairs]
    beside = f", beside {bench.peer_name}{bench.suffix}" if bench.peer_command else ""
    table(f"Random matrices{beside}", ["matrix", *PEER_TASKS], rows)
    if bench.peer_command:
        summarise("The shares", [ratio for row in ratios.values() for ratio in row])
    if bench.peer_command and not bench.isa:
        Path("docs/performance.svg").write_text(dot_plot(bench.peer_name, PEER_TASKS, ratios))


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
    title = "The gain from a second thread"
    table(title + (f", on {bench.isa.upper()}" if bench.isa else ""), ["matrix", *PEER_TASKS], rows)
    summarise("The gains", [run["gain"] for row in runs for run in row if run])
    summarise("The gains of two unrelated jobs", [run["ceiling"] for row in runs for run in row if run])


AWKWARD_KINDS = {
    "singular-at-zero": "singular at 0",
    "half-rank": "half the rank",
    "repeated-factors": "repeated factors",
    "long-row": "one long row",
    "steep-shift": "a steep shift",
}


def awkward(bench: Bench) -> None:
    def seconds(cell: Cell, kind: str) -> str:
        applies = kind != "steep-shift" or cell.task == "popov"
        return ms(bench.ours(cell, input=kind)["compute"]) if applies else ""

    def row(cell: Cell) -> list[str]:
        return [cell.task, ms(computed(bench, cell)[0]), *(seconds(cell, kind) for kind in AWKWARD_KINDS)]

    tasks = ["determinant", "kernel", "popov", "hermite", "solve", "smith"]
    rows = [row(Cell(task, SMALL, 64, 64)) for task in tasks]
    table("Awkward matrices", ["task", "random", *AWKWARD_KINDS.values()], rows)


def beside_flint(bench: Bench) -> None:
    def of_flint(cell: Cell) -> str:
        theirs = packaged("flint", cell.task, cell.order, cell.size, cell.degree)
        return against(computed(bench, cell)[0], theirs)

    tasks = ["product", "determinant"]
    cells = [[Cell(task, field, 64, 64) for task in tasks] for field in (SMALL, LARGE)]
    rows = [[str(row[0]), *map(of_flint, row)] for row in cells]
    table("Random matrices, beside FLINT", ["matrix", *tasks], rows)
