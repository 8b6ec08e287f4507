"""The `succinct` command."""

import signal
import sys

from . import _native


def main() -> None:
    """Runs the command on the arguments of this process, and ends it."""
    # The command has its own way with Ctrl-C.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    sys.exit(_native.command(["succinct", *sys.argv[1:]]))


if __name__ == "__main__":
    main()
