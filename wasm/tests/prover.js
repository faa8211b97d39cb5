// Starts the real binary on a free loopback port.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";

export const BINARY = process.env.POLYCERT ?? "target/debug/polycert";

export async function startProver(...flags) {
  const child = spawn(BINARY, ["serve", "--listen", "127.0.0.1:0", ...flags], {
    stdio: ["ignore", "pipe", "ignore"],
  });
  const [line] = await once(createInterface(child.stdout), "line");
  const url = line.replace("listening on ", "");
  return { url, pid: child.pid, page: url.replace("ws:", "http:"), stop: () => child.kill("SIGKILL") };
}
