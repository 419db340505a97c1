"""Reading in a process of its own: a damaged file can crash OpenCascade, or keep it busy for ever."""

import atexit
import faulthandler
import gc
import os
import pickle
import signal
import subprocess
import sys
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from typing import IO

from truespin.allocation import reuse_freed_memory
from truespin.errors import InputError, TruespinError
from truespin.progress import announce, listening
from truespin.two_cores import allow_forks

# Processor time for one step, such as one part. It grows with the file, and is far above what real ones take.
SECONDS, SECONDS_PER_BYTE = 60.0, 200e-6
MEMORY, MEMORY_PER_BYTE = 4 * 2**30, 500

# A reader is named as "module:function", so that only the other process imports it.
_Job = tuple[str, Path, object, float]  # with its second argument, and the time limit

_SERVER = (
    "import gc, os, pickle, sys; gc.disable(); sys.path[:], reader = pickle.load(sys.stdin.buffer);"
    f"out = os.fdopen(os.dup(1), 'wb'); os.dup2(2, 1); from {__name__} import _work; _work(reader, out)"
)
_idle: dict[int, "subprocess.Popen[bytes]"] = {}  # a reader kept for the next file, by our own process's id


def start(reader: str) -> None:
    """Ahead of its first file."""
    _put_back(_taken(reader))


def isolated(reader: str, path: Path, argument: object) -> bytes:
    seconds = SECONDS + SECONDS_PER_BYTE * path.stat().st_size
    child = _taken(reader)
    try:
        answer = _answer(child, (reader, path.absolute(), argument, seconds))
    except BaseException:
        _stop(child)
        raise
    _put_back(child)
    if isinstance(answer, InputError) and answer.file == str(path.absolute()):
        raise InputError(answer.message, path, answer.line)
    if isinstance(answer, Exception):
        raise answer
    return answer


def _answer(child: "subprocess.Popen[bytes]", job: _Job) -> bytes | Exception:
    assert child.stdout
    _send(child, job)
    while True:
        try:
            message: tuple[str, float | None] | bytes | Exception = pickle.load(child.stdout)
        except (EOFError, pickle.UnpicklingError):
            raise InputError(
                f"OpenCascade crashed on this file, or made no progress for {job[-1]:,.0f} s. The file is probably "
                "damaged. Repair the model in CAD and export it again, or export it as STL."
            ) from None
        if not isinstance(message, tuple):
            return message
        announce(*message)


def _taken(reader: str) -> "subprocess.Popen[bytes]":
    child = _idle.pop(os.getpid(), None)
    if child is None or child.poll() is not None:
        command, pipe = [sys.executable, "-P", "-c", _SERVER], subprocess.PIPE
        # With one thread, numpy sums in the same order whichever program asks.
        environment = os.environ | {"OPENBLAS_NUM_THREADS": "1"}
        child = subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=subprocess.DEVNULL, env=environment)
        _send(child, (sys.path, reader))
    return child


def _send(child: "subprocess.Popen[bytes]", request: object) -> None:
    assert child.stdin
    with suppress(OSError):  # one that has died gives no answer, which is reported
        child.stdin.write(pickle.dumps(request))
        child.stdin.flush()


def _put_back(child: "subprocess.Popen[bytes]") -> None:
    if _idle.setdefault(os.getpid(), child) is not child:
        _stop(child)


def _stop(child: "subprocess.Popen[bytes] | None") -> None:
    if child:
        with suppress(OSError), child:
            child.kill()


atexit.register(lambda: _stop(_idle.pop(os.getpid(), None)))


def _limit_memory(more: int) -> None:
    if sys.platform == "linux":
        import resource

        with suppress(OSError, ValueError):
            held = int(Path("/proc/self/statm").read_text().split()[5]) * resource.getpagesize()
            resource.setrlimit(
                resource.RLIMIT_DATA, (held + more, resource.getrlimit(resource.RLIMIT_DATA)[1])
            )


def _work(reader: str, answers: IO[bytes]) -> None:
    allow_forks()
    reuse_freed_memory()
    with suppress(Exception):  # the first job meets it again, and reports it
        import_module(reader.partition(":")[0])
    gc.freeze()
    gc.set_threshold(200_000)
    gc.enable()
    with suppress(EOFError):
        while True:
            _serve(pickle.load(sys.stdin.buffer), answers)
    os._exit(0)


def _serve(job: _Job, answers: IO[bytes]) -> None:
    reader, path, argument, seconds = job
    module, _, function = reader.partition(":")

    def send(message: object) -> None:
        _end_after(seconds)
        pickle.dump(message, answers)
        answers.flush()

    faulthandler.disable()
    try:
        read = getattr(import_module(module), function)
        _end_after(seconds)
        _limit_memory(MEMORY + MEMORY_PER_BYTE * path.stat().st_size)
        with listening(lambda *progress: send(progress)):
            send(read(path, argument))
    except Exception as error:
        if not isinstance(error, TruespinError):
            import traceback

            error.add_note(traceback.format_exc())
        send(error)
    _end_after(0)


def _end_after(seconds: float) -> None:
    """Both ways end the process even while it is inside a C library. Zero cancels them."""
    if hasattr(signal, "setitimer"):
        signal.signal(signal.SIGPROF, signal.SIG_DFL)
        signal.setitimer(signal.ITIMER_PROF, seconds)
    elif seconds:
        faulthandler.dump_traceback_later(seconds, exit=True)
    else:
        faulthandler.cancel_dump_traceback_later()
