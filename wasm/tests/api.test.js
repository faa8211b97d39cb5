// The npm package in Node, against the real binary.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { after, before, test } from "node:test";
import { gzipSync } from "node:zlib";

import * as polycert from "polycert";

import { withModule } from "../dist/module.js";
import { BINARY, startProver } from "./prover.js";

const problem = {
  task: "determinant",
  field: 7,
  A: [
    ["x^2 + 1", "x"],
    ["3", "x + 6"],
  ],
};
let server, prover;

before(async () => {
  server = await startProver();
  prover = server.url;
});
after(() => server.stop());

test("a result is verified, with each step reported", async () => {
  const steps = [];
  const report = await polycert.run(problem, { prover, onEvent: (step) => steps.push(step) });
  assert.deepEqual([report.verdict, report.result], ["accepted", "x^3 + 6*x^2 + 5*x + 6"]);
  assert.ok(report.security_bits >= 64);
  assert.deepEqual(
    new Set(steps.map((step) => step.type)),
    new Set(["progress", "message", "field", "enter", "check", "challenge", "leave"]),
  );
});

test("the verifier in WebAssembly agrees with the cases that SageMath computed", async () => {
  const lines = readFileSync("native-prover/tests/fixtures/cases.jsonl", "utf8").trim().split("\n");
  for (const { name, problem, holds, result } of lines.map((line) => JSON.parse(line))) {
    const report = await polycert.run(problem, { prover });
    assert.equal(report.verdict, holds ? "accepted" : "refuted", name);
    if (result !== undefined) assert.deepEqual(report.result, result, name);
  }
});

