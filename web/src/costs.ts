// The card with a proof's security, size and time.

import type { Report } from "polycert";

import { byId, element, fill, formatBytes, formatMs } from "./dom";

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

export function hideCosts(): void {
  byId("costs", HTMLElement).hidden = true;
}

export function showCosts(report: Report, isLive: boolean): void {
  const section = byId("costs", HTMLElement);
  section.hidden = report.verdict === "unproven" || report.round_trips === 0;
  fill(section, element("h2", {}, "What the proof cost"), costs(report, isLive));
}
