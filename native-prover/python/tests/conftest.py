import re
import subprocess
import sys

import pytest


def serve(*flags):
    command = [sys.executable, "-m", "polycert", "serve", "--listen", "127.0.0.1:0", *flags]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
        try:
            yield re.search(r"ws://\S+", server.stdout.readline())[0]
        finally:
            server.kill()


@pytest.fixture
def prover():
    yield from serve()


@pytest.fixture
def liar():
    yield from serve("--dishonest")
