// The first example in Firefox. `make test-firefox` runs this.

import assert from "node:assert/strict";
import { test } from "node:test";

import puppeteer from "puppeteer-core";

import { startProver } from "../../wasm/tests/prover.js";
import { onPath } from "./browser.js";

test("Firefox accepts the first example, and catches a cheat", async (context) => {
  const prover = await startProver("--web", "web/dist");
  context.after(prover.stop);
  // Playwright needs a Firefox of its own, and Puppeteer drives an ordinary one.
  const executablePath = process.env.FIREFOX ?? onPath("firefox", "firefox-esr");
  const browser = await puppeteer.launch({ browser: "firefox", executablePath });
  context.after(() => browser.close());
  const page = await browser.newPage();
  await page.goto(prover.page);
  await page.waitForSelector("body[data-ready]");

  await page.click("#run");
  await page.waitForSelector("#outcome[data-state=accepted]");
  const determinant = await page.$eval("#result .terms", (terms) => terms.textContent);
  assert.equal(determinant.replaceAll(" ", ""), "x6+6x5+2x4+5x3+5x2+x+2");

  await page.click("#dishonest");
  await page.click("#run");
  await page.waitForSelector("#outcome[data-state=unproven] .cheat");
});
