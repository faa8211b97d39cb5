// The boundary matrices of the examples' simplicial complexes.

/** Vertices, in rising order. */
type Simplex = number[];

interface Boundary {
  rows: number;
  cols: number;
  entries: [number, number, number][];
}

/** A row for each simplex, and a column for each of their faces. */
function boundary(simplices: Simplex[]): Boundary {
  const columns = new Map<string, number>();
  const entries: Boundary["entries"] = [];
  for (const [row, simplex] of simplices.entries()) {
    for (const omitted of simplex.keys()) {
      const face = simplex.filter((_, index) => index !== omitted).join();
      const column = columns.get(face) ?? columns.size;
      columns.set(face, column);
      entries.push([row, column, omitted % 2 === 0 ? 1 : -1]);
    }
  }
  return { rows: simplices.length, cols: columns.size, entries };
}

/** From the 10 triangles to the 15 edges of its smallest triangulation, as rows in brackets. */
export function projectivePlane(): string {
  const triangles = "123 134 145 156 126 235 346 245 356 246".split(" ");
  const { rows, cols, entries } = boundary(triangles.map((digits) => Array.from(digits, Number)));
  const entry = (i: number, j: number): number =>
    entries.find(([row, col]) => row === i && col === j)?.[2] ?? 0;
  const line = (i: number): string =>
    Array.from({ length: cols }, (_, j) => String(entry(i, j)).padStart(2)).join(" ");
  return Array.from({ length: rows }, (_, i) => `[${line(i)}]`).join("\n");
}

/** The ways to put so many rooks on the squares of a board, with no two in a line. */
function placements(side: number, rooks: number): Simplex[] {
  if (rooks === 0) return [[]];
  const squares = Array.from({ length: side * side }, (_, square) => square);
  const follows = (square: number, rook: number): boolean =>
    Math.floor(rook / side) < Math.floor(square / side) && rook % side !== square % side;
  return placements(side, rooks - 1).flatMap((placed) =>
    squares
      .filter((square) => placed.every((rook) => follows(square, rook)))
      .map((square) => [...placed, square]),
  );
}

/** From the placements of so many rooks to those of one fewer, in the sparse JSON form. */
export function chessboard(side: number, rooks: number): string {
  return JSON.stringify(boundary(placements(side, rooks)));
}
