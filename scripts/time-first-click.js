// Prints the verifier's milliseconds for the first click, in each of five fresh pages.

import { startProver } from "../wasm/tests/prover.js";
import { startBrowser } from "../web/tests/browser.js";

const READING_MS = 500;

const [browser, prover] = [await startBrowser(), await startProver("--web", "web/dist")];
try {
  for (let visit = 0; visit < 5; visit++) {
    const page = await browser.newPage();
    await page.goto(prover.page);
    await page.waitForSelector("body[data-ready]");
    await page.waitForTimeout(READING_MS);
    await page.click("#run");
    await page.waitForSelector("#outcome[data-state=accepted]");
    console.log((await page.innerText("#costs")).match(/Verifier[^]*?([\d.]+) ms/)[1]);
    await page.close();
  }
} finally {
  prover.stop();
  await browser.close();
}
