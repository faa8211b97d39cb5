// Real Chromium against the real binary.

import assert from "node:assert/strict";

import axe from "axe-core";

import { startProver } from "../../wasm/tests/prover.js";
import {
  copied,
  downloaded,
  drop,
  outcomeText,
  pageTest,
  press,
  prover,
  run,
  settled,
  useProver,
} from "./harness.js";

async function startLongJob(page) {
  await press(page, "A large job");
  await page.click("#run");
  await page.getByText("The prover says: computing").waitFor();
}

pageTest("a true determinant is accepted, and a wrong one is not", async (page) => {
  await page.fill("#first", "[[x^2 + 1, x], [3, x + 6]]");
  await page.click("#claim-section summary");
  await page.fill("#claim", "x^3 + 6*x^2 + 5*x + 6");
  assert.equal(await run(page), "accepted");
  await page.fill("#claim", "x^3 + 6*x^2 + 5*x + 5");
  assert.equal(await page.getAttribute("#outcome", "data-state"), "idle");
  assert.equal(await run(page), "refuted");
  assert.ok(await page.isHidden("#result"));
});

pageTest("notes stand under the preview, and the entries and the dialect can be chosen", async (page) => {
  await page.fill("#field", "2");
  await page.fill("#first", "3 -1\n0 2");
  await page.locator(".editor .notes", { hasText: "“Entries: shifts”" }).waitFor();
  await page.click("#reading summary");
  await page.selectOption("#entries", "shifts");
  await page.waitForSelector(".editor .notes", { state: "detached" });
  assert.equal(await run(page), "accepted");
  assert.equal(await copied(page), "x^5\n");

  await page.selectOption("#task", "rank");
  await page.fill("#first", "Matrix(P, 1, [0, 1])");
  await page.getByText("two readings").waitFor();
  await page.selectOption("#from", "magma");
  assert.equal(await run(page), "accepted");
});

pageTest("every example reaches the verdict that its story tells", async (page) => {
  const verdicts = {};
  for (const title of await page.locator("#examples button").allInnerTexts()) {
    await press(page, title);
    verdicts[title] = await run(page);
    if (title === "A large job")
      assert.match(await page.innerText("#costs"), /the proof is 0\.\d+% of the statement/);
    if (title.startsWith("Quasi")) assert.match(await page.innerText("#result"), /one of dimension 64/);
    if (title.startsWith("Reed")) assert.match(await copied(page), /x\^2 \+ 9\*x \+ 9\]/);
    if (title.startsWith("Transfer"))
      assert.match(await page.innerText("#result"), /Poles: .*\(s \+ 1\)\s+Zeros: .* s - 1/);
    if (title.startsWith("A far")) assert.equal(await copied(page), "[209783453]\n");
    if (title.startsWith("Projective"))
      assert.match(
        await page.innerText("#result"),
        /Z\^5 × Z\/2\s+Invariant factors: 1 \(9 times\), 2[^]*Generators/,
      );
    if (title.startsWith("Chessboard")) {
      assert.match(await page.innerText("#result"), /× Z\/3\s/);
      assert.match(await copied(page), /^\[1 \(\d+ times\), 3\]/);
      await page.getByRole("img", { name: "The pattern of the nonzero entries" }).waitFor();
    }
    if (title.startsWith("Alexander")) {
      assert.equal(await copied(page), "(t^4 - t^3 + t^2 - t + 1)/(t^2)\n");
      assert.match(await page.innerText("main"), /prime of \d+ bits/);
    }
  }
  const others = Object.entries(verdicts).filter(([, verdict]) => verdict !== "accepted");
  assert.deepEqual([Object.keys(verdicts).length, others], [14, [["Catastrophic encoder", "refuted"]]]);

  await press(page, "Catastrophic encoder");
  await page.fill("#first", "[[1 + D + D^2, 1 + D^2 + D^3]]");
  assert.equal(await run(page), "accepted");
});

