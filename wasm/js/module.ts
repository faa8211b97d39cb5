// Loads the WebAssembly module once, and turns its failures into typed errors.

import {
  BusyError,
  ConnectionError,
  InputError,
  LimitError,
  PolycertError,
  TimeoutError,
  type Place,
} from "./errors.js";
import * as bindings from "./generated/polycert.js";
import { platform } from "./platform.js";

interface Failure {
  kind: string;
  message: string;
  place: Place | null;
  limit: string | null;
}

let loading: Promise<unknown> | undefined;

async function load(): Promise<void> {
  const url = new URL("./generated/polycert_bg.wasm", import.meta.url);
  await bindings.default({ module_or_path: await platform.read(url) });
}

function typed({ kind, message, place, limit }: Failure): PolycertError {
  switch (kind) {
    case "input":
      return new InputError(message, place ?? undefined);
    case "limit":
      return new LimitError(message.replace(/--max-(\w+)$/, "limits.$1"), limit ?? "");
    case "busy":
      return new BusyError(message);
    case "timeout":
      return new TimeoutError(message);
    case "connection":
      return new ConnectionError(message);
    default:
      return new PolycertError(message);
  }
}

export async function withModule<T>(use: (module: typeof bindings) => T | Promise<T>): Promise<T> {
  await (loading ??= load().catch((cause: unknown) => {
    loading = undefined;
    throw new PolycertError("the verifier's WebAssembly module could not be loaded", { cause });
  }));
  try {
    return await use(bindings);
  } catch (thrown) {
    throw typeof thrown === "string" ? typed(JSON.parse(thrown) as Failure) : thrown;
  }
}
