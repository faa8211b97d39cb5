// Everything that may take long. It runs in a worker, so the page never freezes.

import * as polycert from "polycert";
import type { Format, Inspection, Part, Problem, ReadOptions, Report, Ring } from "polycert";

import { withMultiplicities } from "./factors";
import { queueStep } from "./steps";

/** A matrix with more coefficients than this is drawn, and not typeset. */
const MAX_TYPESET = 320;
const MAX_TYPESET_SIDE = 8;
const MAX_TYPESET_CONSTANT_SIDE = 16;
const MAX_TERMS = 40;
/** More invariant factors than this are listed with their multiplicities, and not drawn. */
const MAX_DRAWN_FACTORS = 64;
const EXTRAS = ["transform", "right_transform", "generators", "coordinates"] as const;

export interface Preview extends Inspection {
  /** Row by row, if the matrix is small. A single long polynomial is cut. */
  entries?: string[][];
}

/** A report without its result, which may be large and stays in the worker. */
export interface Outcome {
  report: Report;
  result?: Preview | undefined;
  /** Invariant factors that no figure would show well. */
  factors?: string | undefined;
  /** The matrices that came with the result. */
  extras?: [Part, Preview][];
  /** For a certificate: the problem that it is about. */
  problem?: Record<string, string>;
  /** The result has a number that `tamper` can change. */
  isAlterable?: boolean;
  /** For a normal form modulo a polynomial, that polynomial's degree. */
  quotientDegree?: number | undefined;
}

/** A result that was made wrong. */
export interface Alteration {
  claim: string;
  /** What was done to it. */
  change: string;
  preview?: Preview;
}

let last: { report: Report; ring: Ring } | undefined;

/** In a run the chosen dialect must fit only one of the inputs. */
function previewInput(text: string, options: ReadOptions): Promise<Preview> {
  return preview(text, options).catch((failure: unknown) => {
    if (options.from === undefined) throw failure;
    return preview(text, { ...options, from: undefined });
  });
}

async function preview(text: string, ring: ReadOptions): Promise<Preview> {
  const inspection = await polycert.inspect(text, ring);
  const { rows, cols, degrees } = inspection;
  const size = degrees.reduce((sum, degree) => sum + degree + 1, 0);
  const maxSide = degrees.some((degree) => degree > 0) ? MAX_TYPESET_SIDE : MAX_TYPESET_CONSTANT_SIDE;
  const isLarge = size > MAX_TYPESET || Math.max(rows, cols) > maxSide;
  if (rows * cols === 0 || (rows * cols > 1 && isLarge)) return inspection;
  const entries = JSON.parse(await polycert.convert(text, { ...ring, format: "json" })) as string[][];
  return { ...inspection, entries: entries.map((row) => row.map(shortened)) };
}

function shortened(entry: string): string {
  if (entry.includes(")/(")) return `(${entry.slice(1, -1).split(")/(").map(shortened).join(")/(")})`;
  const terms = entry.split(/ (?=[+-] )/, MAX_TERMS + 1);
  return terms.length > MAX_TERMS ? [...terms.slice(0, 4), "+ …"].join(" ") : entry;
}

async function summarise(report: Report, problem: Problem): Promise<Outcome> {
  if (report.verdict !== "accepted" || report.result === undefined) return { report };
  // The field may be named only in one of the texts.
  const { A, B, b, v, quotient, claim } = problem as Partial<
    Record<"A" | "B" | "b" | "v" | "quotient" | "claim", polycert.MatrixInput>
  >;
  const ring = await ringOf([A, B, b, v, quotient, claim], problem);
  last = { report, ring };
  const { result } = report;
  const figures = Object.fromEntries(
    Object.entries(report).filter(([key]) => !EXTRAS.some((part) => part === key)),
  ) as Report;
  if (typeof result === "number") return { report: figures, isAlterable: true };
  const extras: [Part, Preview][] = [];
  for (const part of EXTRAS) {
    const matrix = report[part];
    // As a claim, it may be as long as a sparse matrix.
    if (matrix) extras.push([part, await preview(JSON.stringify(matrix), { ...ring, claimOf: "product" })]);
  }
  const isForm = report.task === "hermite" || report.task === "popov";
  const shown = await preview(await asText(report.task, result, ring), { ...ring, claimOf: report.task });
  return {
    report: { ...figures, result: undefined },
    result: shown,
    isAlterable: !shown.positions && shown.degrees.length > 0,
    factors: listedFactors(report, ring),
    quotientDegree:
      isForm && quotient !== undefined ? (await polycert.inspect(quotient, ring)).degrees[0] : undefined,
    extras,
  };
}

function listedFactors({ task, result }: Report, { field }: Ring): string | undefined {
  if (task !== "smith" && task !== "frobenius") return undefined;
  const factors = result as string[];
  const areIntegers = task === "smith" && field === "ZZ";
  const isTypeset = factors.length <= MAX_TYPESET_SIDE;
  return factors.length > MAX_DRAWN_FACTORS || (areIntegers && !isTypeset)
    ? withMultiplicities(factors)
    : undefined;
}

/** A result as it would be typed. A sparse one stays in JSON. */
async function asText(task: polycert.Task, result: polycert.Result, ring: Ring): Promise<string> {
  const matrix: unknown = typeof result === "object" && "v" in result ? result.v : result;
  const isSparse = typeof matrix === "object" && matrix !== null && Object.hasOwn(matrix, "entries");
  return isSparse ? JSON.stringify(result) : polycert.formatResult({ task, result }, ring);
}

