// The worker's entry point: it answers calls from `helper.ts`.

import { InputError } from "polycert";

import type { Call } from "./helper";
import { jobs } from "./jobs";
import { postSteps } from "./steps";

async function answer({ id, name, parameters }: Call): Promise<void> {
  try {
    const result = (jobs[name] as (...parameters: unknown[]) => Promise<unknown>)(...parameters);
    postMessage({ id, value: await result.finally(postSteps) });
  } catch (thrown) {
    const { name, message } = thrown instanceof Error ? thrown : new Error(String(thrown));
    postMessage({
      id,
      failure: { name, message, place: thrown instanceof InputError ? thrown.place : undefined },
    });
  }
}

addEventListener("message", ({ data }: MessageEvent<Call>) => void answer(data));