pageTest("a sparse problem is altered, certified and read back", async (page) => {
  await press(page, "Chessboard complex");
  assert.equal(await run(page), "accepted");
  const certificate = await downloaded(page, "Download a certificate");
  await press(page, "Alter one coefficient and retry");
  await page.waitForSelector("#outcome[data-state=refuted]");
  await drop(page, "body", certificate);
  await page.waitForSelector("#outcome[data-state=accepted]");
  assert.match(await page.inputValue("#first"), /^\{"rows":600,"cols":600,"entries"/);
});

pageTest("huge sides and thousands of blocks leave the page small", async (page) => {
  await page.selectOption("#task", "product");
  await page.fill("#first", "100000 100000 M\n1 2 3\n0 0 0");
  await page.fill("#second", "100000 100000 M\n2 99999 4\n0 0 0");
  assert.equal(await run(page), "accepted");
  assert.match(await page.innerText("#result"), /100000 × 100000, sparse, with 1 entry/);

  const size = 4000;
  const entries = Array.from({ length: size }, (_, i) => [i, i ^ 1, 1 + (i % 5)]);
  await page.selectOption("#task", "charpoly");
  await drop(page, "#first", Buffer.from(JSON.stringify({ rows: size, cols: size, entries })));
  await page.getByText("sparse, with 4000 entries").waitFor();
  assert.equal(await run(page), "accepted");
  assert.ok((await page.locator("#steps li").count()) <= 1501);
});

pageTest("every task runs from the form", async (page) => {
  const [row, constant] = ["[[x, x + 1]]", "[[1, 2], [0, 1]]"];
  const firsts = { coprime: row, completable: row, completion: row };
  for (const task of ["charpoly", "minpoly", "frobenius"]) firsts[task] = constant;
  const seconds = { solve: "[[1], [x]]", member: "[[x, x^2 + 1]]" };
  const tasks = await page.locator("#task option").allInnerTexts();
  assert.equal(tasks.length, 30);
  for (const task of tasks) {
    await press(page, "A determinant");
    await page.selectOption("#task", task);
    await page.fill("#first", firsts[task] ?? "[[1, x], [x, x^2 + 1]]");
    if (await page.isVisible("#second")) await page.fill("#second", seconds[task] ?? "[[1, 0], [0, 1]]");
    if (await page.isVisible("#order")) await page.fill("#order", "3");
    if (await page.isVisible("#transform")) await page.selectOption("#transform", "true");
    if (task.startsWith("rank-")) await page.fill("#claim", "2");
    assert.equal(
      await run(page),
      task === "singular" ? "refuted" : "accepted",
      `${task}: ${await outcomeText(page)}`,
    );
  }
});

pageTest("an altered coefficient is refuted, and a cheat is caught at a named check", async (page) => {
  for (const example of ["A determinant", "Hermite form"]) {
    await press(page, example);
    await run(page);
    await press(page, "Alter one coefficient and retry");
    await page.waitForSelector("#outcome[data-state=refuted]");
  }
  await press(page, "A determinant");
  await page.check("#dishonest");
  assert.equal(await run(page), "unproven");
  assert.match(await page.innerText("#steps .failed"), /wₙ·f\(z\) = h\(z\)/);
  assert.ok(await page.isHidden("#result"));
});

pageTest("a certificate is checked without a prover, unless it was altered", async (page) => {
  await press(page, "Reed–Solomon key equation");
  await run(page);
  const [result, certificate] = [
    await downloaded(page, "Download"),
    await downloaded(page, "Download a certificate"),
  ];
  await press(page, "A determinant");
  await useProver(page, "not an address");
  await drop(page, "footer", certificate);
  assert.equal(await settled(page), "accepted");
  assert.deepEqual(
    [await page.inputValue("#task"), await downloaded(page, "Download")],
    ["approximant", result],
  );
  certificate[certificate.length - 1] ^= 1;
  await page.setInputFiles("#certificate-file", {
    name: "altered.pcert",
    mimeType: "text/plain",
    buffer: certificate,
  });
  await page.waitForSelector("#outcome[data-state=unproven]");
});

pageTest("a syntax error points to its place, and markup stays text", async (page) => {
  await page.fill("#first", "[[x, 1],\n [2, x +* <img src=x>]]");
  await press(page, "Show the place");
  assert.match(await page.innerText("#first-note"), /line 2, column \d+, at `.*<img src=x>/);
  assert.ok((await page.$eval("#first", (box) => box.selectionStart)) > 14);
  assert.equal(await run(page), "error");
  assert.equal(await page.locator("img").count(), 0);
});

pageTest("a dropped file is read in its encoding, and a link restores the problem", async (page) => {
  await drop(page, "#first", Buffer.from("\ufeff{{t, 1}, {2, t}}", "utf16le"));
  await page.getByText("2 × 2, degree 1").waitFor();
  const link = await copied(page, "Copy a link to this problem");
  await page.goto("about:blank");
  await page.goto(link);
  await page.waitForSelector("body[data-ready]");
  await run(page);
  await page.selectOption("#result select", "json");
  assert.equal(await copied(page), '"t^2 + 5"\n');
});

pageTest("a large job can be cancelled", async (page) => {
  await startLongJob(page);
  await page.click("#cancel");
  assert.match(await outcomeText(page), /Cancelled/);
  assert.equal(await page.inputValue("#first"), "", "the large text stays out of the text box");
  await press(page, "A determinant");
  assert.equal(await run(page), "accepted");
});

pageTest("a prover that dies mid-run leaves the input, and the command to start one", async (page) => {
  const doomed = await startProver("--allow-origin", prover.page, "--threads", "1");
  try {
    await useProver(page, doomed.url);
    await startLongJob(page);
  } finally {
    doomed.stop();
  }
  assert.equal(await settled(page), "error");
  assert.match(await outcomeText(page), /went away[^]*polycert serve --listen .* --allow-origin/);
  await page.getByText("256 × 256, degree 16").waitFor();
  await press(page, "A determinant");
  await run(page);
  assert.match(await outcomeText(page), /No prover answers/);
});

pageTest("a foreign site is refused, and a token works from a browser", async (page) => {
  const [closed, guarded] = await Promise.all([
    startProver(),
    startProver("--allow-origin", "*", "--token", "sésame"),
  ]);
  try {
    for (const [{ url }, token, state] of [
      [closed, "", "error"],
      [guarded, "wrong", "error"],
      [guarded, "sésame", "accepted"],
    ]) {
      await useProver(page, url);
      await page.fill("#token", token);
      assert.equal(await run(page), state);
    }
  } finally {
    closed.stop();
    guarded.stop();
  }
});

for (const [colorScheme, width] of [
  ["light", 1280],
  ["dark", 360],
]) {
  const audit = async (page) => {
    await page.evaluate(axe.source);
    const { violations } = await page.evaluate(() => window.axe.run());
    assert.deepEqual(
      violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`),
      [],
    );
    assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));
  };
  pageTest(
    `the page is accessible, and works by keyboard (${colorScheme}, ${width} px)`,
    async (page) => {
      await audit(page);
      while (!(await page.evaluate(() => document.activeElement.id === "run")))
        await page.keyboard.press("Tab");
      await page.keyboard.press("Enter");
      assert.equal(await settled(page), "accepted");
      await audit(page);
      await press(page, "Hermite form");
      await page.check("#dishonest");
      assert.equal(await run(page), "unproven");
      await audit(page);
    },
    { colorScheme, viewport: { width, height: 800 } },
  );
}

pageTest("a problem too large for WebAssembly is an error, and the next one runs", async (page) => {
  const link = (A) => `${prover.page}/#${new URLSearchParams({ task: "rank", field: "2^64-59", A })}`;
  await page.goto(link(`[[${Array(30).fill("x^4194304").join()}]]`));
  assert.equal(await run(page), "error");
  assert.match(await outcomeText(page), /memory/);
  await page.goto(link("[[x]]"));
  assert.equal(await run(page), "accepted");
});
