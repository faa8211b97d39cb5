// Carries the steps of a run from the worker to the page. Drawing each at once would take the verifier's core.

import type { Step } from "polycert";

/** No step waits much longer than this. */
const DELAY_MS = 100;

let waiting: { steps: Step[]; since: number; timer: ReturnType<typeof setTimeout> } | undefined;

export function queueStep(step: Step): void {
  waiting ??= { steps: [], since: performance.now(), timer: setTimeout(postSteps, DELAY_MS) };
  waiting.steps.push(step);
  // No timer fires while the verifier works.
  if (performance.now() - waiting.since > DELAY_MS) postSteps();
}

export function postSteps(): void {
  if (!waiting) return;
  clearTimeout(waiting.timer);
  postMessage({ steps: waiting.steps });
  waiting = undefined;
}
