// Everything that may take long. It runs in a worker, so the page never freezes.

import * as polycert from "polycert";
import type { Format, Inspection, Problem, Report, Ring, Step } from "polycert";

/** A matrix with more coefficients than this is drawn, and not typeset. */
const MAX_TYPESET = 320;
const MAX_TYPESET_SIDE = 8;
const MAX_TERMS = 40;

export interface Preview extends Inspection {
  /** Row by row, if the matrix is small. A single long polynomial is cut. */
  entries?: string[][];
}

/** A report without its result, which may be large and stays in the worker. */
export interface Outcome {
  report: Report;
  result?: Preview | undefined;
  transform?: Preview | undefined;
  /** For a certificate: the problem that it is about. */
  problem?: Record<string, string>;
}

let last: { report: Report; ring: Ring } | undefined;

async function preview(text: string, ring: Ring): Promise<Preview> {
  const inspection = await polycert.inspect(text, ring);
  const { rows, cols, degrees } = inspection;
  const size = degrees.reduce((sum, degree) => sum + degree + 1, 0);
  if (
    rows * cols === 0 ||
    (rows * cols > 1 && (size > MAX_TYPESET || Math.max(rows, cols) > MAX_TYPESET_SIDE))
  ) {
    return inspection;
  }
  const entries = JSON.parse(await polycert.convert(text, { ...ring, format: "json" })) as string[][];
  const cut = (entry: string): string => {
    const terms = entry.split(" + ", MAX_TERMS + 1);
    return terms.length > MAX_TERMS ? [...terms.slice(0, 4), "…"].join(" + ") : entry;
  };
  return { ...inspection, entries: entries.map((row) => row.map(cut)) };
}

async function summarise(report: Report, problem: Problem): Promise<Outcome> {
  if (report.verdict !== "accepted" || report.result === undefined) return { report };
  // The field may be named only in one of the texts.
  const { A, B, b, v, claim } = problem as Partial<
    Record<"A" | "B" | "b" | "v" | "claim", polycert.MatrixInput>
  >;
  const ring = await ringOf([A, B, b, v, claim], problem);
  last = { report, ring };
  const { result, transform, ...figures } = report;
  return {
    report: { ...figures, result: typeof result === "number" ? result : undefined },
    result:
      typeof result === "number" ? undefined : await preview(await polycert.formatResult(report, ring), ring),
    transform: transform && (await preview(JSON.stringify(transform), ring)),
  };
}

async function ringOf(texts: (polycert.MatrixInput | undefined)[], hints: Ring): Promise<Ring> {
  let ring: Ring = {};
  for (const text of texts.filter((text) => text !== undefined)) {
    const read = await polycert
      .inspect(text, { field: ring.field ?? hints.field, modulus: hints.modulus })
      .catch(() => undefined);
    if (read) ring = { field: read.field, modulus: read.modulus, variable: hints.variable ?? read.variable };
    if (read?.degrees.some((degree) => degree > 0)) break;
  }
  return ring;
}

function lastAccepted(): NonNullable<typeof last> {
  if (!last) throw new Error("The result is gone. Run the problem again.");
  return last;
}

function onEvent(step: Step): void {
  postMessage({ step });
}

export const jobs = {
  tasks: polycert.tasks,
  preview,

  random: (ring: Ring, rows: number, cols: number, degree: number, seed?: number) =>
    polycert.random({ ...ring, rows, cols, degree, seed }),

  /** A file's text, in any encoding, or the text form of a binary matrix. */
  async readFile(file: Blob, ring: Ring): Promise<string> {
    const bytes = new Uint8Array(await file.arrayBuffer());
    const text = new TextDecoder().decode(bytes);
    const isPlain = !text.includes("\ufffd") && !text.includes("\0");
    return isPlain ? text : polycert.convert(bytes, ring);
  },

  async run(problem: Problem, options: { prover: string; token?: string | undefined }): Promise<Outcome> {
    return summarise(await polycert.run(problem, { ...options, onEvent }), problem);
  },

  async certify(
    problem: Problem,
    options: { prover: string; token?: string | undefined },
  ): Promise<Uint8Array> {
    const report = await polycert.run(problem, { ...options, certificate: true });
    if (!report.certificate) throw new Error(`There is no certificate: ${report.reason ?? ""}`);
    return report.certificate;
  },

  async verify(file: Blob): Promise<Outcome> {
    const { problem, ...report } = await polycert.verifyCertificate(await file.arrayBuffer(), { onEvent });
    const asText = async ([key, value]: [string, unknown]): Promise<[string, string]> => {
      const ring = { field: problem.field, modulus: problem.modulus, variable: problem.variable };
      if (typeof value !== "object" || key === "shift") return [key, String(value)];
      const result = value as polycert.Matrix;
      return [
        key,
        await polycert.formatResult({ task: key === "claim" ? problem.task : "product", result }, ring),
      ];
    };
    const texts = Object.fromEntries(await Promise.all(Object.entries(problem).map(asText)));
    return { ...(await summarise(report, problem)), problem: texts };
  },

  write(part: "result" | "transform", format: Format): Promise<string | Uint8Array> {
    const { report, ring } = lastAccepted();
    const value = part === "result" ? report : { task: "product" as const, result: report.transform };
    return polycert.formatResult(value, { ...ring, format });
  },

  /** The last result with 1 added to one coefficient, and where. */
  async tamper(): Promise<{ claim: string; change: string }> {
    const { report, ring } = lastAccepted();
    if (typeof report.result === "number") {
      const claim =
        report.task === "rank-at-least" || report.result === 0 ? report.result + 1 : report.result - 1;
      return { claim: String(claim), change: `The claim is now ${claim}.` };
    }
    const text = await polycert.formatResult(report, ring);
    const { cols, degrees, variable } = await polycert.inspect(text, ring);
    const highest = degrees.reduce((a, b) => Math.max(a, b), -1);
    const [index, power] = [degrees.indexOf(highest), Math.floor(Math.random() * Math.max(highest, 0))];
    const rows = JSON.parse(await polycert.convert(text, { ...ring, format: "json" })) as string[][];
    const [i, j] = [Math.floor(index / cols), index % cols];
    const altered = rows.map((row, k) =>
      row.map((entry, l) => (k === i && l === j ? `${entry} + ${variable}^${power}` : entry)),
    );
    const place = degrees.length > 1 ? ` in row ${i + 1}, column ${j + 1}` : "";
    return {
      claim: await polycert.convert(altered, ring),
      change: `The claim is the true result with 1 added to the coefficient of ${variable}^${power}${place}.`,
    };
  },
};
