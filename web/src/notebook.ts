// The problems that the visitor has typed. They outlast a reload, and stay in this tab.

import type { Draft } from "./form";

const STORAGE_KEY = "polycert problems";
const MAX_DRAFTS = 5;

interface Pages {
  drafts: Draft[];
  /** The one in the form, unless that shows an example, a link or a certificate. */
  current?: number | undefined;
}

function load(): Pages {
  try {
    return JSON.parse(sessionStorage.getItem(STORAGE_KEY) ?? "") as Pages;
  } catch {
    return { drafts: [] };
  }
}

export class Notebook {
  readonly #pages = load();

  get drafts(): readonly Draft[] {
    return this.#pages.drafts;
  }

  get current(): number | undefined {
    return this.#pages.current;
  }

  /** With no index, the next edit starts a new draft. */
  turnTo(index?: number): void {
    this.#pages.current = index;
    this.#save();
  }

  /** Returns whether the draft would outlast a reload. */
  record(draft: Draft): boolean {
    const pages = this.#pages;
    if (pages.current === undefined) {
      pages.drafts = pages.drafts.slice(1 - MAX_DRAFTS);
      pages.current = pages.drafts.length;
    }
    pages.drafts[pages.current] = draft;
    return this.#save();
  }

  /** A browser may forbid storage, and keeps only a few megabytes. */
  #save(): boolean {
    try {
      sessionStorage.setItem(STORAGE_KEY, JSON.stringify(this.#pages));
      return true;
    } catch {
      return false;
    }
  }
}
