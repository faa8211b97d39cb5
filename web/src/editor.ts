// One matrix input: typed, pasted, dropped or generated, with a preview of how it is read.

import type { Place, ReadOptions } from "polycert";

import { button, element, fill, formatBytes, listNotes, on } from "./dom";
import { figure } from "./figure";
import type { Failure, Helper } from "./helper";
import { inControls } from "./wording";

/** A longer text would make the browser's text box sluggish, so it is kept out of it. */
const MAX_SHOWN_CHARS = 40_000;
const TYPING_PAUSE_MS = 150;

/** The choice may be left from an example, and it changes what every number means. */
const CODES: Partial<Record<string, string>> = {
  shifts: "“Entries: shifts” is chosen, so each k is read as x^k.",
  octal: "“Entries: octal” is chosen, so each number is read as the bits of a polynomial.",
  integers: "“Entries: integers” is chosen, so the digits of a number in base p are its coordinates.",
};

export interface Surroundings {
  helper: Helper;
  reading: () => ReadOptions;
  onEdit: () => void;
  /** Takes the file if it is not a matrix. */
  intercept: (file: File) => Promise<boolean>;
}

export class Editor {
  readonly node: HTMLElement;
  /** Settles when a text that is being made or read has arrived. */
  ready: Promise<unknown> = Promise.resolve();
  readonly #around: Surroundings;
  readonly #label: HTMLLabelElement;
  readonly #box: HTMLTextAreaElement;
  readonly #preview = element("div");
  readonly #note: HTMLElement;
  readonly #clear = button("Clear", () => {
    this.#edit("");
  });
  #large: string | undefined;
  #version = 0;
  #timer: number | undefined;

  constructor(id: string, around: Surroundings) {
    this.#around = around;
    this.#label = element("label", { for: id });
    this.#note = element("p", { id: `${id}-note`, class: "problem-note", role: "alert", hidden: "" });
    this.#box = element("textarea", {
      id,
      spellcheck: "false",
      autocapitalize: "off",
      wrap: "off",
      "aria-describedby": this.#note.id,
    });
    const picker = element("input", { type: "file", hidden: "" });
    const generator = this.#generator();
    const tools = [
      this.#clear,
      button("Open a file", () => {
        picker.click();
      }),
      button("Random", () => (generator.hidden = !generator.hidden)),
    ];
    const head = element(
      "div",
      { class: "editor-head" },
      this.#label,
      element("div", { class: "actions minor" }, ...tools, picker),
    );
    this.node = element("div", { class: "editor" }, head, generator, this.#box, this.#note, this.#preview);

    on(picker, "change", () => this.open(picker.files?.[0]).finally(() => (picker.value = "")));
    on(this.#box, "input", () => {
      around.onEdit();
      this.refresh(TYPING_PAUSE_MS);
    });
    on(this.#box, "paste", (event) => {
      const text = event.clipboardData?.getData("text") ?? "";
      if (text.length <= MAX_SHOWN_CHARS) return;
      event.preventDefault();
      this.#edit(text);
    });
    for (const type of ["dragover", "dragleave", "drop"] as const) {
      on(this.node, type, () => this.node.classList.toggle("dropping", type === "dragover"));
    }
    on(this.node, "drop", (event) => {
      const file = event.dataTransfer?.files[0];
      if (file) event.preventDefault();
      return this.open(file);
    });
    this.text = "";
  }

  set name(name: string) {
    this.#label.textContent = name;
  }

  get text(): string {
    return this.#large ?? this.#box.value;
  }

  set text(text: string) {
    this.#large = text.length > MAX_SHOWN_CHARS ? text : undefined;
    this.#box.value = this.#large ? "" : text;
    this.#box.readOnly = this.#large !== undefined;
    this.#box.rows = Math.min(Math.max(this.#box.value.trimEnd().split("\n", 6).length + 1, 2), 6);
    this.#box.placeholder = this.#large
      ? `${formatBytes(text.length)} of text, too long to edit here`
      : "Paste from Sage, Magma, Maple, PARI/GP, Mathematica, CSV…";
    this.ready = Promise.resolve();
    this.refresh();
  }

  /** Takes a text that is still being made, unless another has been set by then. */
  expect(making: Promise<string>): Promise<unknown> {
    this.text = "";
    this.#box.placeholder = "Working…";
    const ready: Promise<unknown> = making.then(
      (text) => this.ready === ready && (this.text = text),
      (failure: unknown) => {
        this.#complain(failure as Failure);
      },
    );
    return (this.ready = ready);
  }

  refresh(delayMs = 0): void {
    const version = ++this.#version;
    clearTimeout(this.#timer);
    this.#clear.hidden = this.text === "";
    if (this.text.trim() === "") {
      this.#complain(undefined);
      return;
    }
    this.#timer = setTimeout(() => {
      this.#around.helper.call("preview", this.text, this.#around.reading()).then(
        (preview) => {
          if (version !== this.#version) return;
          this.#complain(undefined);
          const { entries = "", claimOf } = this.#around.reading();
          const code = claimOf === undefined ? CODES[entries] : undefined;
          fill(
            this.#preview,
            code && element("p", { class: "hint" }, code),
            this.node.dataset.plain === undefined && figure(this.#label.textContent, preview),
            listNotes(preview.notes),
          );
        },
        (failure: unknown) => {
          if (version === this.#version) this.#complain(failure as Failure);
        },
      );
    }, delayMs);
  }

  #edit(text: string): void {
    this.text = text;
    this.#around.onEdit();
  }

  async open(file: File | undefined): Promise<void> {
    if (!file || (await this.#around.intercept(file))) return;
    this.#edit(await this.#around.helper.call("readFile", file));
  }

  #complain(failure: Failure | undefined): void {
    const place = this.#large === undefined ? failure?.place : undefined;
    const show = (): void => {
      if (place) this.#select(place);
    };
    fill(
      this.#note,
      failure && inControls(failure.message),
      place && element("span", { class: "minor" }, button("Show the place", show)),
    );
    fill(this.#preview);
    this.#note.hidden = !failure;
    this.#box.ariaInvalid = failure ? "true" : null;
  }

  #select({ line, column }: Place): void {
    const lines = this.#box.value.split("\n");
    const inLine = Array.from(lines[line - 1] ?? "")
      .slice(0, column - 1)
      .join("");
    const offset = [...lines.slice(0, line - 1), inLine].join("\n").length;
    this.#box.focus();
    this.#box.setSelectionRange(offset, offset + 1);
  }

  #generator(): HTMLElement {
    const size = (value: string): HTMLInputElement => element("input", { type: "number", min: "0", value });
    const sizes = { Rows: size("4"), Columns: size("4"), Degree: size("3") };
    const generate = button("Generate", async () => {
      const { helper, reading } = this.#around;
      generate.ariaDisabled = "true";
      const making = helper.call(
        "random",
        reading(),
        sizes.Rows.valueAsNumber,
        sizes.Columns.valueAsNumber,
        sizes.Degree.valueAsNumber,
      );
      this.#edit(await making.finally(() => (generate.ariaDisabled = null)));
    });
    return element(
      "div",
      { class: "row", hidden: "" },
      ...Object.entries(sizes).map(([name, input]) => element("label", {}, name, input)),
      generate,
    );
  }
}
