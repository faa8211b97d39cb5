// Starts nginx with TLS in front of two provers, and kills one while both are at work.
// It needs nginx and openssl. Usage: POLYCERT=target/release/polycert node scripts/failover.js

import assert from "node:assert/strict";
import { execFile, execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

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

const provers = [await startProver("--threads", "1"), await startProver("--threads", "1")];
const port = await freePort();
const nginx = await startNginx(provers, port);
try {
  execFileSync(BINARY, [
    ..."random --field 2^60-93 --rows 192 --cols 192 --degree 24 --format binary --output".split(" "),
    file("A"),
  ]);
  const truth = execFileSync(BINARY, ["determinant", file("A")], { encoding: "utf8", stdio: "pipe" });
  const env = { ...process.env, SSL_CERT_FILE: file("fullchain.pem") };
  const client = () =>
    new Promise((resolve) => {
      execFile(
        BINARY,
        ["determinant", file("A"), "--prover", `wss://127.0.0.1:${port}`],
        { env },
        (error, out, said) => {
          console.log(`status ${error?.code ?? 0}: ${said.trim()}`);
          resolve({ status: error?.code ?? 0, out, said });
        },
      );
    });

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
    ...(await Promise.all(stranded.map(client))),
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
