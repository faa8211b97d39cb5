// Calls into a worker. Stopping the worker is the one way to cancel that works mid-computation.

import type { Place, Step } from "polycert";

import type { jobs } from "./jobs";

type Jobs = typeof jobs;

export interface Call {
  id: number;
  name: keyof Jobs;
  parameters: unknown[];
}

/** An error from the worker. `name` is that of its class there. */
export type Failure = Error & { place?: Place };

type Reply = { steps: Step[] } | { id: number; value?: unknown; failure?: Failure };

export class Helper {
  onStep: (step: Step) => void = () => undefined;
  readonly #pending = new Map<
    number,
    { resolve: (value: unknown) => void; reject: (failure: Failure) => void }
  >();
  #worker = this.#start();
  #calls = 0;

  call<Name extends keyof Jobs>(
    name: Name,
    ...parameters: Parameters<Jobs[Name]>
  ): Promise<Awaited<ReturnType<Jobs[Name]>>> {
    const id = this.#calls++;
    this.#worker.postMessage({ id, name, parameters } satisfies Call);
    return new Promise((resolve, reject) =>
      this.#pending.set(id, { resolve: resolve as (value: unknown) => void, reject }),
    );
  }

  /** Rejects all calls under way with an `AbortError`. */
  cancel(): void {
    if (this.#pending.size === 0) return;
    this.#worker.terminate();
    this.#worker = this.#start();
    this.#rejectAll(new DOMException("Cancelled.", "AbortError"));
  }

  #rejectAll(failure: Failure): void {
    for (const { reject } of this.#pending.values()) reject(failure);
    this.#pending.clear();
  }

  #start(): Worker {
    const worker = new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });
    worker.onerror = () => {
      this.#rejectAll(new Error("The verifier could not be started. Reload the page."));
    };
    worker.onmessage = ({ data }: MessageEvent<Reply>) => {
      if ("steps" in data) {
        for (const step of data.steps) this.onStep(step);
        return;
      }
      const call = this.#pending.get(data.id);
      this.#pending.delete(data.id);
      if (data.failure) call?.reject(Object.assign(new Error(), data.failure));
      else call?.resolve(data.value);
    };
    return worker;
  }
}
