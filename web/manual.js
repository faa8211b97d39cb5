// Builds the manual into the page's folder, so that the page can link to it wherever it is hosted.

import { readdirSync, readFileSync } from "node:fs";
import { basename, dirname, join, relative } from "node:path";

import { Marked } from "marked";

const ROOT = join(import.meta.dirname, "..");

/** A heading's anchor, as GitHub makes it. */
function anchor(heading) {
  const kept = heading.toLowerCase().replace(/[^\p{L}\p{N} _-]/gu, "");
  return kept.replaceAll(" ", "-");
}

const markdown = new Marked({
  walkTokens(token) {
    if (token.type === "link" && !token.href.includes(":"))
      token.href = token.href.replace(/\.md\b/, ".html");
  },
  renderer: {
    heading({ depth, text, tokens }) {
      return `<h${depth} id="${anchor(text)}">${this.parser.parseInline(tokens)}</h${depth}>\n`;
    },
  },
});

function asPage(name) {
  const top = relative(dirname(join(ROOT, name)), ROOT) || ".";
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'self'; img-src 'self'">
<title>polycert: ${basename(name, ".md")}</title>
<link rel="stylesheet" href="${top}/manual.css">
<nav><a href="${top}/../index.html">The page</a> · <a href="${top}/README.html#manual">The manual</a></nav>
<main>${markdown.parse(readFileSync(join(ROOT, name), "utf8"))}</main>
</html>
`;
}

export const manual = {
  name: "manual",
  generateBundle() {
    const emit = (name, source) => this.emitFile({ type: "asset", fileName: `manual/${name}`, source });
    emit("manual.css", readFileSync(join(import.meta.dirname, "src/manual.css")));
    const docs = readdirSync(join(ROOT, "docs"), { recursive: true }).map((name) => `docs/${name}`);
    for (const name of ["README.md", "CHANGELOG.md", "deploy/nginx.conf", ...docs]) {
      if (name.endsWith(".md")) emit(name.replace(/md$/, "html"), asPage(name));
      if (/\.(svg|png|conf)$/.test(name)) emit(name, readFileSync(join(ROOT, name)));
    }
  },
};
