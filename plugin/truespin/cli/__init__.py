"""The command line: arguments to a workflow to a report. Nothing else in the package prints or exits."""

import os
import sys


def main() -> None:
    # Our matrices are tiny or thin: starting numpy's threads costs more than they could save.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    try:
        from truespin.cli.app import run

        sys.exit(run(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
