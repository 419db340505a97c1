"""A large mesh file, read in a process of its own while the command loads its libraries."""

import os
from pathlib import Path
from typing import Any

from truespin.errors import InputError
from truespin.geometry.brep.isolation import Crashed, Job

LARGE = 4 * 2**20  # bytes: a smaller one is read sooner than it is handed over
_READER = "truespin.geometry.read:read_mesh"
_USUAL_UNIT = 1e-3
_begun: dict[tuple[int, Path], Job] = {}


def begin(path: Path) -> bool:
    if (os.cpu_count() or 1) < 2 or not path.is_file() or path.stat().st_size < LARGE:
        return False
    _begun[os.getpid(), path.absolute()] = Job(_READER, path, None)
    return True


def finished(path: Path, unit: float | None) -> Any:
    """What `read_mesh` made of it with no unit given. None if it was not begun, or must be read here after all."""
    if (job := _begun.pop((os.getpid(), path.absolute()), None)) is None:
        return None
    try:
        return job.answer() if unit in (None, _USUAL_UNIT) else None
    except Exception as error:
        if isinstance(error, InputError) and not isinstance(error, Crashed) and unit is None:
            raise
        return None
    finally:
        job.stop()
