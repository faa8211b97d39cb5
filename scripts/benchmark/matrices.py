"""Constant matrices with the structures that users bring."""

import itertools
import random

import flint
from workloads import SMALL, grid, uniform

Rows = list[list[int]]


def residues(order: int, rows: int, cols: int) -> Rows:
    return [uniform(order, cols) for _ in range(rows)]


def signed(bits: int, rows: int, cols: int) -> Rows:
    half = 2 ** (bits - 1)
    return grid(rows, cols, lambda i, j: random.randrange(-half, half))


def plain(matrix: flint.nmod_mat) -> Rows:
    return [list(map(int, row)) for row in matrix.tolist()]


def of_rank(p: int, size: int, rank: int) -> Rows:
    left = flint.nmod_mat(residues(p, size, rank), p)
    return plain(left * flint.nmod_mat(residues(p, rank, size), p))


def with_repeated_rows(rows: Rows, count: int) -> Rows:
    return rows[:-count] + rows[:count]


def nilpotent(size: int) -> Rows:
    """Jordan blocks of mean size 5, in a random basis."""
    links = [random.random() < 0.8 for _ in range(size)]
    jordan = flint.nmod_mat(grid(size, size, lambda i, j: int(links[i] and j == i + 1)), SMALL)
    basis = flint.nmod_mat(residues(SMALL, size, size), SMALL)
    return plain(basis.inv() * jordan * basis)


def subsets(points: int, size: int) -> list[frozenset[int]]:
    return list(map(frozenset, itertools.combinations(range(points), size)))


def kneser_graph(points: int, size: int) -> Rows:
    vertices = subsets(points, size)
    return [[int(not one & other) for other in vertices] for one in vertices]


def pairs_in_blocks(points: int, size: int) -> Rows:
    return [[int(pair <= block) for block in subsets(points, size)] for pair in subsets(points, 2)]


def tree(size: int) -> Rows:
    """Each new vertex joins an old one, with a chance in proportion to its degree."""
    edges = [(0, 1)]
    for vertex in range(2, size):
        edges.append((random.choice(random.choice(edges)), vertex))
    joined = set(edges)
    return grid(size, size, lambda i, j: int((i, j) in joined or (j, i) in joined))
