"""Long work shared with a forked copy of this process, as threads would queue for Python's lock.

The results are those that one process would give. Whatever the copy fails at is done again here.
"""

import mmap
import os
import pickle
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from typing import IO, TypeVar

T = TypeVar("T")
R = TypeVar("R")

TRIAL, WORTH_A_FORK = 0.005, 0.06  # seconds: done alone, and likely to be left
may_fork = False


def allow_forks() -> None:
    """For the processes that are ours alone: the command and the reader."""
    global may_fork
    may_fork = sys.platform == "linux" and len(os.sched_getaffinity(0)) > 1


def can_fork() -> bool:
    return may_fork and threading.active_count() == 1


@contextmanager
def meanwhile(work: Callable[[], R]) -> Iterator[Callable[[], R]]:
    """Gives a function that returns the result. Call it once."""
    with ExitStack() as stack:
        pipe = None
        if can_fork():
            with suppress(OSError):
                pipe = stack.enter_context(_forked(work))

        def result() -> R:
            if pipe:
                with suppress(EOFError, pickle.UnpicklingError):
                    found: R = pickle.load(pipe)
                    return found
            return work()

        yield result


@contextmanager
def _forked(work: Callable[[], object]) -> Iterator[IO[bytes]]:
    import fcntl

    (reading, writing), seconds = os.pipe(), signal.getitimer(signal.ITIMER_PROF)[0]
    with suppress(OSError):  # a large model crosses a wide pipe much sooner
        fcntl.fcntl(writing, fcntl.F_SETPIPE_SZ, 2**20)
    with os.fdopen(reading, "rb") as answer:
        with os.fdopen(writing, "wb") as pipe:
            if (copy := os.fork()) == 0:
                try:
                    answer.close()
                    signal.setitimer(signal.ITIMER_PROF, seconds)  # a fork does not inherit the time limit
                    pickle.dump(work(), pipe, protocol=5)
                    pipe.flush()
                finally:
                    os._exit(0)
        try:
            yield answer
        finally:
            with suppress(OSError):  # where the caller's parent ignores SIGCHLD, it is gone already
                os.kill(copy, signal.SIGKILL)
                os.waitpid(copy, 0)


def mapped(work: Callable[[T], R], items: Sequence[T]) -> list[R]:
    done: list[R] = []
    began = time.perf_counter()
    while len(done) < len(items):
        spent, left = time.perf_counter() - began, len(items) - len(done)
        if left > 1 and spent > TRIAL and spent * left > WORTH_A_FORK * len(done) and can_fork():
            return done + _from_both_ends(work, items[len(done) :])
        done.append(work(items[len(done)]))
    return done


def _from_both_ends(work: Callable[[T], R], items: Sequence[T]) -> list[R]:
    taken, order = mmap.mmap(-1, len(items)), range(len(items))

    def until_met(order: range) -> dict[int, R]:
        found = {}
        for index in order:
            if taken[index]:
                break
            taken[index] = 1
            found[index] = work(items[index])
        return found

    with meanwhile(partial(until_met, order[::-1])) as theirs:
        found = until_met(order)
        found |= theirs()
    return [found[index] if index in found else work(items[index]) for index in order]
