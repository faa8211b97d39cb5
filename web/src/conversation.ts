// Draws the conversation as it happens.

import type { Step } from "polycert";

import { byId, element, fill, formatBytes } from "./dom";
import { CHECKS, PROTOCOLS } from "./explanations";

/** A sparse matrix may fall into thousands of blocks, each with steps of its own. */
const MAX_DRAWN_STEPS = 1500;

export function explainFailure(check: string): string {
  return `This failed, so the verifier stopped. Had it passed, it would have meant: ${CHECKS[check] ?? check}`;
}

export class Conversation {
  /** The check at which the verifier stopped. */
  failedCheck: string | undefined;
  readonly #section = byId("conversation", HTMLElement);
  readonly #root = byId("steps", HTMLOListElement);
  /** The lists of the protocols under way, innermost last. */
  #open: HTMLElement[] = [];

  readonly #explained = new Set<string>();
  #count = 0;
  readonly #omission = element(
    "li",
    { class: "aside" },
    "The rest is too long to show, but for a check that fails.",
  );

  clear(): void {
    this.#count = 0;
    this.#explained.clear();
    this.failedCheck = undefined;
    fill(this.#root);
    this.#open = [];
    this.#section.hidden = true;
  }

  add(step: Step): void {
    this.#count++;
    if (step.type === "check" && !step.passed) this.failedCheck = step.name;
    if (this.#count <= MAX_DRAWN_STEPS) {
      this.#draw(step);
      return;
    }
    this.#open = [];
    if (this.#count === MAX_DRAWN_STEPS + 1) this.#root.append(this.#omission);
    if (step.type === "check" && !step.passed) this.#draw(step);
  }

  /** An explanation is given only the first time that it applies. */
  #once(sentence = ""): string {
    if (this.#explained.has(sentence)) return "";
    this.#explained.add(sentence);
    return sentence;
  }

  #introduce(protocol: string): HTMLElement[] {
    const [title, sentence] = PROTOCOLS[protocol] ?? [protocol];
    return [
      element("strong", {}, title, " ", element("small", {}, protocol)),
      element("p", { class: "why" }, this.#once(sentence)),
    ];
  }

  #draw(step: Step): void {
    const list = this.#open.at(-1) ?? this.#root;
    const unseen = (text: string): HTMLElement => element("span", { class: "unseen" }, text);
    switch (step.type) {
      case "enter": {
        const inner = element("ol", { class: "steps" });
        list.append(element("li", { class: "protocol" }, ...this.#introduce(step.protocol), inner));
        this.#open.push(inner);
        break;
      }
      case "leave":
        this.#open.pop();
        break;
      case "prime":
        list.append(
          element(
            "li",
            { class: "challenge" },
            unseen("The verifier sends "),
            element("b", {}, "p"),
            element(
              "span",
              { class: "summary", title: step.prime },
              `a random prime of ${step.bits} bits, ${step.prime}`,
            ),
            element("span", { class: "size" }, formatBytes(Math.ceil(step.bits / 8) + 1)),
          ),
        );
        break;
      case "field":
        list.append(
          element(
            "li",
            { class: "aside" },
            "Challenges come from a field of about 2",
            element("sup", {}, step.bits.toFixed(0)),
            " elements.",
          ),
        );
        break;
      case "check":
        list.append(
          element(
            "li",
            { class: step.passed ? "passed" : "failed" },
            unseen(step.passed ? "Passed: " : "Failed: "),
            step.name,
            element(
              "span",
              { class: "why" },
              step.passed ? this.#once(CHECKS[step.name]) : explainFailure(step.name),
            ),
          ),
        );
        break;
      case "challenge":
      case "message":
        list.append(
          element(
            "li",
            { class: step.type },
            unseen(step.type === "message" ? "The prover sends " : "The verifier sends "),
            element("b", {}, step.label),
            element("span", { class: "summary", title: step.summary }, step.summary),
            element("span", { class: "size" }, formatBytes(step.bytes)),
          ),
        );
        break;
      case "progress":
        return;
    }
    this.#section.hidden = false;
  }
}
