// Starts a prover, and sets waves of 200 honest, malformed, slow and vanishing clients on it.
// It reads the prover's memory from /proc. Usage: POLYCERT=target/release/polycert node scripts/load.js

import assert from "node:assert/strict";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";

import { BusyError, random, run } from "polycert";
import WebSocket from "ws";

import { startProver } from "../wasm/tests/prover.js";

const WAVES = 8;
const server = await startProver("--idle-timeout", "3");
const prover = server.url;
const fromProc = (path) => readFileSync(`/proc/${path}`, "utf8");

/** In MiB, over the server and its workers. Pages that they share are counted once. */
function memory() {
  const threads = readdirSync(`/proc/${server.pid}/task`);
  const workers = threads.flatMap((id) => fromProc(`${server.pid}/task/${id}/children`).match(/\d+/g) ?? []);
  const kibibytes = (id) => Number(fromProc(`${id}/smaps_rollup`).match(/^Pss:\s*(\d+)/m)[1]);
  return Math.round([server.pid, ...workers].reduce((sum, id) => sum + kibibytes(id), 0) / 1024);
}

let [latest, peak] = [0, 0];
setInterval(() => {
  try {
    latest = memory();
    peak = Math.max(peak, latest);
  } catch {
    // A thread or a worker ended while it was being read.
  }
}, 50).unref();
const metrics = async () => (await fetch(`${server.page}/metrics`)).text();

async function determinant(size, degree) {
  return {
    task: "determinant",
    field: "2^60-93",
    A: await random({ field: "2^60-93", rows: size, cols: size, degree }),
  };
}

async function raw(act) {
  const socket = new WebSocket(prover).on("error", () => {});
  await once(socket, "open");
  await act(socket);
  await Promise.race([once(socket, "close"), sleep(3500)]);
  socket.terminate();
}

try {
  const [small, large, huge] = [
    await determinant(6, 6),
    await determinant(48, 16),
    await determinant(8, 4000),
  ];
  const truths = new Map();
  for (const problem of [small, large]) truths.set(problem, (await run(problem, { prover })).result);

  const honest = async (problem, claim) => {
    const report = await run({ ...problem, claim }, { prover }).catch((error) =>
      error instanceof BusyError ? undefined : Promise.reject(error),
    );
    if (!report) return "busy";
    assert.deepEqual(
      [report.verdict, report.result],
      claim ? ["refuted", undefined] : ["accepted", truths.get(problem)],
    );
    return "right";
  };
  const vanish = (problem, stage) => {
    const controller = new AbortController();
    const onEvent = (step) => step.type === stage && controller.abort();
    return run(problem, { prover, signal: controller.signal, onEvent }).catch(() => {});
  };
  const kinds = [
    () => honest(small),
    () => honest(small),
    () => honest(small, "x"),
    () => honest(large),
    () =>
      raw((socket) =>
        socket.send(Buffer.concat([Buffer.of(2), Buffer.alloc(16), Buffer.of(1), randomBytes(64)])),
      ),
    () => raw((socket) => socket.send(randomBytes(400_000))),
    () => raw(() => {}),
    () => raw((socket) => socket.send(Buffer.alloc(2 ** 18 + 1, 1))),
    (index) => vanish(index % 50 === 8 ? huge : large, "progress"),
    () => vanish(small, "challenge"),
  ];

  console.log(
    "| wave | right verdicts | busy | memory afterwards, MiB | peak so far, MiB |\n| --- | --- | --- | --- | --- |",
  );
  for (let wave = 1; wave <= WAVES; wave++) {
    const outcomes = await Promise.all(
      Array.from({ length: 200 }, (_, index) => kinds[index % kinds.length](index)),
    );
    while (!(await metrics()).includes("\npolycert_jobs_running 0")) await sleep(100);
    const count = (name) => outcomes.filter((outcome) => outcome === name).length;
    console.log(`| ${wave} | ${count("right")} | ${count("busy")} | ${latest} | ${peak} |`);
  }
  assert.match(await metrics(), /ending="panicked"} 0/);

  const slow = {
    task: "determinant",
    field: "2^60-93",
    A: await random({ field: "2^60-93", rows: 256, cols: 256, degree: 40 }),
  };
  const controller = new AbortController();
  const onEvent = (step) => step.text === "computing" && setTimeout(() => controller.abort(), 300);
  await run(slow, { prover, signal: controller.signal, onEvent }).catch(() => {});
  const left = performance.now();
  while (!(await metrics()).includes("\npolycert_jobs_running 0")) await sleep(2);
  console.log(`\nA large job stopped ${Math.round(performance.now() - left)} ms after its client left.`);
} finally {
  server.stop();
}
