// The numbers that a problem is about: the controls that choose them, and their name in a sentence.

import type { Report, Ring } from "polycert";

import { byId } from "./dom";

type Choice = "text" | "ZZ" | "QQ" | "prime" | "power";

const PROMPTS = {
  prime: { label: "Prime", placeholder: "such as 7 or 2^61 - 1" },
  power: { label: "Order", placeholder: "such as 2^8" },
};

function choiceFor({ field = "", modulus = "" }: Partial<Record<string, string>>): Choice {
  if (field === "ZZ" || field === "QQ") return field;
  if (modulus !== "" || /\^\s*\d+\s*\)?\s*$/.test(field)) return "power";
  return field === "" ? "text" : "prime";
}

export class RingControls {
  readonly #choice = byId("ring", HTMLSelectElement);
  readonly #order = byId("field", HTMLInputElement);
  readonly #modulus = byId("modulus", HTMLInputElement);
  readonly all = [this.#choice, this.#order, this.#modulus];

  read(): Ring {
    const choice = this.#choice.value as Choice;
    if (choice === "text") return {};
    if (choice === "ZZ" || choice === "QQ") return { field: choice };
    const modulus = choice === "power" ? this.#modulus.value.trim() : "";
    return { field: this.#order.value.trim() || undefined, modulus: modulus || undefined };
  }

  write(draft: Partial<Record<string, string>>): void {
    const choice = choiceFor(draft);
    this.#choice.value = choice;
    this.#order.value = choice in PROMPTS ? (draft.field ?? "") : "";
    this.#modulus.value = draft.modulus ?? "";
  }

  /** Shows the boxes that the choice needs. */
  arrange(): void {
    const choice = this.#choice.value as Choice;
    const prompt = choice === "prime" || choice === "power" ? PROMPTS[choice] : undefined;
    byId("field-label", HTMLElement).hidden = prompt === undefined;
    byId("field-name", HTMLElement).textContent = prompt?.label ?? "";
    this.#order.placeholder = prompt?.placeholder ?? "";
    byId("modulus-label", HTMLElement).hidden = choice !== "power";
  }
}

/** Such as "modulo 7". It comes from the verifier's account of what it read, and not from the form. */
export function ringInWords({ inputs }: Report): string {
  const name = / over (ZZ|QQ|GF\([^)]+\))/.exec(inputs[0] ?? "")?.[1] ?? "its ring";
  if (name === "ZZ") return "over the integers";
  if (name === "QQ") return "over the rationals";
  const prime = /^GF\((\d+)\)$/.exec(name)?.[1];
  return prime === undefined ? `over ${name}` : `modulo ${prime}`;
}
