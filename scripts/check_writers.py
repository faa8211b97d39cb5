"""Has SageMath and PARI/GP run what polycert writes for them. Usage: check_writers.py BINARY"""

import json
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import passagemath_modules
from fraction_cases import written
from passagemath_modules import ZZ
from sage.repl.preparse import preparse_file

NAMES = "lambda matrix I theta x_1 x_10 D O Pi sigma result transform Ring GF Integer θ".split()
SMALL, LARGE, EXTENSION = "65521", "2^64-59", "2^8"
CONSTANT_FORM = 1
# The three ways to load a file treat GP's stack differently.
WAYS_INTO_GP = {"read": 'read("{}");', "\\r": "\\r {}", "argument": ""}

# One integer for each coefficient, whose digits in base p are its coordinates.
Entries = list[list[int]]
GP_PRINTER = """
packed(c) = subst(c.pol, variable(c.pol), c.p);
code(c) = if(type(c) == "t_FFELT", packed(c), type(c) == "t_INTMOD", lift(c), c == 0 || OVER_ZZ, c, -1);
entry(f) = print(if(f == 0, [], vector(poldegree(f) + 1, k, code(polcoef(f, k - 1)))));
entries(m) = for(i = 1, matsize(m)[1], for(j = 1, #m, entry(m[i, j])));
show(v) = if(type(v) == "t_MAT", entries(v), type(v) == "t_POL" || type(v) == "t_INT", entry(v));
"""


@dataclass
class Case:
    title: str
    field: str
    # The rows, the columns and the degree of a random input.
    shape: tuple[int, int, int]
    task: str = "convert"
    variable: str = "x"
    modulus: str = ""

    def run(self, binary: str, *flags: str) -> bytes:
        ring = ["--field", self.field, "--variable", self.variable]
        ring += ["--modulus", self.modulus] if self.modulus else []
        sizes = [f"--{key}={size}" for key, size in zip(["rows", "cols", "degree"], self.shape, strict=True)]
        matrix = subprocess.check_output([binary, "random", "--seed=1", "--format=binary", *ring, *sizes])
        task = [binary, *self.task.split(), "-", *flags]
        return subprocess.run(task, input=matrix, capture_output=True, check=True).stdout

    @property
    def bindings(self) -> list[str]:
        extras = {"--transform": ["transform"], "--generators": ["generators", "coordinates"]}
        return ["result", *extras.get(self.task.split()[-1], [])]


def cases() -> Iterator[Case]:
    for field in (SMALL, LARGE, EXTENSION):
        yield Case("a polynomial of degree 60,000", field, (1, 1, 60_000), "determinant")
        yield Case("entries of degree 60,000", field, (1, 2, 60_000))
        yield Case("64x64 of degree 16", field, (64, 64, 16))
        yield Case("a transform", field, (3, 3, 2), "hermite --transform")
        yield Case("a large transform", field, (24, 24, 8), "hermite --transform")
        yield Case("a constant", field, (2, 2, 0), "determinant")
    yield Case("300x300", "ZZ", (300, 300, 0))
    yield Case("a determinant", "ZZ", (30, 30, 0), "determinant")
    yield Case("a characteristic polynomial", "ZZ", (120, 120, 0), "charpoly")
    yield Case("polynomial entries", "ZZ", (3, 3, 2))
    yield Case("a large transform", "ZZ", (80, 60, 0), "hermite --transform")
    yield Case("generators", "ZZ", (5, 5, 0), "smith --generators")
    for name in NAMES:
        yield Case(f"the variable {name}", SMALL, (2, 2, 3), "popov --transform", variable=name)
        yield Case(f"the generator {name}", "3^2", (2, 2, 3), modulus=f"{name}^2 + 1")


def expected(case: Case, binary: str) -> Entries:
    return from_json(case, binary) if case.field == "ZZ" else from_binary(case, binary)


def from_json(case: Case, binary: str) -> Entries:
    """For integers, which the binary format writes in other ways."""
    ring = ZZ[case.variable]

    def leaves(value: Any) -> list[str]:
        return [value] if isinstance(value, str) else [leaf for item in value for leaf in leaves(item)]

    values = [json.loads(line) for line in case.run(binary, "--format=json").splitlines() if line]
    return [codes(ring(text)) for text in leaves(values)]


def codes(polynomial: Any) -> list[int]:
    is_extension = polynomial.base_ring().degree() > 1
    return [int(c.to_integer() if is_extension else c) for c in polynomial.list()]


