// Small helpers. Strings only ever become text nodes, never markup.

import { inControls } from "./wording";

type Child = Node | string | false | undefined;

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Record<string, string> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const node = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  fill(node, ...children);
  return node;
}

export function fill(parent: Element, ...children: Child[]): void {
  parent.replaceChildren(...children.filter((child) => child !== false && child !== undefined));
}

export function byId<Kind extends HTMLElement>(id: string, kind: new () => Kind): Kind {
  const node = document.getElementById(id);
  if (!(node instanceof kind)) throw new Error(`the page has no element ${id}`);
  return node;
}

/** Runs `action` on each event, and shows any failure. */
export function on<Type extends keyof HTMLElementEventMap>(
  target: HTMLElement,
  type: Type,
  action: (event: HTMLElementEventMap[Type]) => unknown,
): void {
  target.addEventListener(type, (event) => {
    (async () => await action(event))().catch((error: unknown) => {
      notify(error instanceof Error ? error.message : String(error));
    });
  });
}

export function button(label: string, action: () => unknown): HTMLButtonElement {
  const node = element("button", { type: "button" }, label);
  on(node, "click", action);
  return node;
}

export function choices(values: readonly string[]): HTMLOptionElement[] {
  return values.map((value) => element("option", { value }, { true: "yes", false: "no" }[value] ?? value));
}

let noticeTimer: number | undefined;

export function notify(text: string): void {
  const notice = byId("notice", HTMLElement);
  notice.textContent = inControls(text);
  clearTimeout(noticeTimer);
  noticeTimer = setTimeout(() => (notice.textContent = ""), 5000);
}

export async function copy(text: string, what: string): Promise<void> {
  if (!isSecureContext) throw new Error("Browsers allow copying only on https and on this computer.");
  await navigator.clipboard.writeText(text);
  notify(`${what} copied.`);
}

export function download(name: string, content: string | Uint8Array): void {
  const href = URL.createObjectURL(new Blob([content as BlobPart], { type: "application/octet-stream" }));
  element("a", { href, download: name }).click();
  setTimeout(() => {
    URL.revokeObjectURL(href);
  }, 60_000);
}

export function formatBytes(bytes: number): string {
  if (bytes < 1000) return `${bytes} B`;
  return bytes < 1e6 ? `${(bytes / 1e3).toFixed(1)} kB` : `${(bytes / 1e6).toFixed(1)} MB`;
}

export function formatMs(ms: number): string {
  if (ms < 0.1) return "< 0.1 ms";
  return ms < 1000 ? `${ms.toFixed(ms < 100 ? 1 : 0)} ms` : `${(ms / 1000).toFixed(2)} s`;
}

/** What the reader skipped or doubts, if anything. */
export function listNotes(notes: string[] = []): HTMLElement | false {
  const items = notes.map((note) => element("li", {}, inControls(note)));
  return items.length > 0 && element("ul", { class: "notes", "aria-label": "Notes" }, ...items);
}
