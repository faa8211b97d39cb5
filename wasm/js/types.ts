/** An integer. A `number` must be a safe integer. */
export type Integer = number | bigint;

/** Coefficients, with the constant first. */
export type Coefficients =
  | readonly (Integer | string)[]
  | Int8Array
  | Uint8Array
  | Int16Array
  | Uint16Array
  | Int32Array
  | Uint32Array
  | Float64Array
  | BigInt64Array
  | BigUint64Array;

/** A text such as `"x^2 + 1"`, a constant, or coefficients. */
export type PolynomialInput = string | Integer | Coefficients;

/** A polynomial, or a fraction: a text such as `"1/(s + 1)"`, or its two parts. */
export type EntryInput = PolynomialInput | { numerator: PolynomialInput; denominator: PolynomialInput };

/** A matrix with no rows or no columns. */
export type EmptyMatrix = { rows: number; cols: number };

/** Entries as `[row, column, value]`, counted from 0, with no position twice. All others are zero. */
export interface SparseMatrixInput {
  rows: number;
  cols: number;
  entries: readonly (readonly [number, number, EntryInput])[];
}

/** A large result that is mostly zeros, if the problem had a sparse object or a side over 4096. */
export type SparseMatrix = { rows: number; cols: number; entries: [number, number, string][] };

/** Rows of polynomials, or a text in any form that polycert reads. */
export type MatrixInput = readonly (readonly EntryInput[])[] | SparseMatrixInput | EmptyMatrix | string;

/** It lets `matrix[0]` compile, as a row or `undefined`. */
type WithoutRows = Readonly<Record<number, undefined>>;

/** Rows of polynomials, each as SageMath prints it. A fraction is `(numerator)/(denominator)`. */
export type Matrix = string[][] | ((SparseMatrix | EmptyMatrix) & WithoutRows);

/** A·v = denominator·b. */
export interface Solution {
  v: Matrix;
  denominator: string;
}

/** The polynomial ring. */
export interface Ring {
  /** Such as `65521`, `"2^61-1"`, `"2^8"`, `"QQ"` or `"ZZ"`. It may be left out if a text names it. */
  field?: string | Integer;
  /** For GF(p^k), such as `"a^2 + a + 1"`. The default is the Conway polynomial. */
  modulus?: string;
  /** The default is the name in the text. */
  variable?: string;
}

/** How to read the inputs. */
export interface Reading {
  /**
   * With `shifts`, k is x^k and `-1`, `-` or `NaN` is zero. With `octal`, the leftmost bit of a row's longest
   * entry is the constant term. With `integers`, digits in base p give an element of GF(p^k).
   */
  entries?: "polynomials" | "shifts" | "octal" | "integers";
  /** The dialect to take, such as `"magma"`, where a text can be read in several. */
  from?: string;
}

interface Statement {
  keys: unknown;
  result: undefined;
}

interface Computes<Claim, Result, Keys = unknown> {
  keys: Keys & { claim?: Claim };
  result: Result;
}

interface Modular {
  /** Work modulo this monic polynomial, such as `"x^384 - 1"`, or over ZZ this positive integer. */
  quotient?: PolynomialInput;
}

interface Fractional {
  /** Work over the fractions of polynomials, as any such entry implies. */
  fractions?: boolean;
}

type ComputesFactors<Keys = unknown> = Computes<readonly EntryInput[] | string, string[], Keys>;

type ComputesMatrix<Keys = unknown> = Computes<MatrixInput, Matrix, Keys>;

