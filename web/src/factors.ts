// Invariant factors as one line.

const MAX_SHOWN_RUNS = 100;
const MAX_SHOWN_CHARS = 200;

/** Each factor once, with its multiplicity: `1 (99 times), 2`. */
export function withMultiplicities(factors: string[]): string {
  const runs: string[] = [];
  let start = 0;
  for (const [index, factor] of factors.entries()) {
    if (factors[index + 1] === factor) continue;
    const count = index + 1 - start;
    const shown = factor.length > MAX_SHOWN_CHARS ? `${factor.slice(0, MAX_SHOWN_CHARS)}…` : factor;
    runs.push(count > 1 ? `${shown} (${count} times)` : shown);
    start = index + 1;
  }
  if (runs.length > MAX_SHOWN_RUNS) runs.splice(MAX_SHOWN_RUNS / 2, runs.length - MAX_SHOWN_RUNS, "…");
  return runs.join(", ");
}
