// The card with an accepted result, and the ways to take it away.

import type { Format, Part } from "polycert";

import { button, byId, choices, copy, download, element, fill } from "./dom";
import { figure } from "./figure";
import type { Helper } from "./helper";
import type { Outcome, Preview } from "./jobs";
import { describeCode, describeEmpty, splitSolution } from "./meaning";

const EXTENSIONS: Record<Format, string> = {
  text: "txt",
  json: "json",
  sage: "sage",
  magma: "m",
  maple: "mpl",
  pari: "gp",
  mathematica: "wl",
  latex: "tex",
  binary: "pcmat",
  "matrix-market": "mtx",
  sms: "sms",
};

const HEADINGS: Record<Part, string> = {
  result: "Verified result",
  transform: "Transform U",
  right_transform: "Transform V",
  generators: "Generators of the torsion",
  coordinates: "Each unit vector’s torsion part, in the generators",
};

function exporter(part: Part, helper: Helper): HTMLElement {
  const name = part.replace("_", " ");
  const select = element(
    "select",
    { "aria-label": `Format of the ${name}` },
    ...choices(Object.keys(EXTENSIONS)),
  );
  const write = (): Promise<string | Uint8Array> => helper.call("write", part, select.value as Format);
  const copier = button("Copy", async () => {
    const text = await write();
    if (typeof text !== "string") throw new Error("The binary form can only be downloaded.");
    await copy(text, `The ${name} was`);
  });
  const downloader = button("Download", async () => {
    download(`${part}.${EXTENSIONS[select.value as Format]}`, await write());
  });
  return element("div", { class: "actions" }, select, copier, downloader);
}

export function hideResult(): void {
  byId("result", HTMLElement).hidden = true;
}

function sentence(text: string | undefined): HTMLElement | false {
  return text !== undefined && element("p", { class: "factors" }, text);
}

function solution(stacked: Preview): HTMLElement[] {
  const parts = splitSolution(stacked);
  if (!parts) {
    const hint = element("p", { class: "hint" }, "The last row holds the denominator of all rows above it.");
    return [figure("The result", stacked), hint];
  }
  return [
    element("p", {}, "The solution is v divided by the denominator."),
    element("h3", {}, "v"),
    figure("v", parts.v),
    element("h3", {}, "Denominator"),
    figure("The denominator", parts.denominator),
  ];
}

function body({ report, factors, quotientDegree = 0 }: Outcome, result: Preview): (HTMLElement | false)[] {
  const emptiness = describeEmpty(report.task, result);
  if (emptiness !== undefined) return [sentence(emptiness)];
  if (factors !== undefined) return [sentence(`Invariant factors: ${factors}`)];
  if (report.task === "smith") return [sentence("The diagonal of the form:"), figure("The result", result)];
  if (report.task === "solve") return solution(result);
  return [sentence(describeCode(result, quotientDegree)), figure("The result", result)];
}

export function showResult(outcome: Outcome, helper: Helper): void {
  const { report, result, extras = [] } = outcome;
  const { task, group, poles, zeros } = report;
  const section = byId("result", HTMLElement);
  const rank =
    typeof report.result === "number" ? `${task.replaceAll("-", " ")}: ${report.result}` : undefined;
  section.hidden = !rank && !result;
  fill(
    section,
    element("h2", {}, HEADINGS.result),
    sentence(rank),
    sentence(group && `Group: ${group.replaceAll(" x ", " × ")}`),
    sentence(poles && `Poles: the roots of ${poles}`),
    sentence(zeros && `Zeros: the roots of ${zeros}`),
    ...(result ? [...body(outcome, result), exporter("result", helper)] : []),
  );
  for (const [part, preview] of extras) {
    section.append(
      element("h2", {}, HEADINGS[part]),
      figure(`The ${part.replace("_", " ")}`, preview),
      exporter(part, helper),
    );
  }
}
