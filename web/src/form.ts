// The problem, as the visitor has filled it in.

import type { Problem, ReadOptions, TaskDescription } from "polycert";

import { byId, choices, element, fill, on } from "./dom";
import { Editor, type Surroundings } from "./editor";
import { RingControls } from "./ring";

/** A problem in which every value is a text, as in an example or a link. */
export type Draft = Partial<Record<string, string>>;

/** The first choice is the default. An option without choices is typed in. */
const OPTIONS: Record<string, { label: string; choices?: string[]; placeholder?: string }> = {
  method: { label: "Method", choices: ["reduced", "full-rank", "toeplitz"] },
  side: { label: "Side", choices: ["left", "right"] },
  echelon: { label: "Echelon", choices: ["upper", "lower"] },
  transform: { label: "Also return the transform", choices: ["false", "true"] },
  generators: { label: "Also return generators, over ZZ", choices: ["false", "true"] },
  rank: { label: "Also certify this rank", placeholder: "optional" },
  fractions: { label: "Always allow fractions", choices: ["false", "true"] },
  start: { label: "Start at the power", placeholder: "0, or up to 10^18" },
  order: { label: "Order", placeholder: "such as 8" },
  quotient: { label: "Modulo", placeholder: "optional, such as x^7 - 1 or 12" },
  shift: { label: "Shift", placeholder: "0, 0, …" },
};

const ENTRIES = ["polynomials", "shifts", "octal", "integers"];
const ANY_DIALECT = "whatever fits";

export class Form {
  readonly first: Editor;
  readonly claim: Editor;
  readonly #second: Editor;
  readonly #tasks: TaskDescription[];
  readonly #task = byId("task", HTMLSelectElement);
  readonly #ring = new RingControls();
  readonly #entries = byId("entries", HTMLSelectElement);
  readonly #from = byId("from", HTMLSelectElement);
  readonly #claimSection = byId("claim-section", HTMLDetailsElement);
  readonly #options = new Map<string, HTMLInputElement | HTMLSelectElement>();

