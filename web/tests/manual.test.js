// The manual that is built into the page.

import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { test } from "node:test";
import { fileURLToPath, pathToFileURL } from "node:url";

const FOLDER = "web/dist";

test("each link and picture within the page and its manual leads somewhere", () => {
  const pages = readdirSync(FOLDER, { recursive: true }).filter((name) => name.endsWith(".html"));
  assert.ok(pages.includes("manual/docs/guides/codes.html"));
  for (const name of pages) {
    const page = pathToFileURL(`${FOLDER}/${name}`);
    for (const [, link] of readFileSync(page, "utf8").matchAll(/ (?:href|src)="([^":]*)"/g)) {
      const target = new URL(link, page);
      const file = fileURLToPath(target);
      assert.ok(existsSync(file), `${name} links to ${link}`);
      const anchor = `id="${decodeURIComponent(target.hash.slice(1))}"`;
      assert.ok(!target.hash || readFileSync(file, "utf8").includes(anchor), `${name} links to ${link}`);
    }
  }
});