async function ringOf(texts: (polycert.MatrixInput | undefined)[], hints: ReadOptions): Promise<Ring> {
  let ring: Ring = {};
  for (const text of texts.filter((text) => text !== undefined)) {
    const read = await polycert
      .inspect(text, {
        field: ring.field ?? hints.field,
        modulus: hints.modulus,
        entries: hints.entries,
        from: hints.from,
      })
      .catch(() => undefined);
    if (read) ring = { field: read.field, modulus: read.modulus, variable: hints.variable ?? read.variable };
    if (read?.degrees.some((degree) => degree > 0)) break;
  }
  return ring;
}

/** UTF-8, UTF-16 or a Western code page. */
function decode(bytes: Uint8Array): string {
  const [first, second] = bytes;
  if (second === 0 || (first === 0xff && second === 0xfe)) return new TextDecoder("utf-16le").decode(bytes);
  if (first === 0 || (first === 0xfe && second === 0xff)) return new TextDecoder("utf-16be").decode(bytes);
  const text = new TextDecoder().decode(bytes);
  return text.includes("\ufffd") ? new TextDecoder("windows-1252").decode(bytes) : text;
}

function lastAccepted(): NonNullable<typeof last> {
  if (!last) throw new Error("The result is gone. Run the problem again.");
  return last;
}

export const jobs = {
  tasks: polycert.tasks,
  dialects: polycert.dialects,
  preview: previewInput,

  /**
   * A browser compiles each function on its first call, and the first run over a field searches for its
   * extension. Checking a saved proof of the first example does both before anybody waits.
   */
  async warmUp(): Promise<void> {
    const certificate = await (await fetch(new URL("./warm-up.pcert", import.meta.url))).arrayBuffer();
    const ignore = (): void => undefined;
    // A certificate draws no coins, and the first draw is slow too.
    crypto.getRandomValues(new Uint8Array(1));
    for (let round = 0; round < 3; round++)
      await polycert.verifyCertificate(certificate, { security: 64, onEvent: ignore });
  },

  random: (ring: Ring, rows: number, cols: number, degree: number, seed?: number) =>
    polycert.random({ ...ring, rows, cols, degree, seed }),

  /** A file's text, or a binary matrix as a text that names its ring. */
  async readFile(file: Blob): Promise<string> {
    const bytes = new Uint8Array(await file.arrayBuffer());
    const isBinary = (await file.slice(1, 6).text()) === "PCMAT";
    if (!isBinary) return decode(bytes);
    const { field, modulus, variable, positions } = await polycert.inspect(bytes);
    if (!positions) return polycert.convert(bytes, { format: "sage" });
    const matrix: unknown = JSON.parse(await polycert.convert(bytes, { format: "json" }));
    return JSON.stringify({ field, modulus, variable, matrix });
  },

  async run(problem: Problem, options: { prover: string; token?: string | undefined }): Promise<Outcome> {
    return summarise(await polycert.run(problem, { ...options, onEvent: queueStep }), problem);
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
    const { problem, ...report } = await polycert.verifyCertificate(await file.arrayBuffer(), {
      onEvent: queueStep,
    });
    const asEntry = async ([key, value]: [string, unknown]): Promise<[string, string]> => {
      const ring = { field: problem.field, modulus: problem.modulus, variable: problem.variable };
      if (typeof value !== "object" || key === "shift") return [key, String(value)];
      const result = value as polycert.Matrix;
      return [key, await asText(key === "claim" ? problem.task : "product", result, ring)];
    };
    const texts = Object.fromEntries(await Promise.all(Object.entries(problem).map(asEntry)));
    return { ...(await summarise(report, problem)), problem: texts };
  },

  write(part: Part, format: Format): Promise<string | Uint8Array> {
    const { report, ring } = lastAccepted();
    return polycert.formatResult(report, { ...ring, format, part });
  },

  /** The last result with 1 added to one coefficient, and where. */
  async tamper(): Promise<Alteration> {
    const { report, ring } = lastAccepted();
    if (typeof report.result === "number") {
      const claim =
        report.task === "rank-at-least" || report.result === 0 ? report.result + 1 : report.result - 1;
      return { claim: String(claim), change: `The claim is now ${claim}.` };
    }
    const text = await polycert.formatResult(report, ring);
    const asClaim = { ...ring, claimOf: report.task };
    const { cols, degrees, variable } = await polycert.inspect(text, asClaim);
    // The last row holds the denominator, and must keep its form.
    const candidates = report.task === "solve" && cols > 1 ? degrees.subarray(0, -cols) : degrees;
    const highest = candidates.reduce((a, b) => Math.max(a, b), -1);
    const [index, power] = [candidates.indexOf(highest), Math.floor(Math.random() * Math.max(highest, 0))];
    const rows = JSON.parse(await polycert.convert(text, { ...asClaim, format: "json" })) as string[][];
    const [i, j] = [Math.floor(index / cols), index % cols];
    const altered = rows.map((row, k) =>
      row.map((entry, l) => (k === i && l === j ? `${entry} + ${variable}^${power}` : entry)),
    );
    const place = degrees.length > 1 ? ` in row ${i + 1}, column ${j + 1}` : "";
    const term = highest > 0 ? `the coefficient of ${variable}^${power}` : "the entry";
    const asMatrix = { ...ring, claimOf: "product" } as const;
    const claim = await polycert.convert(altered, asMatrix);
    return {
      claim,
      preview: await preview(claim, asMatrix),
      change: `The claim is the true result with 1 added to ${term}${place}.`,
    };
  },
};