  constructor(tasks: TaskDescription[], dialects: string[], around: Omit<Surroundings, "reading">) {
    const onEdit = (): void => {
      around.onEdit();
      queueMicrotask(() => {
        this.#arrange();
      });
    };
    const editor = (id: string): Editor =>
      new Editor(id, {
        ...around,
        onEdit,
        reading: () => ({ ...this.reading, claimOf: id === "claim" ? this.#description.name : undefined }),
      });
    [this.#tasks, this.first, this.#second, this.claim] = [
      tasks,
      editor("first"),
      editor("second"),
      editor("claim"),
    ];
    this.claim.name = "Claim";
    const namesIn = (group: string): string[] =>
      tasks.filter((task) => task.group === group).map(({ name }) => name);
    const groups = [...new Set(tasks.map(({ group }) => group))];
    fill(this.#task, ...groups.map((label) => element("optgroup", { label }, ...choices(namesIn(label)))));
    fill(this.#entries, ...choices(ENTRIES));
    fill(this.#from, ...choices([ANY_DIALECT, ...dialects]));
    fill(byId("inputs", HTMLElement), this.first.node, this.#second.node);
    this.#claimSection.append(this.claim.node);
    for (const [key, option] of Object.entries(OPTIONS)) {
      const control = option.choices
        ? element("select", { id: key }, ...choices(option.choices))
        : element("input", { id: key, placeholder: option.placeholder ?? "" });
      this.#options.set(key, control);
      byId("options", HTMLElement).append(element("label", {}, option.label, control));
    }
    const readingControls = [this.#task, ...this.#ring.all, this.#entries, this.#from];
    for (const control of [...readingControls, ...this.#options.values()]) on(control, "input", onEdit);
    for (const control of readingControls) {
      on(control, "input", () => {
        for (const editor of this.#editors) editor.refresh(300);
      });
    }
    on(this.#claimSection, "toggle", () => {
      this.#arrange();
    });
  }

  get reading(): ReadOptions {
    const chosen = (select: HTMLSelectElement): string | undefined =>
      select.selectedIndex > 0 ? select.value : undefined;
    return {
      ...this.#ring.read(),
      entries: chosen(this.#entries) as ReadOptions["entries"],
      from: chosen(this.#from),
    };
  }

  /** Whether the problem states something, and does not ask for a result. */
  get isClaim(): boolean {
    return this.#description.answer === "none" || this.#hasClaim;
  }

  /** All that was typed, even where the task has no use for it. */
  get everything(): Draft {
    const options = [...this.#options].map(([key, control]): [string, string] => [key, control.value]);
    return {
      task: this.#task.value,
      ...(this.reading as Draft),
      ...Object.fromEntries(options),
      A: this.first.text,
      B: this.#second.text,
      claim: this.claim.text || undefined,
    };
  }

  async read(): Promise<Draft> {
    await Promise.all(this.#editors.map((editor) => editor.ready));
    if (this.#strayQuotient) throw new Error(this.#strayQuotient);
    const { name, inputs, options } = this.#description;
    const draft: Draft = {
      task: name,
      ...(this.reading as Draft),
      claim: this.#hasClaim ? this.claim.text : undefined,
    };
    inputs.forEach((key, index) => (draft[key] = this.#editors[index]?.text));
    for (const key of options) draft[key] = this.#options.get(key)?.value.trim() || undefined;
    return draft;
  }

  /** polycert reads every value of a problem from a text too. */
  static problem(draft: Draft): Problem {
    return draft as unknown as Problem;
  }

  write(draft: Draft): void {
    this.#task.value = this.#tasks.find(({ name }) => name === draft.task)?.name ?? "determinant";
    this.#ring.write(draft);
    this.#entries.value = draft.entries ?? "polynomials";
    this.#from.value = draft.from ?? ANY_DIALECT;
    byId("reading", HTMLDetailsElement).open =
      this.#entries.selectedIndex > 0 || this.#from.selectedIndex > 0;
    [this.first.text, this.#second.text] = [draft.A ?? "", draft.B ?? draft.b ?? draft.v ?? ""];
    for (const [key, control] of this.#options)
      control.value = draft[key] ?? OPTIONS[key]?.choices?.[0] ?? "";
    this.setClaim(draft.claim);
  }

  setClaim(claim: string | undefined): void {
    this.claim.text = claim ?? "";
    this.#claimSection.open = claim !== undefined;
    this.#arrange();
  }

  get #editors(): Editor[] {
    return [this.first, this.#second, this.claim];
  }

  get #description(): TaskDescription {
    const description = this.#tasks.find(({ name }) => name === this.#task.value);
    if (!description) throw new Error("Choose a task.");
    return description;
  }

  get #hasClaim(): boolean {
    return !this.#claimSection.hidden && this.#claimSection.open && this.claim.text.trim() !== "";
  }

  /** A complaint, if a modulus is left from another task. Without it, this would be another problem. */
  get #strayQuotient(): string | undefined {
    const { name, options } = this.#description;
    const quotient = this.#options.get("quotient")?.value.trim();
    if (!quotient || options.includes("quotient")) return undefined;
    return `The task ${name} cannot work modulo ${quotient}. Clear “Modulo” to run it without, or choose another task.`;
  }

  /** Shows the controls that the task needs. */
  #arrange(): void {
    const { summary, inputs, options, answer } = this.#description;
    byId("task-summary", HTMLElement).textContent = summary;
    this.#ring.arrange();
    [this.first.name, this.#second.name] = [
      "Matrix A",
      { b: "Columns b", v: "Row v" }[inputs[1] ?? ""] ?? "Matrix B",
    ];
    this.#second.node.hidden = inputs.length < 2;
    const stray = this.#strayQuotient;
    const shown = stray ? [...options, "quotient"] : options;
    for (const [key, control] of this.#options)
      control.parentElement?.toggleAttribute("hidden", !shown.includes(key));
    byId("options", HTMLElement).hidden = shown.length === 0;
    Object.assign(byId("options-note", HTMLElement), { textContent: stray ?? "", hidden: !stray });
    this.#claimSection.hidden = answer === "none";
    this.#claimSection.open ||= answer === "bound";
    this.claim.node.toggleAttribute("data-plain", answer === "bound" || answer === "integer");
    byId("run", HTMLElement).textContent = this.isClaim ? "Verify the claim" : "Compute and verify";
  }
}
