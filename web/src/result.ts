// The card with an accepted result, and the ways to take it away.

import type { Format, Part } from "polycert";

import { button, byId, choices, copy, download, element, fill } from "./dom";
import { figure } from "./figure";
import type { Helper } from "./helper";
import type { Outcome } from "./jobs";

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

export function showResult({ report, result, factors, extras = [] }: Outcome, helper: Helper): void {
  const section = byId("result", HTMLElement);
  const rank =
    typeof report.result === "number" &&
    element("p", {}, `${report.task.replaceAll("-", " ")}: ${report.result}`);
  const note =
    report.task === "solve" &&
    element("p", { class: "hint" }, "The last entry is the denominator of all the rows above it.");
  section.hidden = !rank && !result;
  fill(
    section,
    element("h2", {}, HEADINGS.result),
    rank,
    report.group !== undefined &&
      element("p", { class: "factors" }, `Group: ${report.group.replaceAll(" x ", " × ")}`),
    report.poles !== undefined && element("p", { class: "factors" }, `Poles: the roots of ${report.poles}`),
    report.zeros !== undefined && element("p", { class: "factors" }, `Zeros: the roots of ${report.zeros}`),
    factors === undefined
      ? result && figure("The result", result)
      : element("p", { class: "factors" }, `Invariant factors: ${factors}`),
    note,
    result && exporter("result", helper),
  );
  for (const [part, preview] of extras) {
    section.append(
      element("h2", {}, HEADINGS[part]),
      figure(`The ${part.replace("_", " ")}`, preview),
      exporter(part, helper),
    );
  }
}
