// Names the functions of a WebAssembly module by rank, so that sorting them by name puts like beside like.
// gzip looks back only 32 kB. Usage: node rank-functions.js MODULE, which must have no names yet.

import { appendFileSync, readFileSync } from "node:fs";

const CODE_SECTION = 10;
/** Functions are alike if they share runs of so many bytes. */
const RUN = 6;
/** A run that more functions have says nothing about them. */
const MAX_SHARERS = 40;
/** A likeness is halved once so many bytes have come between. */
const HALF_LIFE = 12_000;
const NEGLIGIBLE = 0.05;
/** So many functions are called by one byte. The module must have the most called ones first. */
const SHORT_INDICES = 128;

function functionBodies(module) {
  let at = 8;
  const integer = () => {
    let value = 0;
    for (let scale = 1; ; scale *= 128) {
      const byte = module[at++];
      value += (byte % 128) * scale;
      if (byte < 128) return value;
    }
  };
  const sized = () => {
    const length = integer();
    at += length;
    return module.subarray(at - length, at);
  };
  while (module[at++] !== CODE_SECTION) sized();
  integer();
  return Array.from({ length: integer() }, sized);
}

function runsOf(body) {
  const count = Math.max(body.length - RUN + 1, 0);
  return new Set(Array.from({ length: count }, (_, start) => body.readUIntLE(start, RUN)));
}

/** Each next function is the one most like those just before it, but for the first few. */
function order(bodies, keptCount) {
  const runs = bodies.map(runsOf);
  const sharers = new Map();
  for (const [index, own] of runs.entries()) {
    for (const run of own) {
      if (!sharers.has(run)) sharers.set(run, []);
      sharers.get(run).push(index);
    }
  }
  const left = new Set(bodies.keys());
  const likeness = new Map();
  const score = (index) => (likeness.get(index) ?? 0) / Math.sqrt(runs[index].size + 50);
  const ordered = [];
  while (left.size > 0) {
    let [next] = left;
    const isKept = ordered.length < keptCount;
    for (const [index, value] of likeness) {
      if (!isKept && score(index) > score(next)) next = index;
      if (value < NEGLIGIBLE) likeness.delete(index);
    }
    ordered.push(next);
    left.delete(next);
    likeness.delete(next);
    const decay = 0.5 ** (bodies[next].length / HALF_LIFE);
    for (const [index, value] of likeness) likeness.set(index, value * decay);
    for (const run of runs[next]) {
      const all = sharers.get(run);
      if (all.length > MAX_SHARERS) continue;
      for (const index of all)
        if (left.has(index)) likeness.set(index, (likeness.get(index) ?? 0) + 1 / all.length);
    }
  }
  return ordered;
}

const encoded = (value) => (value < 128 ? [value] : [128 + (value % 128), ...encoded(value >> 7)]);
const withLength = (bytes) => [...encoded(bytes.length), ...bytes];
const text = (string) => withLength(Buffer.from(string));

function nameSection(ordered, importCount) {
  const ranks = [];
  for (const [rank, index] of ordered.entries()) ranks[index] = String(rank).padStart(6, "0");
  const names = ranks.flatMap((rank, index) => [...encoded(importCount + index), ...text(`f${rank}`)]);
  const functionNames = [1, ...withLength([...encoded(ranks.length), ...names])];
  return Buffer.from([0, ...withLength([...text("name"), ...functionNames])]);
}

const path = process.argv[2];
const module = readFileSync(path);
const imports = WebAssembly.Module.imports(new WebAssembly.Module(module));
const importCount = imports.filter(({ kind }) => kind === "function").length;
appendFileSync(path, nameSection(order(functionBodies(module), SHORT_INDICES - importCount), importCount));
