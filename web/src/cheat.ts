// A run in which the prover cheats, with the lie shown beside what caught it.

import type { Report } from "polycert";

import type { Connection } from "./connection";
import { explainFailure } from "./conversation";
import { element } from "./dom";
import { figure } from "./figure";
import { Form, type Draft } from "./form";
import type { Helper } from "./helper";
import type { Alteration } from "./jobs";

/** A false answer for the prover to stand by, made from the true one. There may be none to alter. */
export async function makeLie(
  draft: Draft,
  helper: Helper,
  connection: Connection,
): Promise<Alteration | undefined> {
  const { isAlterable } = await helper.call("run", Form.problem(draft), connection.options);
  return isAlterable ? helper.call("tamper") : undefined;
}

export function describeCheat(
  { verdict }: Report,
  lie: Alteration | undefined,
  failedCheck: string | undefined,
): HTMLElement {
  if (verdict === "accepted") {
    const text = "The claim is true, so the prover had nothing to lie about. Make it false, and try again.";
    return element("p", { class: "reason" }, text);
  }
  const answer = element(
    "div",
    {},
    element("h3", {}, "The answer that the prover stood by"),
    lie?.preview && figure("The false answer", lie.preview),
    element("p", {}, lie?.change ?? "The claim in the form, or a result that it made up."),
  );
  const catcher = element(
    "div",
    {},
    element("h3", {}, "What caught it"),
    failedCheck !== undefined && element("p", { class: "failed" }, failedCheck),
    element(
      "p",
      {},
      failedCheck === undefined ? "The verifier gives its reason below." : explainFailure(failedCheck),
    ),
  );
  return element("div", { class: "cheat" }, answer, catcher);
}
