// Has a prover compute a kernel basis, and checks it. Usage: node from_node.js [ws://HOST:PORT]

import { run, verifyCertificate } from "polycert";

const problem = { task: "kernel", field: 7, A: [["x^2 + 1"], ["x"], ["3"]] };
const report = await run(problem, { prover: process.argv[2] ?? "ws://127.0.0.1:7878", certificate: true });
console.log(report.verdict, report.result ?? report.reason);

if (report.certificate) {
  console.log("without a prover:", (await verifyCertificate(report.certificate, { problem })).verdict);
}