/** For each task, its keys besides `task`, `A` and the ring, and the type of its result. */
interface Signatures {
  singular: Statement & { keys: Fractional };
  nonsingular: Statement & { keys: Fractional };
  rank: Computes<Integer, number, Fractional>;
  "rank-at-least": Computes<Integer, number, Fractional & { claim: Integer }>;
  "rank-at-most": Computes<Integer, number, Fractional & { claim: Integer }>;
  determinant: Computes<EntryInput, string, Fractional>;
  solve: Computes<
    { v: MatrixInput; denominator: PolynomialInput } | string,
    Solution,
    Fractional & { b: MatrixInput }
  >;
  product: ComputesMatrix<Fractional & { B: MatrixInput }>;
  inverse: ComputesMatrix<Fractional>;
  coprime: Statement;
  member: Statement & {
    keys: Modular & { v: MatrixInput; method?: "reduced" | "full-rank" | "toeplitz"; rank?: Integer };
  };
  subset: Statement & { keys: Modular & { B: MatrixInput; rank?: Integer } };
  "same-row-space": Statement & { keys: Modular & { B: MatrixInput; rank?: Integer } };
  "row-basis": ComputesMatrix<{ transform?: boolean }>;
  saturation: ComputesMatrix<Fractional>;
  kernel: ComputesMatrix<Fractional & Modular & { side?: "left" | "right" }>;
  hermite: ComputesMatrix<Modular & { echelon?: "upper" | "lower"; transform?: boolean }>;
  popov: ComputesMatrix<Modular & { shift?: readonly Integer[]; transform?: boolean }>;
  saturated: Statement;
  completable: Statement;
  smith: ComputesFactors<Fractional & Modular & { transform?: boolean; generators?: boolean }>;
  approximant: ComputesMatrix<{ order: Integer; shift?: readonly Integer[] }>;
  remainder: ComputesMatrix<{ B: MatrixInput }>;
  charpoly: Computes<PolynomialInput, string>;
  minpoly: Computes<PolynomialInput, string>;
  frobenius: ComputesFactors;
  relations: ComputesMatrix<{ B: MatrixInput; shift?: readonly Integer[] }>;
  completion: ComputesMatrix;
  echelon: ComputesMatrix<Fractional>;
  series: ComputesMatrix<{ b: MatrixInput; start?: Integer | string; order?: Integer }>;
}

export type Task = keyof Signatures;

/** Without `claim`, the prover computes the result. With it, it proves or refutes the claim. */
export type Problem<T extends Task = Task> = {
  [Name in T]: { task: Name; A: MatrixInput } & Ring & Reading & Signatures[Name]["keys"];
}[T];

export type Result<T extends Task = Task> = Signatures[T]["result"];

interface Figures<T extends Task> {
  task: T;
  /** One line for each input and the claim, with its shape, its degree, its field and the form it was read in. */
  inputs: string[];
  /** What was skipped in the problem's texts, or is valid but suspect, if anything. */
  notes?: string[];
  /** A wrong acceptance or refutation has probability at most 2 to minus this, per attempt. */
  security_bits: number;
  /** Present if the challenges were hashes, as in a certificate. An attempt is then each hash that is tried. */
  per_hash?: true;
  round_trips: number;
  statement_bytes: number;
  proof_bytes: number;
  /** The prover's word. */
  compute_ms: number;
  /** The prover's word. */
  prove_ms: number;
  verify_ms: number;
  /** If one was asked for, and the verdict is not `unproven`. */
  certificate?: Uint8Array;
}

/** Only an accepted report has a result. `unproven` says nothing about the claim. */
export type Report<T extends Task = Task> = Figures<T> &
  (
    | {
        verdict: "accepted";
        result: Result<T>;
        transform?: Matrix;
        right_transform?: Matrix;
        /** For a Smith form over ZZ, Z^n modulo the rows of A, such as `Z^2 x (Z/2)^3 x Z/12`. */
        group?: string;
        /** For a Smith-McMillan form, the product of its denominators. */
        poles?: string;
        /** And that of its numerators. */
        zeros?: string;
        /** A row that generates each cyclic factor of that group's torsion. */
        generators?: Matrix;
        /** Row j is the torsion part of the unit vector j, in terms of the generators. */
        coordinates?: Matrix;
        reason?: undefined;
      }
    | {
        verdict: "refuted" | "unproven";
        reason: string;
        result?: undefined;
        transform?: undefined;
        right_transform?: undefined;
        group?: undefined;
        poles?: undefined;
        zeros?: undefined;
        generators?: undefined;
        coordinates?: undefined;
      }
  );

