"""Many runs through an Executor: local processes, or a Dask cluster. One that fails does not stop the rest."""

import logging
import multiprocessing
import os
import signal
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import BrokenExecutor, CancelledError, Executor, Future, ProcessPoolExecutor, wait
from contextlib import contextmanager, suppress
from typing import Any, TypeVar

from truespin.bundled_files import installed_version
from truespin.errors import InputError, TruespinError, explained
from truespin.frozen import frozen
from truespin.progress import announce

Job = TypeVar("Job")
Result = TypeVar("Result")

PATIENCE = 10  # seconds, for a scheduler to answer and to have a worker
DESERTED = 120  # seconds, for a cluster that has lost its last worker to get another
REFRESH = 0.25  # seconds between reports of progress
DIED = "The process working on this ended abruptly: it crashed, ran out of memory or was killed."

# A Dask worker has several threads, and PyBullet is silenced for the whole process.
_ONE_AT_A_TIME = threading.Lock()


@frozen
class Workers:
    """`count` local processes, by default one for each core; or the Dask cluster at `scheduler`."""

    count: int | None = None
    scheduler: str | None = None

    @property
    def local_count(self) -> int:
        cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
        return min(self.count or cores or 1, 61)  # the most that Windows can wait on


def run_all(
    work: Callable[[Job], Result], jobs: Sequence[Job], workers: Workers, activity: str
) -> list[Result | TruespinError]:
    """Results in the jobs' order. `work` is a module's own function, so that a worker can import it."""
    if len(jobs) == 1 and not workers.scheduler:
        return [_attempt(work, jobs[0])]
    results: dict[int, Result | TruespinError] = {}

    def run(indices: Sequence[int]) -> list[int]:
        """Returns those that were lost with a worker."""
        with _executor(workers, len(indices)) as (executor, check):
            futures = {}
            with suppress(BrokenExecutor), _interrupt_held():
                for index in indices:
                    futures[executor.submit(_attempt, work, jobs[index])] = index
            while futures:
                for future in wait(futures, timeout=REFRESH).done:
                    index = futures.pop(future)
                    if not _was_lost(future):
                        results[index] = future.result()
                announce(activity, len(results) / len(jobs))
                if futures:
                    check()
        return [index for index in indices if index not in results]

    waiting = list(range(len(jobs)))
    while waiting:
        lost = run(waiting)
        # One crash breaks the whole pool. Jobs that may have been running get a second try, alone.
        suspects = len(lost) if workers.scheduler else workers.local_count
        for index in lost[:suspects]:
            if run([index]):
                results[index] = TruespinError(DIED)
        waiting = lost[suspects:]
    return [results[index] for index in range(len(jobs))]


def _attempt(work: Callable[[Job], Result], job: Job) -> Result | TruespinError:
    try:
        with _ONE_AT_A_TIME:
            return work(job)
    except Exception as error:
        return explained(error)


def _was_lost(future: Future[Any]) -> bool:
    # By name, as Dask is optional.
    error = future.exception()
    return isinstance(error, BrokenExecutor) or type(error).__name__ == "KilledWorker"


@contextmanager
def _executor(workers: Workers, jobs: int) -> Iterator[tuple[Executor, Callable[[], None]]]:
    """With a check that raises if nobody is left to do the work."""
    if workers.scheduler:
        with _without_logs(), _cluster(workers.scheduler) as cluster:
            yield cluster
    else:
        with _processes(min(workers.local_count, jobs)) as pool:
            yield pool, lambda: None


@contextmanager
def _processes(count: int) -> Iterator[Executor]:
    others = set(multiprocessing.active_children())
    # Spawned, as a fork would copy the locks of OpenCascade's threads without the threads.
    pool = ProcessPoolExecutor(count, multiprocessing.get_context("spawn"), initializer=serve_parent)
    try:
        yield pool
    except BaseException:
        for process in set(multiprocessing.active_children()) - others:
            process.kill()
        raise
    finally:
        pool.shutdown(cancel_futures=True)


def serve_parent() -> None:
    """Ctrl-C is the parent's to handle; and however the parent ends, this worker follows."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def follow() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=follow, daemon=True).start()


@contextmanager
def _interrupt_held() -> Iterator[None]:
    """Workers inherit the mask, so Ctrl-C cannot reach one that is still starting."""
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    previous = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, previous)


@contextmanager
def _without_logs() -> Iterator[None]:
    """Dask logs a traceback for a lost connection, which we report in a sentence."""
    previous = logging.root.manager.disable
    logging.disable(previous if os.environ.get("TRUESPIN_DEBUG") else logging.CRITICAL)
    try:
        yield
    finally:
        logging.disable(previous)


@contextmanager
def _cluster(address: str) -> Iterator[tuple[Executor, Callable[[], None]]]:
    try:
        from distributed import Client
    except ImportError:
        raise InputError("--scheduler needs Dask. Install it: pip install distributed.") from None
    try:
        client = Client(address, timeout=PATIENCE, set_as_default=False)
    except (OSError, ValueError, TypeError) as error:
        raise InputError(
            f'No Dask scheduler answers at "{address}" ({error}). Give its address, such as tcp://HOST:8786.'
        ) from None
    try:
        _check_workers(client, address)
        yield client.get_executor(pure=False), lambda: _await_worker(client, address)
    except CancelledError:
        raise TruespinError(f'The Dask scheduler at "{address}" went away, or cancelled the work.') from None
    finally:
        client.close()  # which withdraws whatever has not run


def _await_worker(client: Any, address: str) -> None:
    try:
        client.wait_for_workers(1, timeout=DESERTED)
    except TimeoutError:
        raise TruespinError(f'The Dask cluster at "{address}" has lost all its workers.') from None
    except (OSError, RuntimeError):
        raise CancelledError from None


def _check_workers(client: Any, address: str) -> None:
    try:
        client.wait_for_workers(1, timeout=PATIENCE)
    except TimeoutError:
        raise InputError(
            f'The Dask cluster at "{address}" has no workers. Start one: dask worker ADDRESS.'
        ) from None
    try:
        versions = set(client.run(installed_version).values())
    except Exception as error:
        versions = {f"none that loads ({error})"}
    if others := versions - {installed_version()}:
        raise InputError(
            f"Every Dask worker needs Truespin {installed_version()}, and one has {min(others)}. Install it there."
        )
