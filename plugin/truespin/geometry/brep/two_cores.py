"""Long work on a solid's faces, shared with a forked copy of the reader. OpenCascade holds Python's lock."""

import mmap
import os
import pickle
import signal
import sys
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import NoReturn, TypeVar

T = TypeVar("T")
R = TypeVar("R")

TRIAL, WORTH_A_FORK = 0.005, 0.06  # seconds: done alone, and likely to be left
may_fork = False  # only in a process that is ours alone


def allow_forks() -> None:
    global may_fork
    may_fork = sys.platform == "linux" and len(os.sched_getaffinity(0)) > 1


def mapped(work: Callable[[T], R], items: Sequence[T]) -> list[R]:
    """The same results as one process would give. Whatever the copy fails at is done here."""
    done: list[R] = []
    began = time.perf_counter()
    while len(done) < len(items):
        spent, left = time.perf_counter() - began, len(items) - len(done)
        if may_fork and left > 1 and spent > TRIAL and spent * left > WORTH_A_FORK * len(done):
            return done + _shared(work, items[len(done) :])
        done.append(work(items[len(done)]))
    return done


def _shared(work: Callable[[T], R], items: Sequence[T]) -> list[R]:
    """We begin at the first item and the copy at the last. Where they meet, both may do one."""
    taken, (reading, writing) = mmap.mmap(-1, len(items)), os.pipe()
    with open(reading, "rb") as pipe:
        copy, seconds = None, signal.getitimer(signal.ITIMER_PROF)[0]
        with suppress(OSError):
            copy = os.fork()
        if copy == 0:
            os.close(reading)
            signal.setitimer(signal.ITIMER_PROF, seconds)  # a fork does not inherit the time limit
            _help(work, items, taken, writing)
        os.close(writing)
        try:
            ours = _until_met(work, items, taken, range(len(items)))
            theirs: dict[int, R] = {}
            if len(ours) < len(items):
                with suppress(EOFError, pickle.UnpicklingError):
                    theirs = pickle.load(pipe)
        finally:
            if copy:
                os.kill(copy, signal.SIGKILL)
                os.waitpid(copy, 0)
    found = theirs | ours
    return [found[index] if index in found else work(item) for index, item in enumerate(items)]


def _help(work: Callable[[T], R], items: Sequence[T], taken: mmap.mmap, writing: int) -> NoReturn:
    try:
        with open(writing, "wb") as pipe:
            pipe.write(pickle.dumps(_until_met(work, items, taken, range(len(items))[::-1])))
    finally:
        os._exit(0)


def _until_met(work: Callable[[T], R], items: Sequence[T], taken: mmap.mmap, order: range) -> dict[int, R]:
    found = {}
    for index in order:
        if taken[index]:
            break
        taken[index] = 1
        found[index] = work(items[index])
    return found
