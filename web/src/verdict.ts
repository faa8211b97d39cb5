// The card that says how a run stands or ended.

import type { Report } from "polycert";

import { byId, element, fill, listNotes } from "./dom";
import { ringInWords } from "./ring";
import { inControls } from "./wording";

type State = Report["verdict"] | "idle" | "running" | "error";

const TITLES = { accepted: "Accepted", refuted: "Refuted", unproven: "Unproven" };

/** What a verdict says, and about which numbers. */
function meaningOf(report: Report, { isLive, hasClaim }: Circumstances): string {
  const ring = ringInWords(report);
  switch (report.verdict) {
    case "accepted":
      return `The verifier has checked the proof: ${hasClaim ? "the claim" : "this result"} is right ${ring}.`;
    case "refuted":
      return `The verifier has established that ${hasClaim ? "the claim is false" : "no such result exists"} ${ring}.`;
    case "unproven":
      if (!isLive)
        return "This certificate is damaged, forged or too weak. It says nothing about its problem.";

      return "The prover gave up or was caught. That says nothing about the claim, which may be true or false.";
  }
}

/** What a report is about, besides what it says itself. */
export interface Circumstances {
  /** False for a certificate. */
  isLive: boolean;
  /** The problem states something, and does not ask for a result. */
  hasClaim: boolean;
}

export function showState(state: State, title: string, text: string, ...details: (Node | false)[]): void {
  byId("outcome", HTMLElement).dataset.state = state;
  byId("outcome-title", HTMLElement).textContent = title;
  byId("outcome-text", HTMLElement).textContent = text;
  fill(byId("outcome-details", HTMLElement), ...details);
}

/** Scrolls, unless the verdict starts in the upper half of the window, with room for the result. */
export function revealVerdict(): void {
  const card = byId("outcome", HTMLElement);
  const { top } = card.getBoundingClientRect();
  if (top < 0 || top > innerHeight / 2) card.scrollIntoView({ block: "start" });
}

export function showIdle(): void {
  showState(
    "idle",
    "No verdict yet",
    "Run the problem. The verdict, the result and each question put to the prover will appear here.",
  );
}

export function showReport(report: Report, circumstances: Circumstances, ...actions: HTMLElement[]): void {
  const meaning = meaningOf(report, circumstances);

  showState(
    report.verdict,
    TITLES[report.verdict],
    circumstances.isLive
      ? meaning
      : `${meaning} The certificate’s problem is shown in the form. No prover took part.`,
    element(
      "ul",
      { class: "inputs", "aria-label": "What was read" },
      ...report.inputs.map((line) => element("li", {}, line)),
    ),
    report.reason !== undefined && element("p", { class: "reason" }, inControls(report.reason)),
    listNotes(report.notes),

    actions.length > 0 && element("div", { class: "actions" }, ...actions),
  );
}
