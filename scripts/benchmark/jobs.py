"""Whole jobs of the kinds that users bring."""

from functools import partial
from pathlib import Path

from bench import (
    LARGE,
    PATIENCE_SECONDS,
    SMALL,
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
from dense import two_threads
from workloads import WORKLOADS, dense, rational, shifts, written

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
RATIONAL_CELLS = [
    ("determinant", 16, 64, 64),
    ("determinant", 48, 8, 32),
    ("determinant", 100, 2, 8),
    ("solve", 32, 8, 32),
    ("kernel", 32, 4, 16),
]
RATIONAL_CHARPOLY = ("charpoly", 300, 0, 16)


def workload(bench: Bench, name: str) -> Path:
    return written(bench.folder / f"{name}.json", WORKLOADS[name])


def over_rationals(bench: Bench, cell: tuple[str, int, int, int]) -> Path:
    return written(bench.folder / f"{'-'.join(map(str, cell))}.json", partial(rational, *cell))


def peer_time(bench: Bench, cell: Cell) -> float | None:
    return (
        packaged("flint", "charpoly", cell.order, cell.size, 0)
        if cell.task == "charpoly"
        else bench.peer(cell)
    )


def overview(bench: Bench) -> None:
    determinant = written(
        bench.folder / "dense.json", lambda: dense("determinant", 2**60 - 93, (256, 256, 16))
    )
    first, charpoly = RATIONAL_CELLS[0], RATIONAL_CHARPOLY
    jobs = [
        (
            "Determinant over QQ: 16×16, degree 64, 64 bits",
            over_rationals(bench, first),
            "FLINT",
            packaged("flint-rational", *first),
        ),
        (
            "Characteristic polynomial over QQ: 300×300, 16 bits",
            over_rationals(bench, charpoly),
            "FLINT",
            packaged("flint-rational", *charpoly),
        ),
        (
            "Characteristic polynomial modulo 65521: 1000×1000",
            workload(bench, "charpoly-1000"),
            "FLINT",
            peer_time(bench, PEER_CELLS["charpoly-1000"]),
        ),
    ]
    if bench.peer_command:
        jobs += [
            (
                "Determinant modulo 2^60 − 93: 256×256, degree 16",
                determinant,
                bench.peer_name,
                bench.peer(Cell("determinant", LARGE, 256, 16)),
            ),
            (
                "Padé approximant modulo 65521: order 200,000",
                workload(bench, "pade"),
                bench.peer_name,
                bench.peer(PEER_CELLS["pade"]),
            ),
        ]
    rows = []
    for (title, file, peer, theirs), browser in zip(
        jobs, bench.in_browser([job[1] for job in jobs]), strict=True
    ):
        run = bench.ours(file)
        beside = f"{ms(theirs)} ({peer})" if theirs else f"over {ms(PATIENCE_SECONDS)} ({peer})"
        rows.append([title, beside, ms(run["compute"]), ms(run["prove"]), ms(browser / 1e3)])
    head = ["Job", "A peer computes", "polycert computes", "and proves", "Chromium verifies"]
    table("At a glance: one thread, in ms", head, rows)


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


def workloads(bench: Bench) -> None:
    rows, ratios = [], []
    for name in WORKLOADS:
        run, times = beside_peer(bench, name)
        ratios += [share(*times)] if times else []
        peak = bench.peak_memory("run", workload(bench, name), "--json", "--threads", "1") / 1e6
        size = (run["statement_bytes"] + run["proof_bytes"]) / 1e6
        excesses = {"proving": run["prove"] > 2 * run["compute"] + 0.3, "memory": peak > 256 + 30 * size}
        marks = " ".join(bound for bound, is_over in excesses.items() if is_over)
        computing = against(*times) if times else ms(run["compute"])
        rows.append([name, computing, ms(run["prove"]), ms(run["verify"]), f"{peak:.0f}", marks])
    head = ["workload", "compute (share of the peer’s)", "prove", "verify", "peak in MB", "over the bound on"]
    table(f"Structured problems on one thread, in ms{bench.suffix}", head, rows)
    summarise("The shares", ratios)


def rationals(bench: Bench) -> None:
    cells = [*RATIONAL_CELLS, RATIONAL_CHARPOLY]
    files, rows, ratios = [over_rationals(bench, cell) for cell in cells], [], []
    for cell, file, browser in zip(cells, files, bench.in_browser(files), strict=True):
        run, theirs = bench.ours(file), packaged("flint-rational", *cell)
        total = run["compute"] + run["prove"]
        ratios.append(share(total, theirs))
        checked = against(browser / 1e3, theirs)
        gain = two_threads(bench, file)["gain"]
        rows.append([f"{cell[0]} {cell[1:]}", against(total, theirs), checked, f"{gain:.2f}"])
    head = ["task (n, d, bits)", "compute and prove", "Chromium verifies", "gain from a second thread"]
    table("Over QQ on one thread, in ms, and as a share of FLINT’s computing time", head, rows)
    summarise("The shares of the polynomial matrices", ratios[:-1])


def codes(bench: Bench) -> None:
    code = written(
        bench.folder / "code.json", lambda: shifts("hermite", 46, 68, 384, 0.15) | {"quotient": "x^384 - 1"}
    )
    run = bench.ours(code)
    print(f"\nThe Hermite form of a 46×68 table of shifts modulo x^384 − 1 takes {ms(run['compute'])} ms,")
    print(f"and its proof {ms(run['prove'])} ms.")


def python(_: Bench) -> None:
    rows = []
    for library, field, size, degree in [
        ("sage", 65521, 24, 8),
        ("sage", 256, 12, 8),
        ("sage", 0, 8, 3),
        ("sympy", 0, 5, 2),
    ]:
        row = [f"{library}, {f'GF({field})' if field else 'QQ'} ({size}, {degree})"]
        for task in ("determinant", "hermite", "smith"):
            ours = packaged("call", "polycert", library, task, field, size, degree) or PATIENCE_SECONDS
            has_own = (library, task) != ("sympy", "hermite")
            row.append(
                against(ours, packaged("call", "own", library, task, field, size, degree))
                if has_own
                else ms(ours)
            )
        rows.append(row)
    title = "A whole Python call on one thread, in ms, and as a share of the library’s own method"
    table(title, ["matrix (n, d)", "determinant", "hermite", "smith"], rows)
    small = packaged("call", "polycert", "sage", "determinant", 65521, 3, 2) or PATIENCE_SECONDS
    print(
        f"\nA call for a 3×3 determinant takes {ms(small)} ms. Converting a SageMath matrix at (64, 64) over"
    )
    print(
        f"GF(65521) both ways takes {packaged('conversion'):.2f} times as long as listing and rebuilding it."
    )
