// Starts nginx with TLS in front of two provers, which are in turn busy, frozen and killed.
// It needs nginx and openssl. Usage: POLYCERT=target/release/polycert node scripts/failover.js

import assert from "node:assert/strict";
import { execFile, execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

import WebSocket from "ws";

import { BINARY, startProver } from "../wasm/tests/prover.js";

const folder = mkdtempSync(join(tmpdir(), "polycert-"));
const file = (name) => join(folder, name);

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

async function startNginx(provers, port) {
  const request =
    "req -x509 -newkey rsa:2048 -nodes -days 1 -subj /CN=test -addext subjectAltName=IP:127.0.0.1 -addext basicConstraints=CA:false";
  execFileSync(
    "openssl",
    [...request.split(" "), "-keyout", file("key.pem"), "-out", file("fullchain.pem")],
    { stdio: "ignore" },
  );
  const site = readFileSync("deploy/nginx.conf", "utf8")
    .replace(/127\.0\.0\.1:787([89])/g, (_, digit) => new URL(provers[digit - 8].url).host)
    .replace("listen 443", `listen 127.0.0.1:${port}`)
    .replaceAll("/etc/ssl/polycert", folder);
  const scratch = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"]
    .map((kind) => `${kind}_temp_path ${folder};`)
    .join(" ");
  writeFileSync(
    file("nginx.conf"),
    `daemon off; master_process off; pid ${file("pid")}; events {} http { access_log off; ${scratch}\n${site} }`,
  );
  const nginx = spawn("nginx", ["-c", file("nginx.conf"), "-e", file("errors")], { stdio: "inherit" });
  await sleep(500);
  return nginx;
}

const isAtWork = async ({ page }) =>
  !(await (await fetch(`${page}/metrics`)).text()).includes("\npolycert_jobs_running 0");

const SEATS = 6;
const flags = ["--threads", "1", "--connections", String(SEATS)];
const provers = [await startProver(...flags), await startProver(...flags)];

async function connect(url, options) {
  const socket = new WebSocket(url, options);
  await once(socket, "open");
  return socket;
}

/** Takes every connection of a prover, and returns a function that frees them. */
async function crowd({ url }) {
  const sockets = [];
  for (let seat = 0; seat < SEATS; seat++) sockets.push(await connect(url));
  return async () => {
    for (const socket of sockets) socket.terminate();
    await sleep(200);
  };
}

const port = await freePort();
const nginx = await startNginx(provers, port);
try {
  execFileSync(BINARY, [
    ..."random --field 2^60-93 --rows 192 --cols 192 --degree 24 --format binary --output".split(" "),
    file("A"),
  ]);
  const truth = execFileSync(BINARY, ["determinant", file("A")], { encoding: "utf8", stdio: "pipe" });
  const env = { ...process.env, SSL_CERT_FILE: file("fullchain.pem") };
  const client = (input = "A") =>
    new Promise((resolve) => {
      execFile(
        BINARY,
        ["determinant", file(input), "--prover", `wss://127.0.0.1:${port}`],
        { env },
        (error, out, said) => {
          console.log(`status ${error?.code ?? 0}: ${said.trim()}`);
          resolve({ status: error?.code ?? 0, out, said });
        },
      );
    });

  writeFileSync(file("small"), "R.<x> = GF(7)[]\nmatrix(R, [[x]])");
  const twiceSmall = async () => [await client("small"), await client("small")].map(({ status }) => status);

  console.log("One prover is busy, then both are, then neither is.");
  const freeFirst = await crowd(provers[0]);
  assert.deepEqual(await twiceSmall(), [0, 0]);
  await sleep(200);
  const freeSecond = await crowd(provers[1]);
  for (let attempt = 0; attempt < 2; attempt++) assert.match((await client("small")).said, /busy/);
  await Promise.all([freeFirst(), freeSecond()]);
  assert.deepEqual(await twiceSmall(), [0, 0]);

  console.log("One prover is frozen.");
  process.kill(provers[0].pid, "SIGSTOP");
  assert.deepEqual(await twiceSmall(), [0, 0]);
  process.kill(provers[0].pid, "SIGCONT");

  console.log("A page at the proxy's address connects.");
  const ca = readFileSync(file("fullchain.pem"));
  (await connect(`wss://127.0.0.1:${port}`, { ca, origin: `https://127.0.0.1:${port}` })).terminate();

  console.log("One prover is killed at work.");
  const clients = [client(), client(), client(), client()];
  while (!(await Promise.all(provers.map(isAtWork))).every(Boolean)) await sleep(10);
  await sleep(200);
  provers[0].stop();
  const outcomes = await Promise.all(clients);
  const stranded = outcomes.filter(({ status }) => status !== 0);
  assert.ok(stranded.length > 0 && stranded.length < outcomes.length);
  assert.ok(
    stranded.every(
      ({ status, out, said }) => status === 3 && out === "" && said.includes("lost the connection"),
    ),
  );
  const answered = [
    ...outcomes.filter(({ status }) => status === 0),
    ...(await Promise.all(stranded.map(() => client()))),
  ];
  assert.ok(answered.every(({ status, out }) => status === 0 && out === truth));

  const script = `import { run } from "polycert"; console.log((await run({ task: "rank", field: 7, A: [["x"]] }, { prover: "wss://127.0.0.1:${port}" })).verdict)`;
  const fromNode = execFileSync("node", ["--input-type=module", "--eval", script], {
    env: { ...env, NODE_EXTRA_CA_CERTS: env.SSL_CERT_FILE },
  });
  assert.equal(fromNode.toString(), "accepted\n");
  console.log(
    `${stranded.length} clients lost their prover, every retry succeeded, and no verdict was wrong.`,
  );
} finally {
  nginx.kill();
  for (const prover of provers) prover.stop();
  rmSync(folder, { recursive: true });
}