/** The keys of a report that `formatResult` can write. */
export type Part = "result" | "transform" | "right_transform" | "generators" | "coordinates";

/** One step of the conversation. Later releases may add kinds. */
export type Step =
  | { type: "progress"; text: string }
  | { type: "prime"; prime: string; bits: number }
  | { type: "field"; degree: number; bits: number }
  | { type: "enter"; protocol: string }
  | { type: "leave" }
  | { type: "challenge" | "message"; label: string; bytes: number; summary: string }
  | { type: "check"; name: string; passed: boolean };

/** Carries the packets of one run to a prover and back, in order. */
export interface Transport {
  send(packet: Uint8Array): void | Promise<void>;
  receive(): Promise<Uint8Array>;
  /**
   * The newest version of the wire protocol that the prover speaks. It is asked before the first packet, if at all, and
   * is 2 without this method. With 3, constant matrices are sent packed and proved far more quickly. A server says that
   * it speaks 3 by choosing the subprotocol `polycert.3`.
   */
  version?(): number | Promise<number>;
  /** Called once, when the run has ended in any way. */
  close?(): void;
}

/** Bounds on what is read, as the command line's `--max-` flags. */
export type Limits = Partial<
  Record<
    | "dimension"
    | "side"
    | "degree"
    | "coefficients"
    | "result"
    | "nesting"
    | "order"
    | "expansion"
    | "height",
    number
  >
>;

interface VerifierOptions {
  /** The least security in bits, from 1 to 256. The default is 64 live and 128 for a certificate. */
  security?: number;
  limits?: Limits;
  onEvent?: (step: Step) => void;
  /** For the whole run, its computations included. The default is an hour. */
  timeoutMs?: number;
}

export interface RunOptions extends VerifierOptions {
  /** A `ws://` or `wss://` address, or a transport of your own. */
  prover: string | URL | Transport;
  /** The prover's access token. */
  token?: string;
  /** Also put a certificate in the report. */
  certificate?: boolean;
  /** Aborting it closes the connection, and the run rejects with its reason. */
  signal?: AbortSignal;
  /** How long the link may show no progress. The default is a minute. */
  silenceMs?: number;
}

export interface VerifyOptions extends VerifierOptions {
  /** A certificate about any other problem is `unproven`. One about this problem is shown in its names. */
  problem?: Problem | string;
}

export type Format =
  | "text"
  | "json"
  | "sage"
  | "magma"
  | "maple"
  | "pari"
  | "mathematica"
  | "latex"
  | "binary"
  | "matrix-market"
  | "sms";

export interface ReadOptions extends Ring, Reading {
  /** Read the text as a claim of this task would be read. */
  claimOf?: Task;
  limits?: Limits;
}

export interface WriteOptions<F extends Format> extends ReadOptions {
  /** The default is `text`. */
  format?: F;
}

export type Written<F extends Format> = F extends "binary" ? Uint8Array : string;

/** How a matrix was read. */
export interface Inspection {
  field: string;
  modulus?: string;
  variable: string;
  rows: number;
  cols: number;
  /** Row by row, with -1 for zero, and for a fraction the larger of two. With `positions`, the zeros are left out. */
  degrees: Int32Array;
  /** Only for a matrix that would be a `SparseMatrix`: the row and the column of each degree, in turn. */
  positions?: Int32Array;
  /** What was skipped, or is valid but suspect. */
  notes: string[];
}

export interface TaskDescription {
  name: Task;
  summary: string;
  /** Its purpose, as the heading of a menu. */
  group: string;
  inputs: string[];
  options: string[];
  answer: "none" | "bound" | "integer" | "polynomial" | "matrix" | "solution" | "factors";
}
