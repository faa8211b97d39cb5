// Sentences that say what a result is, where its entries alone do not.

import type { Task } from "polycert";

import type { Preview } from "./jobs";

export function describeEmpty(task: Task, { rows, cols }: Preview): string | undefined {
  if (rows * cols > 0) return undefined;
  if (task === "kernel")
    return "The kernel is trivial: only the zero vector is in it, so its basis is empty.";
  if (task === "completion") return "A is already square and invertible, so no row is added.";
  if (task === "smith") return "The rank is 0, so there is no invariant factor.";
  return `The result has no entries: it is ${rows} × ${cols}.`;
}

/** Modulo a polynomial, rows span a linear code. Each pivot's degree counts dimensions that they miss. */
export function describeCode(
  { rows, cols, degrees, positions }: Preview,
  quotientDegree: number,
): string | undefined {
  if (rows !== cols || positions || quotientDegree < 1) return undefined;
  const length = cols * quotientDegree;
  let missed = 0;
  for (let pivot = 0; pivot < rows; pivot++) missed += degrees[pivot * cols + pivot] ?? 0;
  return (
    `As generators, the rows span a code of length ${length} and dimension ${length - missed}. ` +
    `As parity checks, they define one of dimension ${missed}.`
  );
}

/** A solution's last row holds its denominator. */
export function splitSolution(stacked: Preview): { v: Preview; denominator: Preview } | undefined {
  const { rows, cols, degrees, entries, positions } = stacked;
  if (positions || cols === 0) return undefined;
  const lastRow = (rows - 1) * cols;
  const written = entries?.at(-1)?.[0];
  return {
    v: { ...stacked, rows: rows - 1, degrees: degrees.slice(0, lastRow), entries: entries?.slice(0, -1) },
    denominator: {
      ...stacked,
      rows: 1,
      cols: 1,
      degrees: degrees.slice(lastRow, lastRow + 1),
      entries: written === undefined ? undefined : [[written]],
    },
  };
}
