"""The command line, as `streamer-evans` or `python -m streamer_evans`."""

import sys

from . import _native


def main() -> int:
    """Runs the command line on `sys.argv`, and returns its exit status."""
    return _native.command_line(["streamer-evans", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
