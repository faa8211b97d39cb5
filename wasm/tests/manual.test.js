// The manual's commands give what it says, and its scripts compile.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, dirname, join, resolve } from "node:path";
import { after, before, test } from "node:test";

import { BINARY, startProver } from "./prover.js";

let honest, dishonest;

before(async () => {
  [honest, dishonest] = await Promise.all([startProver(), startProver("--dishonest")]);
});
after(() => {
  honest.stop();
  dishonest.stop();
});

function blocks(file, language) {
  const fenced = readFileSync(file, "utf8").matchAll(/^```(\w+)\n([^]*?)^```/gm);
  return [...fenced].filter((block) => block[1] === language).map((block) => block[2]);
}

/** An ellipsis stands for any part of a line. */
function asPattern(output) {
  const escaped = output.replace(/[.*+?^${}()|[\]\\]/g, "\\$&");
  return new RegExp(`^${escaped.replaceAll("…", ".*")}$`);
}

function outputOf(command, folder) {
  const local = command
    .replace("ws://127.0.0.1:7878", honest.url)
    .replace("ws://127.0.0.1:7879", dishonest.url);
  const PATH = [dirname(resolve(BINARY)), process.env.PATH].join(delimiter);
  return spawnSync("sh", ["-c", `${local} 2>&1`], { cwd: folder, env: { PATH }, encoding: "utf8" }).stdout;
}

const guides = readdirSync("docs/guides").map((name) => join("docs/guides", name));
for (const file of ["README.md", ...guides]) {
  test(`the commands in ${file} print what it shows`, (context) => {
    const folder = mkdtempSync(join(tmpdir(), "polycert-"));
    context.after(() => rmSync(folder, { recursive: true }));
    const exchanges = blocks(file, "console").flatMap((block) => block.split(/^\$ /m).slice(1));
    assert.ok(exchanges.length > 0);
    for (const exchange of exchanges) {
      const [command, ...lines] = exchange.split("\n");
      assert.match(outputOf(command, folder), asPattern(lines.join("\n")), command);
    }
  });
}

test("the scripts in docs/javascript.md compile under strict TypeScript, and run", (context) => {
  // Inside the package, its own name resolves.
  const folder = mkdtempSync(join("wasm", "dist", "manual-"));
  context.after(() => rmSync(folder, { recursive: true }));
  const scripts = blocks("docs/javascript.md", "ts");
  assert.ok(scripts.length > 0);
  const files = scripts.map((_, index) => join(folder, `${index}.mts`));
  scripts.forEach((script, index) =>
    writeFileSync(files[index], script.replaceAll("ws://127.0.0.1:7878", honest.url)),
  );
  const flags = "--strict --skipLibCheck --target es2022 --module nodenext --types node".split(" ");
  const compiled = spawnSync("node_modules/.bin/tsc", [...flags, "--rootDir", ".", ...files], {
    encoding: "utf8",
  });
  assert.equal(compiled.status, 0, compiled.stdout);
  scripts.forEach((script, index) => {
    const printed = [...script.matchAll(/console\.log\(.*\/\/ (.*)/g)].map((comment) => `${comment[1]}\n`);
    const run = spawnSync(process.execPath, [files[index].replace(/mts$/, "mjs")], { encoding: "utf8" });
    assert.equal(run.stdout, printed.join(""), run.stderr);
  });
});
