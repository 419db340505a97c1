"""Long work says what it is doing. Only a listener, which the command line sets, ever prints it."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

Listener = Callable[[str, float | None], None]

_listener: ContextVar[Listener | None] = ContextVar("listener", default=None)


def announce(activity: str, done: float | None = None) -> None:
    """Name the work under way and, if it is known, the share of it that is done."""
    if listener := _listener.get():
        listener(activity, done)


@contextmanager
def listening(listener: Listener) -> Iterator[None]:
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)
