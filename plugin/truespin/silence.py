"""PyBullet and OpenCascade print from C, which would corrupt JSON on standard output."""

import ctypes
import os
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress

# Descriptors belong to the process: two threads that swapped them at once would never get them back.
_swapping = threading.RLock()


def _flush() -> None:
    for stream in (sys.stdout, sys.stderr):
        with suppress(AttributeError, OSError, ValueError):
            stream.flush()
    with suppress(OSError):
        ctypes.CDLL("ucrtbase" if os.name == "nt" else None).fflush(None)


@contextmanager
def silenced() -> Iterator[None]:
    """Discard whatever is written to the standard output and error descriptors."""
    with _swapping:
        _flush()
        saved = {}
        sink = os.open(os.devnull, os.O_WRONLY)
        for descriptor in (1, 2):
            with suppress(OSError):  # a windowed host may have none
                saved[descriptor] = os.dup(descriptor)
                os.dup2(sink, descriptor)
        try:
            yield
        finally:
            _flush()
            for descriptor, original in saved.items():
                os.dup2(original, descriptor)
                os.close(original)
            os.close(sink)
