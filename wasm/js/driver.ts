// Drives a job of the WebAssembly verifier: carries its packets, and minds the clocks and the signal.

import { ConnectionError, InputError, PolycertError, TimeoutError } from "./errors.js";
import type { Job } from "./generated/polycert.js";
import { type Bindings, type Session, openSession } from "./module.js";
import type { RunOptions, Step, Transport } from "./types.js";

/** Timers overflow above this. */
const MAX_DELAY_MS = 2 ** 31 - 1;

type Settings = Pick<RunOptions, "onEvent" | "signal" | "timeoutMs" | "silenceMs">;

type Need =
  | { need: "send"; packet: Uint8Array }
  | { need: "receive" }
  | { need: "version" }
  | { need: "nothing"; report: unknown };

/** A transport that can tell of progress within a packet. */
export interface Link extends Transport {
  /** The time, by `performance.now`, at which it last saw the link move. */
  readonly movedAt?: number;
}

export class Driver {
  readonly #settings: Settings;
  readonly #link: Link | undefined;
  #failure: { reason: unknown } | undefined;
  #interrupt: () => void = () => undefined;

  constructor(settings: Settings, link?: Link) {
    for (const limit of [settings.timeoutMs, settings.silenceMs]) {
      if (limit !== undefined && !(limit > 0)) throw new InputError("a time limit must be a positive number");
    }
    this.#settings = settings;
    this.#link = link;
  }

  /** Runs a job to its report, under the signal and the timeout. */
  async drive(start: (module: Bindings) => Job): Promise<unknown> {
    const { signal, timeoutMs = 3_600_000 } = this.#settings;
    const abort = (): void => {
      this.#fail(signal?.reason);
    };
    const expire = (): void => {
      this.#fail(new TimeoutError("the prover did not finish within the timeout"));
    };
    const timer = setTimeout(expire, Math.min(timeoutMs, MAX_DELAY_MS));
    signal?.addEventListener("abort", abort);
    try {
      signal?.throwIfAborted();
      const session = await openSession();
      return await this.#serve(session, session.call(start));
    } catch (thrown) {
      throw this.#failure ? this.#failure.reason : thrown;
    } finally {
      clearTimeout(timer);
      signal?.removeEventListener("abort", abort);
      this.#link?.close?.();
    }
  }

  now(): number {
    return performance.now();
  }

  /** No exception may unwind through the verifier, so the listener's is kept for later. */
  observe(step: Step): void {
    try {
      if (!this.#failure) this.#settings.onEvent?.(step);
    } catch (thrown) {
      this.#fail(thrown);
    }
  }

  async #serve(session: Session, job: Job): Promise<unknown> {
    try {
      for (;;) {
        const next = session.call(() => job.advance() as Need);
        if (this.#failure) throw this.#failure.reason;
        if (next.need === "nothing") return next.report;
        if (next.need === "send") {
          await this.#operate(() => this.#link?.send(next.packet));
        } else if (next.need === "version") {
          const version = await this.#operate(() => this.#link?.version?.());
          session.call(() => {
            job.deliverVersion(typeof version === "number" ? version : 2);
          });
        } else {
          const message = await this.#operate(() => this.#link?.receive());
          session.call(() => {
            job.deliver(message);
          });
        }
      }
    } finally {
      if (session.isLive) job.free();
    }
  }

  #fail(reason: unknown): void {
    this.#failure ??= { reason };
    this.#interrupt();
  }

  async #operate(operation: () => unknown): Promise<unknown> {
    const { silenceMs = 60_000 } = this.#settings;
    const startedAt = this.now();
    let timer: ReturnType<typeof setTimeout> | undefined;
    const watch = (): void => {
      const leftMs = Math.max(startedAt, this.#link?.movedAt ?? 0) + silenceMs - this.now();
      if (leftMs > 0) timer = setTimeout(watch, Math.min(leftMs, MAX_DELAY_MS));
      else this.#fail(new TimeoutError(`the prover sent no message for ${silenceMs.toString()} ms`));
    };
    try {
      const interrupted = new Promise((_, reject) => (this.#interrupt = reject));
      interrupted.catch(() => undefined);
      watch();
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
