"""Whole jobs of the kinds that users bring."""

from functools import cache, partial
from pathlib import Path

from bench import (
    HEADLINE,
    LARGE,
    PATIENCE_SECONDS,
    SMALL,
    Bench,
    Cell,
    Figures,
    against,
    computed,
    in_browser,
    in_turns,
    ms,
    packaged,
    proved,
    share,
    summarise,
    table,
)
from dense import two_threads
from workloads import WORKLOADS, rational, written

PEER_CELLS = {
    "charpoly-500": Cell("charpoly", SMALL, 500, 0),
    "charpoly-1000": Cell("charpoly", SMALL, 1000, 0),
    "charpoly-500-60-bit": Cell("charpoly", LARGE, 500, 0),
    "charpoly-500-gf3": Cell("charpoly", "3", 500, 0),
    "product-gf2": Cell("product", "2", 64, 1023),
    "block-wiedemann": Cell("approximant", SMALL, 64, 2048),
    "block-wiedemann-gf2": Cell("approximant", "2", 128, 2048),
    "pade": Cell("pade", SMALL, 1, 200_000),
    "pade-gf2": Cell("pade", "2", 1, 30_000),
    "gcd": Cell("gcd", SMALL, 1, 200_000),
}
# The task, the size, the degree and the bits of a coefficient.
RationalCell = tuple[str, int, int, int]
RATIONAL_CELLS = [
    ("determinant", 16, 64, 64),
    ("determinant", 48, 8, 32),
    ("determinant", 100, 2, 8),
    ("solve", 32, 8, 32),
    ("kernel", 32, 4, 16),
    ("charpoly", 300, 0, 16),
]


def workload(bench: Bench, name: str) -> Path:
    return written(bench.folder / f"{name}.json", WORKLOADS[name].make)


def over_rationals(bench: Bench, cell: RationalCell) -> Path:
    return written(bench.folder / f"{'-'.join(map(str, cell))}.json", partial(rational, *cell))


def peer_time(bench: Bench, cell: Cell) -> float | None:
    return (
        packaged("flint", "charpoly", cell.order, cell.size, 0)
        if cell.task == "charpoly"
        else bench.peer(cell)
    )


@cache
def flint_over_rationals(cell: RationalCell) -> float | None:
    return packaged("flint-rational", *cell)


def rational_title(cell: RationalCell) -> str:
    _, size, degree, bits = cell
    return f"{size}×{size}, " + (f"degree {degree}, " if degree else "") + f"{bits} bits"


@cache
def beside_peer(bench: Bench, name: str) -> tuple[Figures, tuple[float, float | None] | None]:
    """A workload's best figures, and our time and the peer's if there is one."""
    file, cell, runs = workload(bench, name), PEER_CELLS.get(name), []

    def ours() -> float:
        runs.append(bench.ours(file))
        # The proof of coprimeness holds the cofactors, which the peer computes too.
        return runs[-1]["compute"] + runs[-1]["prove"] * (name == "gcd")

    if not (cell and (bench.peer_command or cell.task == "charpoly")):
        return bench.ours(file), None
    times = in_turns(ours, partial(peer_time, bench, cell))
    return {key: min(run[key] for run in runs) for key in runs[0]}, times


def overview(bench: Bench) -> None:
    def row(title: str, job: Cell | Path, run: Figures, peer: str, theirs: float | None) -> list[str]:
        beside = ms(theirs) if theirs else f"over {ms(PATIENCE_SECONDS)}"
        return [title, f"{beside} ({peer})", ms(run["compute"]), ms(run["prove"]), ms(in_browser(bench, job))]

    rows = []
    for what, rational_cell in [
        ("Determinant", RATIONAL_CELLS[0]),
        ("Characteristic polynomial", RATIONAL_CELLS[-1]),
    ]:
        file = over_rationals(bench, rational_cell)
        title = f"{what} over QQ: {rational_title(rational_cell)}"
        rows.append(row(title, file, proved(bench, file), "FLINT", flint_over_rationals(rational_cell)))
    if bench.peer_command:
        ours, theirs = computed(bench, HEADLINE)
        run = proved(bench, HEADLINE) | {"compute": ours}
        rows.append(row(f"Determinant: {HEADLINE}", HEADLINE, run, bench.peer_name, theirs))
        run, times = beside_peer(bench, "pade")
        rows.append(
            row(WORKLOADS["pade"].title, workload(bench, "pade"), run, bench.peer_name, times and times[1])
        )
    head = ["job", "a library computes", "polycert computes", "and proves", "Chromium verifies"]
    table("At a glance", head, rows)


def workloads(bench: Bench) -> None:
    rows, ratios, excesses = [], [], []
    for name, (title, _) in WORKLOADS.items():
        run, times = beside_peer(bench, name)
        ratios += [share(*times)] if times else []
        peak = bench.peak_memory("run", workload(bench, name), "--json", "--threads", "1") / 1e6
        size = (run["statement_bytes"] + run["proof_bytes"]) / 1e6
        if run["prove"] > 2 * run["compute"] + 0.3:
            excesses.append(f"{title}: proving takes over twice the computing plus 0.3 s.")
        if peak > 256 + 30 * size:
            excesses.append(f"{title}: the memory is over 256 MB plus 30 times the statement and the proof.")
        computing = against(*times) if times else ms(run["compute"])
        rows.append([title, computing, ms(run["prove"]), ms(run["verify"]), f"{peak:.0f}"])
    head = ["problem", "compute (share)", "prove", "verify", "memory in MB"]
    table(f"Structured problems{bench.suffix}", head, rows)
    summarise("The shares", ratios)
    print(*excesses, sep="\n")


def rationals(bench: Bench) -> None:
    rows, ratios = [], []
    for cell in RATIONAL_CELLS:
        file = over_rationals(bench, cell)
        run, theirs = proved(bench, file), flint_over_rationals(cell)
        total = run["compute"] + run["prove"]
        ratios.append(share(total, theirs))
        checked = ms(in_browser(bench, file))
        gain = two_threads(bench, file)["gain"]
        rows.append([cell[0], rational_title(cell), against(total, theirs), checked, f"{gain:.2f}"])
    head = ["task", "matrix", "compute and prove (share)", "Chromium verifies", "gain from a second thread"]
    table("Over QQ, beside FLINT", head, rows)
    summarise("The shares", ratios)


LIBRARY_NAMES = {"sage": "SageMath", "sympy": "SymPy"}


def python(_: Bench) -> None:
    rows = []
    for library, field, size, degree in [
        ("sage", 65521, 24, 8),
        ("sage", 256, 12, 8),
        ("sage", 0, 8, 3),
        ("sympy", 0, 5, 2),
    ]:
        row = [
            LIBRARY_NAMES[library],
            f"{size}×{size}, degree {degree}, over {f'GF({field})' if field else 'QQ'}",
        ]
        for task in ("determinant", "hermite", "smith"):
            ours = packaged("call", "polycert", library, task, field, size, degree) or PATIENCE_SECONDS
            has_own = (library, task) != ("sympy", "hermite")
            row.append(
                against(ours, packaged("call", "own", library, task, field, size, degree))
                if has_own
                else ms(ours)
            )
        rows.append(row)
    table("From Python", ["library", "matrix", "determinant", "hermite", "smith"], rows)
    small = packaged("call", "polycert", "sage", "determinant", 65521, 3, 2) or PATIENCE_SECONDS
    print(f"\nA call for a 3×3 determinant takes {ms(small)} ms. Converting a 64×64 SageMath matrix of")
    print(
        f"degree 64 both ways takes {packaged('conversion'):.2f} times as long as listing and rebuilding it."
    )
