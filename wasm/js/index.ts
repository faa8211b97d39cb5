// The npm package: a verifier for polynomial matrix computations that an untrusted prover carries out.

import { Driver } from "./driver.js";
import { InputError } from "./errors.js";
import { withModule } from "./module.js";
import { SocketTransport } from "./socket.js";
import type * as Types from "./types.js";

export * from "./errors.js";
export type * from "./types.js";

/** A misspelt `security` must not pass in silence. */
function allowOnly(options: object, names: string): void {
  const unknown = Object.keys(options).find((key) => !names.split(", ").includes(key));
  if (unknown !== undefined) throw new InputError(`unknown option \`${unknown}\`; the options are ${names}`);
}

/**
 * Has a prover settle a problem, and checks its proof. The problem may also be the text of a problem file.
 * It resolves to a report whatever the verdict, and rejects when there is none.
 */
export function run<T extends Types.Task>(
  problem: { task: T } & Types.Problem<T>,
  options: Types.RunOptions,
): Promise<Types.Report<T>>;
export function run(problem: Types.Problem | string, options: Types.RunOptions): Promise<Types.Report>;
export async function run(problem: unknown, options?: Partial<Types.RunOptions>): Promise<Types.Report> {
  const { prover, token } = options ?? {};
  allowOnly(
    options ?? {},
    "prover, token, security, limits, certificate, signal, onEvent, timeoutMs, silenceMs",
  );
  if (!prover) throw new InputError("the option `prover` is missing; start one with `polycert serve`");
  const transport =
    typeof prover === "string" || prover instanceof URL ? new SocketTransport(prover, token) : prover;
  const driver = new Driver(options ?? {}, transport);
  return (await driver.drive((module) => module.run(problem, options, driver))) as Types.Report;
}

/** Whether a prover answers at this address, and admits this page and this token. It sends no problem. */
export async function isReachable(
  prover: string | URL,
  { token, timeoutMs = 3000 }: Pick<Types.RunOptions, "token" | "timeoutMs"> = {},
): Promise<boolean> {
  return new SocketTransport(prover, token).probe(timeoutMs);
}

/** Checks a certificate with no prover. The report's `problem` is what the verdict is about. */
export async function verifyCertificate(
  certificate: Uint8Array | ArrayBuffer,
  options: Types.VerifyOptions = {},
): Promise<Types.Report & { problem: Types.Problem }> {
  allowOnly(options, "problem, security, limits, onEvent, timeoutMs");
  const driver = new Driver(options);
  const report = await driver.drive((module) => module.verify(certificate, options, driver));
  return report as Types.Report & { problem: Types.Problem };
}

function written<F extends Types.Format>(bytes: Uint8Array, format: F | undefined): Types.Written<F> {
  return (format === "binary" ? bytes : new TextDecoder().decode(bytes)) as Types.Written<F>;
}

/** Reads a matrix, or the bytes of a file with one, and writes it in a format. */
export async function convert<F extends Types.Format = "text">(
  matrix: Types.MatrixInput | Uint8Array,
  options: Types.WriteOptions<F> = {},
): Promise<Types.Written<F>> {
  const { format } = options;
  return withModule((module) => written(module.convert(matrix, format ?? "text", options), format));
}

/** Writes the result of an accepted report in a format, or a matrix that came with it. */
export async function formatResult<F extends Types.Format = "text">(
  report: Pick<Types.Report, "task" | Types.Part>,
  options: Types.WriteOptions<F> & { part?: Types.Part },
): Promise<Types.Written<F>> {
  const { format, part = "result" } = options;
  if (report[part] === undefined) throw new InputError(`this report has no ${part}`);
  const task = part === "result" ? report.task : part;
  return withModule((module) =>
    written(module.formatResult(report[part], task, format ?? "text", options), format),
  );
}

/** Says how a matrix, or the bytes of a file with one, is read. */
export async function inspect(
  matrix: Types.MatrixInput | Uint8Array,
  options: Types.ReadOptions = {},
): Promise<Types.Inspection> {
  return withModule((module) => module.inspect(matrix, options) as Types.Inspection);
}

/** A matrix with uniform coefficients. A seed gives the same one as `polycert random` does. */
export async function random<F extends Types.Format = "text">(
  options: Types.WriteOptions<F> & { rows: number; cols: number; degree: number; seed?: Types.Integer },
): Promise<Types.Written<F>> {
  const { rows, cols, degree, format, seed = Math.floor(Math.random() * 2 ** 52) } = options;
  if (![rows, cols, degree, Number(seed)].every((size) => Number.isInteger(size) && size >= 0)) {
    throw new InputError("rows, cols, degree and seed must be whole numbers");
  }
  return withModule((module) =>
    written(module.random(rows, cols, degree, BigInt(seed), format ?? "text", options), format),
  );
}

/** What each task takes and gives. */
export async function tasks(): Promise<Types.TaskDescription[]> {
  return withModule((module) => module.tasks() as Types.TaskDescription[]);
}

/** The names that `from` takes. */
export async function dialects(): Promise<string[]> {
  return withModule((module) => module.dialects());
}
