"""The command line: arguments to the api to a report. Nothing else in the package prints or exits."""

import gc
import os
import sys


def main() -> None:
    # Most of a small run is start-up. Our matrices are too thin to repay numpy's threads, no pydantic
    # plugin is worth the search for one, and the collector would keep sweeping modules that never die.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "1")
    gc.set_threshold(200_000)
    try:
        from truespin.allocation import reuse_freed_memory
        from truespin.api.head_start import start_reader
        from truespin.two_cores import allow_forks

        reuse_freed_memory()
        if not {"app", "check", "sweep"}.intersection(sys.argv[1:2]):  # their workers do the reading
            allow_forks()
            start_reader(sys.argv[2:])
        from truespin.cli.app import run

        sys.exit(run(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
    finally:
        if "manifold3d" in sys.modules:
            gc.collect()  # it complains of any solid that is left, even as garbage
        gc.freeze()  # or Python sweeps every module once more on its way out
