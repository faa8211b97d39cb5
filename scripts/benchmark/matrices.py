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


def shuffled(rows: Rows, steps: int) -> Rows:
    """Another basis of the lattice."""
    for _ in range(steps):
        target, source = random.sample(range(len(rows)), 2)
        sign = random.choice((1, -1))
        rows[target] = [own + sign * other for own, other in zip(rows[target], rows[source], strict=True)]
    return rows


def q_ary(size: int, q: int) -> Rows:
    half = size // 2
    upper = [[int(i == j) for j in range(half)] + uniform(q, half) for i in range(half)]
    lower = [[q * (i == j) for j in range(size)] for i in range(half, size)]
    return shuffled(upper + lower, 4 * size)


def with_factors(factors: list[int]) -> Rows:
    size = len(factors)
    rows = shuffled(grid(size, size, lambda i, j: factors[i] if i == j else 0), 3 * size)
    return shuffled(grid(size, size, lambda i, j: rows[j][i]), 3 * size)


def cube_laplacian(dimension: int) -> Rows:
    size = 2**dimension
    return grid(size, size, lambda i, j: dimension if i == j else -((i ^ j).bit_count() == 1))


Sparse = dict[str, object]


def sparse(rows: int, cols: int, values: dict[tuple[int, int], int]) -> Sparse:
    return {"rows": rows, "cols": cols, "entries": [[*place, value] for place, value in values.items()]}


def boundary(simplices: list[tuple[int, ...]]) -> Sparse:
    numbers: dict[tuple[int, ...], int] = {}
    signs = {}
    for row, simplex in enumerate(simplices):
        for position, face in enumerate(itertools.combinations(simplex, len(simplex) - 1)):
            signs[row, numbers.setdefault(face, len(numbers))] = -1 if position % 2 else 1
    return sparse(len(simplices), len(numbers), signs)


def chessboard(side: int, rooks: int) -> Sparse:
    placings = itertools.product(
        itertools.combinations(range(side), rooks), itertools.permutations(range(side), rooks)
    )
    return boundary([tuple(i * side + j for i, j in zip(*placing, strict=True)) for placing in placings])


def klein_bottle(side: int) -> Sparse:
    """It has 2 * side^2 triangles."""
    names = random.sample(range(side**2), side**2)

    def name(i: int, j: int) -> int:
        return names[-j % side if i == side else i * side + j % side]

    triangles = []
    for i, j in itertools.product(range(side), repeat=2):
        for corner in (name(i + 1, j), name(i, j + 1)):
            triangles.append(tuple(sorted((name(i, j), corner, name(i + 1, j + 1)))))
    return boundary(triangles)


def parity_checks(checks: int, bits: int) -> Sparse:
    return sparse(checks, bits, {(i, j): 1 for j in range(bits) for i in random.sample(range(checks), 3)})


def scattered(size: int, count: int, largest: int) -> Sparse:
    places = [(random.randrange(size), random.randrange(size)) for _ in range(count)]
    return sparse(size, size, {place: random.randint(1, largest) for place in places})
