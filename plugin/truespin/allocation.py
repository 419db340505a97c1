"""For the processes that are ours alone: the command and the reader."""

import os
import sys
from contextlib import suppress

_TRIM_THRESHOLD, _TOP_PAD, _MMAP_THRESHOLD = -1, -2, -3  # glibc's numbers for these options
_HUGE_PAGES = 14  # and that of MADV_HUGEPAGE


def reuse_freed_memory() -> None:
    """glibc returns large blocks to the system at once, and each page then costs a fault when it is next wanted.

    That is four fifths of the time to open a PyBullet world.
    """
    if sys.platform == "linux":
        with suppress(ImportError, OSError, AttributeError):
            import ctypes

            libc = ctypes.CDLL(None)
            for option, mebibytes in ((_TRIM_THRESHOLD, 256), (_TOP_PAD, 16), (_MMAP_THRESHOLD, 32)):
                libc.mallopt(option, mebibytes * 2**20)
            # The heap that a small run needs comes in huge pages, where the system offers them.
            libc.malloc.restype, size = ctypes.c_void_p, 30 * 2**20
            blocks = [libc.malloc(size) for _ in range(2)]
            for block in filter(None, blocks):
                libc.madvise(ctypes.c_void_p(block - block % os.sysconf("SC_PAGE_SIZE")), size, _HUGE_PAGES)
                libc.free(ctypes.c_void_p(block))
