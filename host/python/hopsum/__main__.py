"""The `hopsum` command."""

import signal
import sys

from . import _native


def main() -> int:
    # Python's handler would never get to run. The command installs its own where it needs one.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    return _native.command(["hopsum", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
