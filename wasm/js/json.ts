// JSON with exact big integers and typed arrays, which `JSON.stringify` has neither of.

import { InputError } from "./errors.js";
import type { ReadOptions } from "./types.js";

/** Deeper than any problem, so only a cycle gets there. */
const MAX_DEPTH = 16;

function integer(value: number | bigint): string {
  if (typeof value === "number" && !Number.isSafeInteger(value)) {
    throw new InputError(
      `${value.toString()} is not a safe integer; pass large ones as BigInt or as strings`,
    );
  }
  return value.toString();
}

export function stringify(value: unknown, depth = 0): string {
  if (typeof value === "number" || typeof value === "bigint") return integer(value);
  if (typeof value === "string" || typeof value === "boolean") return JSON.stringify(value);
  if (typeof value !== "object" || value === null) return "null";
  if (depth > MAX_DEPTH) throw new InputError("the input is nested too deeply");
  if (Array.isArray(value) || ArrayBuffer.isView(value)) {
    return `[${Array.from(value as ArrayLike<unknown>, (item) => stringify(item, depth + 1)).join()}]`;
  }
  const present = Object.entries(value).filter(([, item]) => item !== undefined);
  return `{${present.map(([key, item]) => `${JSON.stringify(key)}:${stringify(item, depth + 1)}`).join()}}`;
}

/** Bytes and texts stay as they are. Anything else becomes JSON. */
export function toBytes(input: unknown): Uint8Array {
  if (input instanceof Uint8Array) return input;
  if (input instanceof ArrayBuffer) return new Uint8Array(input);
  return new TextEncoder().encode(typeof input === "string" ? input : stringify(input));
}

export function readOptions({
  field,
  modulus,
  variable,
  entries,
  from,
  claimOf,
  limits,
}: ReadOptions): string {
  return stringify({
    field: field === undefined || typeof field === "string" ? field : integer(field),
    modulus,
    variable,
    entries,
    from,
    claimOf,
    limits,
  });
}

/** A misspelt `security` must not pass in silence. */
export function allowOnly(options: object, names: string): void {
  const unknown = Object.keys(options).find((key) => !names.split(", ").includes(key));
  if (unknown !== undefined) throw new InputError(`unknown option \`${unknown}\`; the options are ${names}`);
}
