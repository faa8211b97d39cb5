// What the WebAssembly verifier calls. No exception may unwind through it, so the first failure is
// kept here, the verifier is made to stop, and the failure is thrown afterwards.

import { ConnectionError, InputError, PolycertError, TimeoutError } from "./errors.js";
import type { RunOptions, Step, Transport } from "./types.js";

/** Timers overflow above this. */
const MAX_DELAY_MS = 2 ** 31 - 1;

type Settings = Pick<RunOptions, "onEvent" | "signal" | "timeoutMs" | "silenceMs">;

export class Bridge {
  certificate: Uint8Array | undefined;
  readonly #settings: Settings;
  readonly #transport: Transport | undefined;
  #failure: { reason: unknown } | undefined;
  #interrupt: () => void = () => undefined;

  constructor(settings: Settings, transport?: Transport) {
    for (const limit of [settings.timeoutMs, settings.silenceMs]) {
      if (limit !== undefined && !(limit > 0)) throw new InputError("a time limit must be a positive number");
    }
    this.#settings = settings;
    this.#transport = transport;
  }

  /** Awaits the verifier, under the signal and the timeout. */
  async supervise<T>(verifier: () => Promise<T>): Promise<T> {
    const { signal, timeoutMs = 3_600_000 } = this.#settings;
    const abort = (): void => {
      this.#fail(signal?.reason);
    };
    const timer = this.#failAfter(timeoutMs, "the prover did not finish within the timeout");
    signal?.addEventListener("abort", abort);
    try {
      signal?.throwIfAborted();
      const outcome = await verifier();
      if (this.#failure) throw this.#failure.reason;
      return outcome;
    } catch (thrown) {
      throw this.#failure ? this.#failure.reason : thrown;
    } finally {
      clearTimeout(timer);
      signal?.removeEventListener("abort", abort);
      this.#transport?.close?.();
    }
  }

  send(packet: Uint8Array): Promise<unknown> {
    return this.#operate(() => this.#transport?.send(packet));
  }

  receive(): Promise<unknown> {
    return this.#operate(() => this.#transport?.receive());
  }

  now(): number {
    return performance.now();
  }

  observe(json: string): void {
    try {
      if (!this.#failure) this.#settings.onEvent?.(JSON.parse(json) as Step);
    } catch (thrown) {
      this.#fail(thrown);
    }
  }

  keepCertificate(view: Uint8Array): void {
    this.certificate = view.slice();
  }

  #fail(reason: unknown): void {
    this.#failure ??= { reason };
    this.#interrupt();
  }

  #failAfter(delayMs: number, message: string): ReturnType<typeof setTimeout> {
    const fail = (): void => {
      this.#fail(new TimeoutError(message));
    };
    return setTimeout(fail, Math.min(delayMs, MAX_DELAY_MS));
  }

  async #operate(operation: () => unknown): Promise<unknown> {
    const { silenceMs = 60_000 } = this.#settings;
    const timer = this.#failAfter(silenceMs, `the prover sent no message for ${silenceMs.toString()} ms`);
    try {
      if (this.#failure) throw this.#failure.reason;
      const interrupted = new Promise((_, reject) => (this.#interrupt = reject));
      interrupted.catch(() => undefined);
      return await Promise.race([operation(), interrupted]);
    } catch (cause) {
      this.#fail(
        cause instanceof PolycertError ? cause : new ConnectionError("the transport failed", { cause }),
      );
      throw cause;
    } finally {
      clearTimeout(timer);
    }
  }
}
