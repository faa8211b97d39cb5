"""Searches tables of shifts for quasi-cyclic codes of high dimension, on a local Dask cluster.

Each worker returns a report with a certificate. Nothing that a worker says is trusted: the certificates
are checked here, against the problems that were sent out.
"""

import random
from typing import Any

import polycert
from distributed import Client, LocalCluster

CIRCULANT, CHECKS, BLOCKS = 21, 3, 6


def candidate(seed: int) -> polycert.Problem:
    rng = random.Random(seed)
    shifts = [[rng.choice([0, 3, 6, 7, 9, 14]) for _ in range(BLOCKS)] for _ in range(CHECKS)]
    return polycert.Problem(
        {"task": "hermite", "field": 2, "entries": "shifts", "quotient": f"x^{CIRCULANT} - 1", "A": shifts}
    )


def dimension(hermite_form: Any) -> int:
    """That of the code with these parity checks."""
    return sum(len(row[i]) - 1 for i, row in enumerate(hermite_form))


def search(count: int) -> list[tuple[int, bytes]]:
    """Each candidate's dimension and certificate, best first."""
    problems = [candidate(seed) for seed in range(count)]
    with (
        LocalCluster(n_workers=2, host="127.0.0.1", dashboard_address=None) as cluster,
        Client(cluster) as client,
    ):
        reports = client.gather(client.map(polycert.run, problems, certificate=True, threads=1))
    found = []
    for problem, report in zip(problems, reports, strict=True):
        checked = polycert.verify_certificate(report.certificate, problem=problem)
        found.append((dimension(checked.result), report.certificate))
    return sorted(found, reverse=True)


if __name__ == "__main__":
    best, certificate = search(40)[0]
    print(f"Length {CIRCULANT * BLOCKS}: the best dimension is {best}, proved in {len(certificate)} bytes.")
