// What a first visit needs, on a laptop and on a phone.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";

import { startBrowser } from "./browser.js";
import { downloaded, drop, outcomeText, pageTest, press, prover, run, settled } from "./harness.js";

function isInSight(page, selector) {
  return page.$$eval(selector, (nodes) =>
    nodes.every((node) => {
      const { top, bottom, left, right } = node.getBoundingClientRect();
      return top >= 0 && left >= 0 && bottom <= innerHeight && right <= innerWidth;
    }),
  );
}

async function reload(page) {
  await page.reload();
  await page.waitForSelector("body[data-ready]");
}

for (const viewport of [
  { width: 1366, height: 768 },
  { width: 390, height: 844 },
]) {
  const visit = (name, body) => pageTest(`${name} (${viewport.width} px)`, body, { viewport });

  visit("the examples, the button and then the answer are in sight", async (page) => {
    assert.ok(await isInSight(page, "#examples button, #run"));
    await page.keyboard.press("Control+Enter");
    assert.equal(await settled(page), "accepted");
    assert.ok(await isInSight(page, "#outcome-title, #result figure"));
    const [result, costs] = [
      await page.locator("#result").boundingBox(),
      await page.locator("#costs").boundingBox(),
    ];
    assert.ok(result.y < costs.y);
  });

  visit("a code for the entries that is left from an example is named", async (page) => {
    await press(page, "Quasi-cyclic code");
    await page.fill("#first", "1 2\n3 4");
    await page.getByText("each k is read as x^k").waitFor();
    await run(page);
    assert.match(await outcomeText(page), /with entries as shifts/);
  });

  visit("an inverse that needs fractions names their control", async (page) => {
    await page.selectOption("#task", "inverse");
    assert.equal(await run(page), "refuted");
    assert.match(await outcomeText(page), /“Always allow fractions” gives its inverse/);
    await page.getByLabel("Always allow fractions").selectOption("yes");
    assert.equal(await run(page), "accepted");
  });

  visit("a short row of integers is shown with its signs", async (page) => {
    await press(page, "Projective plane");
    await run(page);
    assert.match(await page.getByLabel("The generators, typeset").textContent(), /−1/);
  });

  visit("the verdict says which numbers it is about", async (page) => {
    await page.fill("#first", "1 2 3\n4 5 6\n7 8 10");
    for (const [ring, words, determinant] of [
      ["prime", "modulo 7", /4/],
      ["ZZ", "over the integers", /[−-]\s*3/],
      ["QQ", "over the rationals", /[−-]\s*3/],
    ]) {
      await page.selectOption("#ring", ring);
      await run(page);
      assert.ok((await page.innerText("#outcome-text")).endsWith(`is right ${words}.`));
      assert.match(await page.textContent("#result math"), determinant);
    }
    await page.selectOption("#ring", "power");
    await page.fill("#field", "11^2");
    await run(page);
    assert.match(await page.innerText("#outcome-text"), /over GF\(11\^2\)/);
    await page.selectOption("#ring", "text");
    assert.equal(await run(page), "error");
    assert.match(await outcomeText(page), /choose it under “Numbers”/);
  });

  visit("a cheat's answer stands beside the check that caught it", async (page) => {
    await page.check("#dishonest");
    assert.equal(await run(page), "unproven");
    assert.equal(await page.locator(".cheat figure").count(), 1);
    assert.match(await page.innerText(".cheat"), /with 1 added[^]*wₙ·f\(z\) = h\(z\)/);
    await page.selectOption("#task", "nonsingular");
    assert.equal(await run(page), "accepted");
    assert.match(await outcomeText(page), /nothing to lie about/);
  });

  visit("typed work survives a reload and an example", async (page) => {
    await page.fill("#first", "[[x, 2], [3, 4]]");
    await reload(page);
    assert.equal(await page.inputValue("#first"), "[[x, 2], [3, 4]]");
    await press(page, "Catastrophic encoder");
    await page.fill("#first", "[[D, 1]]");
    await press(page, "Your problem 1: determinant");
    assert.deepEqual(
      [await page.inputValue("#first"), await page.inputValue("#field")],
      ["[[x, 2], [3, 4]]", "7"],
    );
  });
}

pageTest("an edit of a link's problem survives a reload", async (page) => {
  await page.goto(`${prover.page}/#task=rank&field=5&A=[[1]]`);
  await page.fill("#first", "[[2]]");
  await reload(page);
  assert.deepEqual([await page.inputValue("#task"), await page.inputValue("#first")], ["rank", "[[2]]"]);
});

pageTest("a task that takes no modulus does not drop it", async (page) => {
  await press(page, "Quasi-cyclic code");
  await page.selectOption("#task", "rank");
  assert.equal(await run(page), "error");
  assert.match(await outcomeText(page), /cannot work modulo x\^31 - 1/);
  await page.fill("#quotient", "");
  assert.equal(await run(page), "accepted");
});

pageTest("results say what they are", async (page) => {
  await page.selectOption("#task", "kernel");
  await run(page);
  assert.match(await page.innerText("#result"), /kernel is trivial/);
  await page.selectOption("#task", "inverse");
  assert.equal(await run(page), "refuted");
  assert.match(await page.innerText("#outcome-text"), /no such result exists/);
  await page.selectOption("#task", "solve");
  await page.fill("#second", "[[1], [0], [0]]");
  await run(page);
  assert.match(await page.innerText("#result"), /3 × 1[^]*Denominator/);
});

pageTest("a damaged certificate is called so, and leaves no problem behind", async (page) => {
  await run(page);
  const certificate = await downloaded(page, "Download a certificate");
  await drop(page, "footer", certificate.subarray(0, 60));
  await page.getByText("This certificate is damaged").waitFor();
  assert.equal(await page.inputValue("#first"), "");
});

pageTest("every protocol and check is explained, and the manual is there", async (page) => {
  const explanations = readFileSync("web/src/explanations.ts", "utf8");
  const names = readFileSync("core/verifier/src/protocol/check.rs", "utf8").matchAll(/=> "(.*)",$/gm);
  const isExplained = (name) =>
    explanations.includes(`  ${name}: [`) || explanations.includes(`  "${name}":`);
  assert.deepEqual(
    [...names].map((match) => match[1]).filter((name) => !isExplained(name)),
    [],
  );

  await run(page);
  assert.match(await page.innerText("#steps"), /two numbers t and s[^]*The scrambling can be undone/);
  await page.getByRole("link", { name: "a first proof" }).click();
  await page.getByRole("link", { name: "knots" }).click();
  assert.match(await page.innerText("h1"), /Alexander/);
});

test("opened as a file, the page says how to serve it", async (context) => {
  const browser = await startBrowser();
  context.after(() => browser.close());
  const page = await browser.newPage();
  await page.goto(pathToFileURL(resolve("web/dist/index.html")).href);
  await page.getByText("polycert serve --web").waitFor();
  assert.ok(await page.isHidden("#run"));
});
