// The package's WebSocket: slow links, bad addresses and private certificates.

import assert from "node:assert/strict";
import { execFile, execFileSync } from "node:child_process";
import dns from "node:dns";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { connect, createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, before, test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { createServer as createSecureServer } from "node:tls";
import { promisify } from "node:util";

import * as polycert from "polycert";

import { BINARY, startProver } from "./prover.js";

const small = { task: "rank", field: 7, A: [["x"]] };
let server;

before(async () => (server = await startProver("--idle-timeout", "2")));
after(() => server.stop());

/** Puts `relay` in front of the prover, and gives its port. */
async function relayed(context, relay, event, carry, host = "127.0.0.1") {
  relay.on(event, (near) => {
    const far = connect(new URL(server.url).port, "127.0.0.1");
    for (const socket of [near, far]) socket.on("error", () => undefined);
    carry(near, far);
    carry(far, near);
  });
  await once(relay.listen(0, host), "listening");
  context.after(() => relay.close());
  return relay.address().port;
}

/** Takes all that it is given at once, and lets it out at 50 kB/s. */
function trickle(from, to) {
  let queue = Promise.resolve();
  from.on("data", (bytes) => {
    for (let start = 0; start < bytes.length; start += 1000) {
      queue = queue.then(
        () => to.writable && to.write(bytes.subarray(start, start + 1000), () => undefined) && sleep(20),
      );
    }
  });
  from.on("close", () => queue.then(() => to.destroy()));
}

for (const [direction, problem] of Object.entries({
  upload: { task: "rank", field: "2^61-1", A: [["x^40000"]] },
  download: { task: "approximant", field: "2^61-1", A: [["1"]], order: 40000 },
})) {
  test(`a slow ${direction} does not time out`, async (context) => {
    const port = await relayed(context, createServer(), "connection", trickle);
    const report = await polycert.run(problem, { prover: `ws://127.0.0.1:${port}`, silenceMs: 4000 });
    assert.equal(report.verdict, "accepted");
  });
}

test("a bad port is refused, and a host with two addresses gives both failures", async (context) => {
  await assert.rejects(polycert.run(small, { prover: "ws://127.0.0.1:78780" }), polycert.InputError);
  const closed = createServer();
  await once(closed.listen(0, "127.0.0.1"), "listening");
  const { port } = closed.address();
  await once(closed.close(), "close");
  const addresses = ["127.0.0.1", "127.0.0.2"].map((address) => ({ address, family: 4 }));
  context.mock.method(dns, "lookup", (_, options, answer) => answer(null, addresses));
  await assert.rejects(
    polycert.run(small, { prover: `ws://twice.test:${port}` }),
    /127\.0\.0\.1.*, .*127\.0\.0\.2/,
  );
  assert.equal(await polycert.isReachable(`ws://127.0.0.1:${port}`), false);
  context.mock.restoreAll();
  assert.equal(await polycert.isReachable(server.url), true);
});

test("the manual's private certificate is trusted by the command and by Node", async (context) => {
  const folder = mkdtempSync(join(tmpdir(), "polycert-"));
  context.after(() => rmSync(folder, { recursive: true }));
  const [recipe] = readFileSync("docs/operating.md", "utf8").match(/^openssl req(.*\\\n)*.*/m);
  execFileSync("sh", ["-c", recipe], { cwd: folder, stdio: "ignore" });
  const [key, cert] = ["key.pem", "fullchain.pem"].map((name) => join(folder, name));
  const identity = { key: readFileSync(key), cert: readFileSync(cert) };
  const pipe = (from, to) => from.pipe(to);
  for (const [host, name] of [
    ["127.0.0.1", "127.0.0.1"],
    ["::1", "[::1]"],
  ]) {
    const port = await relayed(context, createSecureServer(identity), "secureConnection", pipe, host).catch(
      (error) => {
        if (host !== "::1") throw error;
        context.diagnostic("this machine has no IPv6 loopback");
      },
    );
    if (port === undefined) continue;
    const prover = `wss://${name}:${port}`;
    const run = (program, flags, variables) =>
      promisify(execFile)(program, flags, { env: { ...process.env, ...variables } });
    const command = ["run", "examples/hermite.json", "--prover", prover];
    assert.match((await run(BINARY, command, { SSL_CERT_FILE: cert })).stderr, /accepted/);
    await assert.rejects(run(BINARY, command, {}), { code: 3 });
    const script = `import { run } from "polycert"; console.log((await run(${JSON.stringify(small)}, { prover: "${prover}" })).verdict)`;
    const fromNode = await run("node", ["--input-type=module", "--eval", script], {
      NODE_EXTRA_CA_CERTS: cert,
    });
    assert.equal(fromNode.stdout, "accepted\n");
  }
});

test("the entry point for development servers needs no file beside its scripts", () => {
  const script = `const { inspect } = await import("./wasm/dist/development.js"); console.log((await inspect("x 1\\n2 x", { field: 7 })).rows)`;
  assert.equal(execFileSync("node", ["--input-type=module", "--eval", script], { encoding: "utf8" }), "2\n");
});
