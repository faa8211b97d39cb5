// A browser and a prover for one file's tests, and the steps that a visitor takes.

import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { after, before, test } from "node:test";

import { startProver } from "../../wasm/tests/prover.js";
import { startBrowser } from "./browser.js";

let browser;
export let prover;

before(async () => {
  [browser, prover] = await Promise.all([startBrowser(), startProver("--web", "web/dist")]);
});
after(async () => {
  prover.stop();
  await browser.close();
});

/** Runs a test on a fresh page, which must raise no error and contact no other site. */
export function pageTest(name, body, options = {}) {
  test(name, async () => {
    const context = await browser.newContext({
      permissions: ["clipboard-read", "clipboard-write"],
      ...options,
    });
    const [page, faults] = [await context.newPage(), []];
    page.setDefaultTimeout(90_000);
    page.on("pageerror", (error) => faults.push(error.message));
    page.on(
      "console",
      (message) => /Content Security Policy/.test(message.text()) && faults.push(message.text()),
    );
    page.on("request", (request) => request.url().includes(prover.page) || faults.push(request.url()));
    try {
      await page.goto(prover.page);
      await page.waitForSelector("body[data-ready]");
      await body(page);
      assert.deepEqual(faults, []);
    } finally {
      await context.close();
    }
  });
}

export const press = (page, name) => page.getByRole("button", { name, exact: true }).first().click();
export const outcomeText = (page) => page.innerText("#outcome");

export async function settled(page) {
  await page.waitForSelector("#outcome:not([data-state=running], [data-state=idle])");
  return page.getAttribute("#outcome", "data-state");
}

export async function run(page) {
  await page.click("#run");
  return settled(page);
}

export async function copied(page, name = "Copy") {
  await page.evaluate(() => navigator.clipboard.writeText(""));
  await press(page, name);
  for (;;) {
    const text = await page.evaluate(() => navigator.clipboard.readText());
    if (text) return text;
  }
}

export async function downloaded(page, name) {
  const [download] = await Promise.all([page.waitForEvent("download"), press(page, name)]);
  return readFile(await download.path());
}

export async function useProver(page, url) {
  await page.click("#connection");
  await page.fill("#address", url);
}

export async function drop(page, selector, bytes) {
  const dataTransfer = await page.evaluateHandle(
    (bytes) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([new Uint8Array(bytes)], "dropped"));
      return transfer;
    },
    [...bytes],
  );
  await page.dispatchEvent(selector, "drop", { dataTransfer });
}