test("a Smith form over ZZ comes with its group, generators and coordinates", async () => {
  const report = await polycert.run(
    {
      task: "smith",
      field: "ZZ",
      A: [
        [2, 4, 0],
        [6n, 6n, 0n],
      ],
      generators: true,
    },
    { prover },
  );
  assert.deepEqual([report.result, report.group], [["2", "6"], "Z x Z/2 x Z/6"]);
  assert.deepEqual([report.generators.length, report.coordinates.length], [2, 3]);
  const source = await polycert.formatResult(report, { field: "ZZ", format: "sage", part: "generators" });
  assert.match(source, /generators = matrix\(ZZ, 2, 3/);
});

test("a sparse matrix stays sparse, within the limit `side`", async () => {
  const A = {
    rows: 100_000,
    cols: 100_000,
    entries: [
      [0, 1, 2],
      [1, 7, 3n],
    ],
  };
  const report = await polycert.run({ task: "product", field: "ZZ", A, B: A }, { prover });
  assert.deepEqual(report.result, { ...A, entries: [[0, 7, "6"]] });
  assert.equal(
    await polycert.formatResult(report, { field: "ZZ", format: "sms" }),
    "100000 100000 M\n1 8 6\n0 0 0\n",
  );
  await assert.rejects(polycert.formatResult(report, { field: "ZZ" }), /too large/);
  const { degrees, positions } = await polycert.inspect(A, { field: 7 });
  assert.deepEqual(
    [[...degrees], [...positions]],
    [
      [0, 0],
      [0, 1, 1, 7],
    ],
  );
  await assert.rejects(polycert.inspect(A, { field: 7, limits: { side: 99_999 } }), { limit: "side" });
});

test("big integers and typed arrays are exact, and unsafe numbers are refused", async () => {
  const field = 2n ** 255n - 19n;
  const A = [
    [[field - 1n], new Int32Array([-1, 2])],
    [0, new BigUint64Array([2n ** 64n - 1n])],
  ];
  const { result } = await polycert.run({ task: "determinant", field, A }, { prover });
  assert.equal(result, (field - 2n ** 64n + 1n).toString());
  await assert.rejects(polycert.run({ ...problem, A: [[2 ** 60]] }, { prover }), /not a safe integer/);
});

test("certificates pass between WebAssembly and the binary, and are tied to their problem", async () => {
  const { certificate } = await polycert.run(problem, { prover, certificate: true });
  assert.equal(
    JSON.parse(execFileSync(BINARY, ["verify", "-", "--json"], { input: certificate })).verdict,
    "accepted",
  );
  const report = await polycert.verifyCertificate(certificate, { problem });
  assert.deepEqual([report.verdict, report.problem.A], ["accepted", problem.A]);
  const moved = await polycert.verifyCertificate(certificate, { problem: { ...problem, field: 11 } });
  assert.deepEqual([moved.verdict, moved.result], ["unproven", undefined]);
  assert.equal((await polycert.verifyCertificate(certificate, { security: 200 })).verdict, "unproven");
  const golden = await polycert.verifyCertificate(readFileSync("core/tests/golden/1/hermite.pcert"));
  assert.equal(golden.verdict, "accepted");
});

test("bad input throws a typed error with its place or its limit", async () => {
  const failure = (promise) => promise.then(assert.fail, (error) => error);
  const syntax = await failure(polycert.inspect("[[x,\n x +* 1]]", { field: 7 }));
  assert.ok(syntax instanceof polycert.InputError && syntax.place.line === 2);
  const limit = await failure(polycert.run(problem, { prover, limits: { degree: 1 } }));
  assert.ok(
    limit instanceof polycert.LimitError &&
      limit.limit === "degree" &&
      limit.message.endsWith("limits.degree"),
  );
  await assert.rejects(polycert.run(problem, { prover: "http://127.0.0.1" }), polycert.InputError);
  await assert.rejects(polycert.run(problem, { prover, securty: 128 }), /unknown option/);
  await assert.rejects(polycert.run(problem), polycert.InputError);
  await assert.rejects(polycert.verifyCertificate(new Uint8Array(3)), polycert.InputError);
});

test("matrices are made, inspected and written as the binary does", async () => {
  const made = await polycert.random({
    field: "2^8",
    rows: 2,
    cols: 3,
    degree: 2,
    seed: 5,
    format: "binary",
  });
  const flags = "random --field 2^8 --rows 2 --cols 3 --degree 2 --seed 5 --format magma".split(" ");
  assert.equal(
    await polycert.convert(made, { format: "magma" }),
    execFileSync(BINARY, flags, { encoding: "utf8" }),
  );
  assert.deepEqual((await polycert.inspect([["t^3", 0]], { field: 7n })).degrees, Int32Array.of(3, -1));
  const report = await polycert.run(problem, { prover });
  assert.match(await polycert.formatResult(report, { field: 7, format: "latex" }), /x\^\{3\} \+ 6 x\^\{2\}/);
});

test("coded entries, dialects and notes work as in the binary", async () => {
  const table = { task: "determinant", field: 2, A: "3 -1\n0 2" };
  assert.match((await polycert.run(table, { prover })).notes[0], /--entries shifts/);
  const coded = await polycert.run({ ...table, entries: "shifts" }, { prover });
  assert.deepEqual([coded.result, coded.notes], ["x^5", undefined]);
  const flat = "Matrix(P, 3, [1, 2, 3, 4, 5, 6])";
  await assert.rejects(polycert.inspect(flat, { field: 7 }), /two readings/);
  assert.equal((await polycert.inspect(flat, { field: 7, from: "magma" })).cols, 3);
  assert.ok((await polycert.dialects()).includes("magma"));
  const report = await polycert.run({ ...problem, task: "hermite", transform: true }, { prover });
  const transform = await polycert.formatResult(report, { field: 7, format: "sage", part: "transform" });
  assert.match(transform, /^transform = /m);
});

test("a signal, a timeout and a failing listener each end the run, and close the transport", async () => {
  let closed = 0;
  const silent = { send() {}, receive: () => new Promise(() => {}), close: () => closed++ };
  const controller = new AbortController();
  const aborted = polycert.run(problem, {
    prover: { ...silent, send: () => controller.abort("enough") },
    signal: controller.signal,
  });
  await assert.rejects(aborted, (reason) => reason === "enough");
  await assert.rejects(polycert.run(problem, { prover: silent, silenceMs: 10 }), polycert.TimeoutError);
  const chatty = { ...silent, receive: async () => Uint8Array.of(3, 65) };
  await assert.rejects(polycert.run(problem, { prover: chatty, timeoutMs: 20 }), polycert.TimeoutError);
  await assert.rejects(
    polycert.run(problem, { prover: { ...silent, receive: async () => Uint8Array.of(5) } }),
    polycert.BusyError,
  );
  await assert.rejects(
    polycert.run(problem, { prover: { ...silent, receive: assert.fail } }),
    polycert.ConnectionError,
  );
  assert.equal(closed, 5);
  await assert.rejects(polycert.run(problem, { prover, onEvent: () => JSON.parse("{") }), SyntaxError);
});

test("a thousand hostile runs leave the module usable, and its memory flat", async () => {
  const { memory } = await withModule((module) => module.default());
  const end = (...bytes) => Uint8Array.of(2, ...Array(16).fill(0), ...bytes);
  const packets = [
    new Uint8Array(),
    "text",
    new Uint8Array(2 ** 19),
    end(),
    end(255, 255, 255, 255, 15),
    end(4, 1, 1, 7, 0),
    Uint8Array.of(4, 27, 91),
  ];
  const attack = async (round) => {
    const report = await polycert.run(problem, {
      prover: { send() {}, receive: async () => packets[round % packets.length] },
    });
    assert.equal(report.verdict, "unproven");
    assert.doesNotMatch(report.reason, /\p{Cc}/u);
  };
  const large = { ...problem, A: await polycert.random({ field: 7, rows: 12, cols: 12, degree: 12 }) };
  const round = async (index) => {
    await attack(index);
    await assert.rejects(polycert.run(large, { prover: { send: assert.fail } }), polycert.ConnectionError);
    if (index % 10 === 0) assert.equal((await polycert.run(large, { prover })).verdict, "accepted");
  };
  for (let index = 0; index < 20; index++) await round(index);
  const settledBytes = memory.buffer.byteLength;
  for (let index = 0; index < 1000; index++) await round(index);
  assert.equal(memory.buffer.byteLength, settledBytes);
});

test("the module is at most 550 kB gzipped", () => {
  assert.ok(gzipSync(readFileSync("wasm/dist/generated/polycert_bg.wasm"), { level: 9 }).length <= 550_000);
});

test("options are checked, and may be BigInts or left undefined", async () => {
  const limits = { degree: 5n, order: undefined };
  assert.ok((await polycert.run(problem, { prover, security: 100n, limits })).security_bits >= 100);
  for (const options of [
    { limits: { degre: 1 } },
    { security: 1.5 },
    { security: "high" },
    { certificate: 1 },
  ]) {
    await assert.rejects(polycert.run(problem, { prover, ...options }), polycert.InputError);
  }
  const cycle = [];
  cycle.push(cycle);
  await assert.rejects(polycert.inspect(cycle, { field: 7 }), /nested too deeply/);
  const shifted = { ...problem, task: "popov", shift: [1, -(10 ** 15)], transform: true };
  const { certificate } = await polycert.run(shifted, { prover, certificate: true });
  const report = await polycert.verifyCertificate(certificate.buffer);
  assert.deepEqual([report.problem, report.per_hash], [{ ...shifted, field: "7" }, true]);
});

test("running out of memory is a LimitError, and the next call works", async () => {
  const isShortage = (error) => error instanceof polycert.LimitError && error.limit === "memory";
  const row = (count) => [Array(count).fill("x^4194304")];
  await assert.rejects(polycert.run({ task: "rank", field: "2^64-59", A: row(30) }, { prover }), isShortage);

  let deliver;
  const waiting = new Promise((resolve) => (deliver = resolve));
  const bystander = polycert.run(problem, { prover: { send() {}, receive: () => waiting } });
  await polycert.tasks();
  const limits = { coefficients: 2 ** 32 - 1, degree: 2 ** 31 };
  for (const A of [[Array(3).fill("x^250000000")], [["x^400000000"]]]) {
    await assert.rejects(polycert.inspect(A, { field: 7, limits }), isShortage);
  }
  deliver(new Uint8Array());
  await assert.rejects(bystander, isShortage);
  assert.equal((await polycert.run(problem, { prover })).verdict, "accepted");
});

test("an exception from the caller's own object leaves the module usable", async () => {
  const trap = Object.defineProperty({}, "task", { enumerable: true, get: assert.fail });
  await assert.rejects(polycert.run(trap, { prover }), polycert.PolycertError);
  assert.equal((await polycert.run(problem, { prover })).verdict, "accepted");
});

test("the timeout holds inside the check of a certificate", async () => {
  const long = { task: "product", field: "3^2", A: [["x^50000"]], B: [["x"]] };
  const { certificate } = await polycert.run(long, { prover, certificate: true });
  await assert.rejects(polycert.verifyCertificate(certificate, { timeoutMs: 0.001 }), polycert.TimeoutError);
});
