// The row of examples and of the visitor's own problems, and the story above the form.

import { button, byId, fill } from "./dom";
import { EXAMPLES, type Example } from "./examples";
import type { Form } from "./form";
import type { Helper } from "./helper";
import { fromLink } from "./link";
import { Notebook } from "./notebook";

export class Shelf {
  readonly #notebook = new Notebook();
  readonly #form: Form;
  readonly #helper: Helper;
  readonly #onOpen: () => void;
  #isSaved = true;

  constructor(form: Form, helper: Helper, onOpen: () => void) {
    this.#form = form;
    this.#helper = helper;
    this.#onOpen = onOpen;
    const chips = EXAMPLES.map((example) =>
      button(example.title, () => {
        this.#openExample(example);
      }),
    );
    fill(byId("examples", HTMLElement), ...chips);
    addEventListener("hashchange", () => this.#openLink());
    addEventListener("beforeunload", (event) => {
      if (!this.#isSaved) event.preventDefault();
    });
  }

  /** Opens the link, or what was being typed before a reload, or the first example. */
  start(): void {
    const { current } = this.#notebook;
    if (this.#openLink()) return;
    if (current === undefined) this.#openExample(EXAMPLES[0]);
    else this.#openDraft(current);
  }

  /** The form now holds the visitor's own work. */
  noteEdit(): void {
    this.#isSaved = this.#notebook.record(this.#form.everything);
    this.#forgetLink();
    this.tell();
  }

  /** The form now holds something else, and the visitor's work stays on the shelf. */
  putAside(story?: string, example?: Example): void {
    this.#notebook.turnTo();
    this.tell(story, example);
  }

  tell(story?: string, example?: Example): void {
    Object.assign(byId("story", HTMLElement), { textContent: story ?? "", hidden: story === undefined });
    for (const chip of byId("examples", HTMLElement).children)
      chip.ariaPressed = String(chip.textContent === example?.title);
    const { drafts, current } = this.#notebook;
    const chips = drafts.map(({ task }, index) => {
      const chip = button(`Your problem ${index + 1}: ${task ?? ""}`, () => {
        this.#openDraft(index);
      });
      chip.ariaPressed = String(index === current);
      return chip;
    });
    fill(byId("drafts", HTMLElement), ...chips);
  }

  #openExample(example: Example): void {
    this.#onOpen();
    this.#forgetLink();
    this.#form.write(example.draft);
    if (example.random)
      void this.#form.first.expect(this.#helper.call("random", this.#form.reading, ...example.random, 1));
    this.putAside(example.story, example);
  }

  #openDraft(index: number): void {
    this.#onOpen();
    this.#forgetLink();
    this.#form.write(this.#notebook.drafts[index] ?? {});
    this.#notebook.turnTo(index);
    this.tell();
  }

  #openLink(): boolean {
    const draft = fromLink();
    if (!draft) return false;
    this.#onOpen();
    this.#form.write(draft);
    this.putAside();
    return true;
  }

  /** Otherwise a reload would bring back the link's problem. */
  #forgetLink(): void {
    if (location.hash !== "") history.replaceState(null, "", location.pathname + location.search);
  }
}
