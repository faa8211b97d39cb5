import { chessboard, projectivePlane } from "./complexes";
import type { Draft } from "./form";

export interface Example {
  title: string;
  story: string;
  draft: Draft;
  /** The rows, columns and degree of a random A. */
  random?: [number, number, number];
}

export const EXAMPLES: [Example, ...Example[]] = [
  {
    title: "A determinant",
    story:
      "The prover computes the determinant. This page never does: it asks a few random questions that a wrong answer cannot survive.",
    draft: {
      task: "determinant",
      field: "7",
      A: "[x^2 + 1,  x,      2      ]\n[3,        x + 6,  x^2    ]\n[x,        5,      x^3 + x]",
    },
  },
  {
    title: "A large job",
    story:
      "A random 256 × 256 matrix of degree 16, with over a million coefficients. This is where verifying pays: compare the proof with the statement, and the two times.",
    draft: { task: "determinant", field: "2^60 - 93" },
    random: [256, 256, 16],
  },
  {
    title: "Catastrophic encoder",
    story:
      "A binary convolutional encoder without delay is safe exactly when its generators are coprime. Otherwise a few channel errors can cause endless decoding errors. This one is refuted, so it is catastrophic. Change D^3 to D^2 + D^3 for a safe one.",
    draft: { task: "coprime", field: "2", A: "[[1 + D + D^2, 1 + D^3]]" },
  },
  {
    title: "Characteristic polynomial",
    story:
      "The verifier never forms xI − A. Switch the task to frobenius to see whether the matrix is cyclic.",
    draft: { task: "charpoly", field: "101", A: "[2, 1, 0, 7]\n[4, 3, 1, 0]\n[0, 9, 5, 1]\n[6, 0, 8, 1]" },
  },
  {
    title: "Transfer function zeros",
    story:
      "The Smith-McMillan form of a transfer matrix shows its poles and zeros. No entry of this one vanishes anywhere, yet the system has a zero at s = 1, in the right half-plane, so it is not minimum phase. The result is exact over the rationals.",
    draft: { task: "smith", field: "QQ", A: "[1/(s+1),  2/(s+3)]\n[1/(s+1),  1/(s+1)]" },
  },
  {
    title: "Alexander polynomial",
    story:
      "The Alexander polynomial of a knot is the determinant of its Alexander matrix, up to its sign and a power of t. This is the cinquefoil, the knot 5₁, with the rows scaled to give the symmetric form t² − t + 1 − t⁻¹ + t⁻².",
    draft: {
      task: "determinant",
      field: "QQ",
      A: "[t - 1,  1,         0,      0       ]\n[-1,     1 - t^-1,  t^-1,   0       ]\n[0,      -t,        t - 1,  1       ]\n[0,      0,         -1,     1 - t^-1]",
    },
  },
  {
    title: "A far term",
    story:
      "The Fibonacci numbers are the terms of the series x/(1 − x − x²). This finds the one with the index 10¹⁸ modulo a prime, and the proof takes one step for each of the index’s 60 bits.",
    draft: {
      task: "series",
      field: "1000000007",
      A: "[[1 - x - x^2]]",
      b: "[[x]]",
      start: "10^18",
      order: "1",
    },
  },
  {
    title: "Quasi-cyclic code",
    story:
      "Each entry is the shift of a 31 × 31 circulant in the parity checks of Tanner’s code of length 155. The degrees on the diagonal of the Hermite form add up to the code’s dimension, 64.",
    draft: {
      task: "hermite",
      field: "2",
      entries: "shifts",
      quotient: "x^31 - 1",
      A: "1   2   4   8   16\n5   10  20  9   18\n25  19  7   14  28",
    },
  },
  {
    title: "Reed–Solomon key equation",
    story:
      "The four syndromes of a word with two errors give S(x), and the error locator Λ solves Λ·S = Ω modulo x⁴. The second row of the basis is (Ω, Λ). The roots of Λ, 6 and 7, locate the errors.",
    draft: {
      task: "approximant",
      field: "11",
      A: "[-1]\n[2*x^3 + 10*x^2 + 2*x + 2]",
      order: "4",
      shift: "1, 0",
    },
  },
  {
    title: "Coprime matrix fraction",
    story:
      "A transfer function D⁻¹N has no hidden modes exactly when D and N are left coprime, which is when [D N] can be completed to a unimodular matrix.",
    draft: { task: "completable", field: "QQ", A: "[s^2 + 1,  s,      1]\n[0,        s + 2,  s]" },
  },
  {
    title: "Projective plane",
    story:
      "Each row is the boundary of one of the 10 triangles of the projective plane, in its 15 edges. The torsion of the edges modulo these boundaries is the first homology group, Z/2; the free part, Z⁵, counts chains that are not loops. The generator is a loop that bounds nothing until it is gone round twice. Over QQ it cannot be seen.",
    draft: { task: "smith", field: "ZZ", generators: "true", A: projectivePlane() },
  },
  {
    title: "Reduced lattice basis",
    story:
      "Lattice reduction turns the long rows of A into the short ones of B, often in floating point. This checks that both span the same lattice. Double a row of B, and it is refuted, although the two still span the same space over QQ.",
    draft: {
      task: "same-row-space",
      field: "ZZ",
      A: "[[-3 20 33]\n[-14 69 122]\n[-51 164 330]]",
      B: "[[2 -1 1]\n[1 3 -1]\n[-1 1 4]]",
    },
  },
  {
    title: "Chessboard complex",
    story:
      "Rooks that do not attack each other on a 5 × 5 board form a simplicial complex. This sparse matrix takes each placement of four rooks to its boundary. One of its invariant factors is 3, so the second homology group has the torsion Z/3.",
    draft: { task: "smith", field: "ZZ", A: chessboard(5, 4) },
  },
  {
    title: "Hermite form",
    story:
      "The Hermite form of a random matrix gathers all of the degree in its last column. Switch the task to popov to see it spread out again.",
    draft: { task: "hermite", field: "65521" },
    random: [16, 16, 4],
  },
];
