"""A large mesh file, read by a forked copy of the command while the command loads its libraries."""

import atexit
from collections.abc import Callable
from contextlib import ExitStack
from pathlib import Path
from typing import Any

from truespin import two_cores
from truespin.errors import InputError
from truespin.progress import announce

LARGE = 4 * 2**20  # bytes: a smaller one is read sooner than it is handed over
_begun: dict[Path, tuple[Callable[[], Any], ExitStack]] = {}


def begin(path: Path) -> bool:
    if not (two_cores.can_fork() and path.is_file() and path.stat().st_size >= LARGE):
        return False
    from truespin.geometry.read import read_mesh

    def read() -> object:
        try:
            return read_mesh(path, None)
        except InputError as error:
            return error

    atexit.register((copy := ExitStack()).close)
    _begun[path] = copy.enter_context(two_cores.meanwhile(read)), copy
    return True


def finished(path: Path, unit: float | None) -> Any:
    """What `read_mesh` made of it with no unit given, if it was begun and that is likely to serve."""
    if path not in _begun:
        return None
    result, copy = _begun.pop(path)
    if unit not in (None, 1e-3):
        copy.close()
        return None
    announce(f"Reading {path.name}")
    if isinstance(found := result(), InputError):
        if unit is None:
            raise found
        return None
    return found
