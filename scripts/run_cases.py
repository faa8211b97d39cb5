"""Runs files of cases through a polycert command, and a tenth of them against its own server."""

import argparse
import json
import shlex
import signal
import subprocess
import sys
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any

Case = dict[str, Any]
PATIENCE_SECONDS = 120
MOST_TRIES = 3
STATUSES = {"accepted": 0, "refuted": 1}


def complaint(command: list[str], case: Case) -> str | None:
    """What is wrong with the outcome, if anything."""
    problem = json.dumps(case["problem"]).encode()
    for _ in range(MOST_TRIES):
        finished = subprocess.run(command, input=problem, capture_output=True, timeout=PATIENCE_SECONDS)
        # Now and then Wine 8 stalls after a program has exited, and kills itself. That loses the status.
        if finished.returncode != -signal.SIGKILL:
            break
    verdict = "accepted" if case["holds"] else "refuted"
    if finished.returncode != STATUSES[verdict]:
        return f"the status is {finished.returncode}: {(finished.stderr + finished.stdout)[:200]!r}"
    report = json.loads(finished.stdout)
    if report["verdict"] != verdict:
        return f"it was {report['verdict']}"
    if case["holds"] and "result" in case and report["result"] != case["result"]:
        return f"the result is {report['result']}"
    return None


@contextmanager
def prover(polycert: list[str]) -> Iterator[str]:
    """Starts one on loopback, and gives its address."""
    command = [*polycert, "serve", "--listen", "127.0.0.1:0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
        try:
            assert server.stdout
            yield server.stdout.readline().removeprefix("listening on ").strip()
        finally:
            server.kill()


def count_failures(title: str, command: list[str], cases: list[Case]) -> int:
    with ThreadPoolExecutor(2) as pool:
        outcomes = zip(cases, pool.map(partial(complaint, command), cases), strict=True)
        failures = [f"{case['name']}: {fault}" for case, fault in outcomes if fault]
    print(
        *failures, f"{title}: {len(cases) - len(failures)} of {len(cases)} cases pass", sep="\n", flush=True
    )
    return len(failures)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--command", required=True, type=shlex.split, help="such as `wine polycert.exe`")
    parser.add_argument("files", nargs="+", type=Path, help="with a case in JSON on each line")
    options = parser.parse_args()
    cases = [json.loads(line) for file in options.files for line in file.read_bytes().splitlines()]
    run = [*options.command, "run", "-", "--json"]
    failures = count_failures("by itself", run, cases)
    with prover(options.command) as address:
        failures += count_failures("against its server", [*run, "--prover", address], cases[::10])
    return int(failures > 0)


if __name__ == "__main__":
    sys.exit(main())
