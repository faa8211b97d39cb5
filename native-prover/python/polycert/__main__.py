"""The `polycert` command."""

import signal
import sys

from polycert import _native


def main() -> None:
    # Python's own handler would wait for the command to return.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    sys.exit(_native.command(sys.argv[1:], [sys.executable, __file__]))


if __name__ == "__main__":
    main()
