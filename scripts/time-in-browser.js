// Times the verifier in Chromium, loaded by a plain script tag. Usage: node time-in-browser.js PROBLEM...
// Prints the best `verify_ms` of seven runs for each problem file, one to a line.

import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

import { startProver } from "../wasm/tests/prover.js";
import { startBrowser } from "../web/tests/browser.js";

const site = mkdtempSync(join(tmpdir(), "polycert-"));
cpSync("wasm/dist", site, { recursive: true });
writeFileSync(
  join(site, "index.html"),
  '<script type="module">window.polycert = import("./index.js")</script>',
);
const [browser, prover] = [await startBrowser(), await startProver("--web", site)];
try {
  const page = await browser.newPage();
  await page.goto(prover.page);
  for (const file of process.argv.slice(2)) {
    writeFileSync(join(site, "problem.json"), readFileSync(file));
    const best = await page.evaluate(async (prover) => {
      const problem = await (await fetch("problem.json", { cache: "no-store" })).text();
      const times = [];
      while (times.length < 7) {
        const report = await (await window.polycert).run(problem, { prover });
        if (report.verdict !== "accepted") throw new Error(report.reason);
        times.push(report.verify_ms);
      }
      return Math.min(...times);
    }, prover.url);
    console.log(best);
  }
} finally {
  prover.stop();
  await browser.close();
  rmSync(site, { recursive: true });
}
