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

export type Bindings = typeof bindings;

interface Failure {
  failure: string;
  message: string;
  place?: Place;
  limit?: string;
}

let loading: Promise<unknown> | undefined;

async function load(): Promise<void> {
  const url = new URL("./generated/polycert_bg.wasm", import.meta.url);
  await bindings.default({ module_or_path: await platform.read(url) });
}

function remedy(limit: string): string {
  return limit === "memory" ? "the `polycert` command can use more" : `raise it with limits.${limit}`;
}

function typed({ failure, message, place, limit = "" }: Failure): PolycertError {
  switch (failure) {
    case "input":
      return new InputError(message, place);
    case "limit":
      return new LimitError(message.replace(/raise it with --max-\w+$/, remedy(limit)), limit);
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

/** The use of one instance of the module. A trap ends it, with every run under way in it. */
export class Session {
  #crash: PolycertError | undefined;

  get isLive(): boolean {
    return this.#crash === undefined;
  }

  call<T>(use: (module: Bindings) => T): T {
    if (this.#crash) throw this.#crash;
    try {
      return use(bindings);
    } catch (thrown) {
      if (typeof thrown === "object" && thrown !== null && "failure" in thrown)
        throw typed(thrown as Failure);
      bindings.restart();
      const isShortage = thrown instanceof WebAssembly.RuntimeError || thrown instanceof RangeError;
      this.#crash = isShortage
        ? new LimitError(`WebAssembly ran out of memory; ${remedy("memory")}`, "memory")
        : new PolycertError(`the verifier was stopped: ${String(thrown)}`, { cause: thrown });
      throw this.#crash;
    }
  }
}

let session = new Session();

export async function openSession(): Promise<Session> {
  await (loading ??= load().catch((cause: unknown) => {
    loading = undefined;
    throw new PolycertError("the verifier's WebAssembly module could not be loaded", { cause });
  }));
  if (!session.isLive) session = new Session();
  return session;
}

export async function withModule<T>(use: (module: Bindings) => T): Promise<T> {
  return (await openSession()).call(use);
}
