// The card that says how a run stands or ended.

import type { Report } from "polycert";

import { byId, element, fill, formatBytes, formatMs, listNotes } from "./dom";
import { ringInWords } from "./ring";

type State = Report["verdict"] | "idle" | "running" | "error";

const TITLES = { accepted: "Accepted", refuted: "Refuted", unproven: "Unproven" };

/** What a verdict says, and about which numbers. */
function meaningOf(report: Report, hasClaim: boolean): string {
  const ring = ringInWords(report);
  switch (report.verdict) {
    case "accepted":
      return `The verifier has checked the proof: ${hasClaim ? "the claim" : "this result"} is right ${ring}.`;
    case "refuted":
      return `The verifier has established that ${hasClaim ? "the claim is false" : "no such result exists"} ${ring}.`;
    case "unproven":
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

export function showIdle(): void {
  showState(
    "idle",
    "No verdict yet",
    "Run the problem. The verdict, the result and each question put to the prover will appear here.",
  );
}

function bar(name: string, fraction: number, amount: (Node | string)[], isOurs: boolean): HTMLElement[] {
  const filled = element("div", { class: isOurs ? "bar ours" : "bar" });
  filled.style.width = `${100 * Math.min(fraction || 0, 1)}%`;
  return [element("span", { class: "name" }, name), filled, element("span", { class: "amount" }, ...amount)];
}

function comparison(
  title: string,
  format: (amount: number) => string,
  ...rows: [string, number][]
): HTMLElement[] {
  const largest = Math.max(...rows.map(([, amount]) => amount));
  return [
    element("h3", {}, title),
    ...rows.flatMap(([name, amount], index) => bar(name, amount / largest, [format(amount)], index === 0)),
  ];
}

function costs(report: Report, isLive: boolean): HTMLElement {
  const { security_bits: bits, proof_bytes: proof, statement_bytes: statement, round_trips: trips } = report;
  const percent = (100 * proof) / statement;
  const share =
    percent < 50
      ? `: the proof is ${percent.toPrecision(2)}% of the statement`
      : ": proofs pay off on larger problems";
  const times: [string, number][] = isLive
    ? [["Prover, by its word", report.compute_ms + report.prove_ms]]
    : [];
  return element(
    "div",
    { class: "bars" },
    element(
      "h3",
      {},
      `Security, and the chance that this verdict is wrong${report.per_hash ? " for each hash that the prover tried" : ""}`,
    ),
    ...bar(`${Math.floor(bits)} bits`, bits / 128, ["≤ 2", element("sup", {}, `−${Math.floor(bits)}`)], true),
    ...comparison(`Size${share}`, formatBytes, ["Proof", proof], ["Statement", statement]),
    ...comparison(
      `Time${isLive ? `, over ${trips} round trip${trips === 1 ? "" : "s"}` : ""}`,
      formatMs,
      ["Verifier", report.verify_ms],
      ...times,
    ),
  );
}

export function showReport(
  report: Report,
  { isLive, hasClaim }: Circumstances,
  ...actions: HTMLElement[]
): void {
  const meaning = meaningOf(report, hasClaim);
  const hasProof = report.verdict !== "unproven" && report.round_trips > 0;
  showState(
    report.verdict,
    TITLES[report.verdict],
    isLive ? meaning : `${meaning} The certificate’s problem is shown in the form. No prover took part.`,
    element(
      "ul",
      { class: "inputs", "aria-label": "What was read" },
      ...report.inputs.map((line) => element("li", {}, line)),
    ),
    report.reason !== undefined && element("p", { class: "reason" }, report.reason),
    listNotes(report.notes),
    hasProof && costs(report, isLive),
    actions.length > 0 && element("div", { class: "actions" }, ...actions),
  );
}
