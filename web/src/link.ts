// A problem in the address's fragment, which no server sees. A link never names a prover.

import type { Draft } from "./form";

const MAX_LINK_CHARS = 8000;

export function toLink(draft: Draft): string {
  const given = Object.entries(draft).filter((entry): entry is [string, string] => entry[1] !== undefined);
  const isSmall = given.every(([, text]) => text.length < MAX_LINK_CHARS);
  const link = isSmall && new URL(`#${new URLSearchParams(given).toString()}`, location.href).href;
  if (!link || link.length > MAX_LINK_CHARS)
    throw new Error("This problem is too large for a link. Share a certificate instead.");
  return link;
}

export function fromLink(): Draft | undefined {
  const draft = Object.fromEntries(new URLSearchParams(location.hash.slice(1)));
  return "task" in draft ? draft : undefined;
}
