"""Measures polycert beside its peers in one run, and prints the tables of docs/performance.md."""

import argparse
import shlex
import tempfile
from dataclasses import replace
from pathlib import Path

from bench import Bench
from dense import awkward, beside_flint, computing, threads
from jobs import overview, python, rationals, workloads
from libraries import constant_matrices, integer_matrices, sparse_matrices
from proofs import load, proving, reading, scaling, verifying

ORDER = [
    overview,
    computing,
    workloads,
    rationals,
    constant_matrices,
    integer_matrices,
    sparse_matrices,
    python,
    threads,
    beside_flint,
    awkward,
    proving,
    verifying,
    reading,
    scaling,
    load,
]
SECTIONS = {section.__name__: section for section in ORDER}

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("release", type=Path, help="the folder with the release build")
parser.add_argument("--peer", default="", metavar="NAME=COMMAND", help="another peer, as an external command")
parser.add_argument(
    "--peer-avx2", metavar="COMMAND", help="that peer built for AVX2, to run beside our AVX2 path"
)
parser.add_argument("--only", nargs="+", choices=SECTIONS, default=list(SECTIONS))
options = parser.parse_args()
peer_name, _, peer_command = options.peer.partition("=")
with tempfile.TemporaryDirectory() as folder:
    bench = Bench(options.release, Path(folder), peer_name, tuple(shlex.split(peer_command)))
    for section in map(SECTIONS.__getitem__, options.only):
        section(bench)
        if options.peer_avx2 and section in (computing, workloads, threads):
            section(replace(bench, peer_command=tuple(shlex.split(options.peer_avx2)), isa="avx2"))