def from_binary(case: Case, binary: str) -> Entries:
    """The coefficients in the binary format, which owes nothing to the writers of source code."""
    data, entries = case.run(binary, "--format=binary"), []
    position = 0

    def integer() -> int:
        nonlocal position
        value = shift = 0
        while data[position] >= 0x80:
            value |= (data[position] & 0x7F) << shift
            position, shift = position + 1, shift + 7
        position += 1
        return value | data[position - 1] << shift

    def take(length: int) -> bytes:
        nonlocal position
        position += length
        return data[position - length : position]

    def packed(lengths: list[int], p: int, k: int) -> Entries:
        width = (p - 1).bit_length()
        bits = "".join(f"{byte:08b}"[::-1] for byte in take((sum(lengths) * k * width + 7) // 8))
        digits = (int(bits[at : at + width][::-1], 2) for at in range(0, len(bits), width))
        return [[sum(next(digits) * p**i for i in range(k)) for _ in range(n)] for n in lengths]

    for _ in case.bindings:
        take(8)
        version = integer()
        p, k = int.from_bytes(take(integer()), "little"), integer()
        for _ in range(k + 1 if k > 1 else 0):
            integer()
        for _ in ("variable", "generator"):
            take(integer())
        rows, cols = integer(), integer()
        if version >= 3 and integer() == CONSTANT_FORM:
            constants = [entry for _ in range(rows) for entry in packed([1] * cols, p, k)]
            entries += [entry if any(entry) else [] for entry in constants]
        else:
            entries += packed([integer() for _ in range(rows * cols)], p, k)
        take(1)
    return entries


def in_sage(case: Case, source: str) -> Entries:
    names: dict[str, Any] = dict(vars(passagemath_modules))
    exec(preparse_file(source), names)
    entries = []
    for value in (names[binding] for binding in case.bindings):
        for entry in value.list() if hasattr(value, "nrows") else [value]:
            is_integer = case.field == "ZZ" and entry.parent() is ZZ
            assert is_integer or entry.parent().variable_name() == case.variable
            assert (entry.base_ring() is ZZ) == (case.field == "ZZ")
            entries.append(codes(ZZ["x"](entry) if is_integer else entry))
    return entries


def in_gp(case: Case, path: Path, way: str) -> Entries:
    load = WAYS_INTO_GP[way].format(path)
    # A value that GP's default stack cannot hold says that it needs a second read().
    loads = [load, load] if way == "read" and "call it again" in path.read_text() else [load]
    script = [
        *loads,
        "default(parisizemax, 2^30);",
        f"OVER_ZZ = {int(case.field == 'ZZ')};",
        GP_PRINTER,
        *(f"show({name});" for name in case.bindings),
    ]
    command = ["gp", "-q", "-f", *([str(path)] if way == "argument" else [])]
    run = subprocess.run(command, input="\n".join(script) + "\n", capture_output=True, text=True)
    return [json.loads(line) for line in run.stdout.splitlines() if line.startswith("[")]


def fraction_faults(case: Case, binary: str, path: Path) -> list[str]:
    """The systems that do not find the fractions that the JSON form has."""
    listed = json.loads(case.run(binary, "--format=json"))
    texts = [entry for row in listed for entry in row]
    names: dict[str, Any] = dict(vars(passagemath_modules))
    exec(preparse_file(case.run(binary, "--format=sage").decode()), names)
    faults = ["SageMath"] * (list(map(written, names["result"].list())) != texts)
    path.write_bytes(case.run(binary, "--format=pari"))
    one = {"QQ": "1", EXTENSION: "a^0"}.get(case.field, f"Mod(1, {case.field})")
    # An entry at a time, as GP cannot parse all of them in one expression.
    script = [f'read("{path}");', "entries = concat(Vec(Mat(result)~));"]
    script += [f"print(entries[{place}] == ({text})*{one});" for place, text in enumerate(texts, 1)]
    run = subprocess.run(["gp", "-q", "-f"], input="\n".join(script) + "\n", capture_output=True, text=True)
    return faults + ["GP"] * (run.stdout.split() != ["1"] * len(texts))


def cases_with_fractions() -> Iterator[Case]:
    for field in (SMALL, LARGE, EXTENSION, "QQ"):
        yield Case("an inverse", field, (3, 3, 2), "inverse --fractions")
        yield Case("an inverse with long entries", field, (3, 3, 40), "inverse --fractions")
        yield Case("an echelon form", field, (2, 4, 3), "echelon")


def tell(case: Case, wrong: list[str]) -> int:
    print(
        f"over {case.field}, {case.title}: {', '.join(wrong) + ' differs' if wrong else 'same'}", flush=True
    )
    return len(wrong)


def main(binary: str) -> int:
    failures = 0
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "result.gp")
        for case in cases_with_fractions():
            failures += tell(case, fraction_faults(case, binary, path))
        for case in cases():
            truth = expected(case, binary)
            path.write_bytes(case.run(binary, "--format=pari"))
            readings = {f"GP by {way}": in_gp(case, path, way) for way in WAYS_INTO_GP}
            readings["SageMath"] = in_sage(case, case.run(binary, "--format=sage").decode())
            failures += tell(case, [system for system, entries in readings.items() if entries != truth])
    print(f"{failures} differences")
    return min(failures, 1)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
