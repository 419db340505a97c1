"""A STEP or IGES file's bodies: from the cache, or else from the reader. It loads numpy only once they are here."""

from __future__ import annotations

import time
from pathlib import Path
from typing import TYPE_CHECKING, Any

from truespin import cache
from truespin.geometry.brep import isolation

if TYPE_CHECKING:
    from truespin.geometry.repair.bodies import Repaired
    from truespin.machine.solid import Source

_READER = "truespin.geometry.brep.archiving:packed_reading"
_LARGEST = 2**30  # bytes: the reader refuses more, so they are not worth a digest


def expect(path: Path) -> bool:
    """Start the reader now if this file will need it, so that it loads OpenCascade while we do other things."""
    if not path.is_file() or ((key := _key(path)) and cache.holds(key)):
        return False
    isolation.start(_READER)
    return True


def opened(path: Path, unit: float | None) -> tuple[Source, Repaired]:
    from dataclasses import replace

    key = _key(path)
    source, model, others = (key and _cached(key, path, unit)) or _read(key, path, unit)
    return replace(source, path=path), replace(model, companions=tuple(path.parent / name for name in others))


def _key(path: Path) -> str | None:
    """That of the list of the assembly's other files. Bodies with no name of their own take the file's."""
    if cache.folder() is None or path.stat().st_size > _LARGEST:
        return None
    return (content := cache.digest(path)) and cache.key("files", content, path.stem)


def _bodies_key(key: str, path: Path, unit: float | None, others: tuple[str, ...]) -> str | None:
    contents = [cache.digest(path.parent / name) for name in others]
    return cache.key("bodies", key, unit, others, contents) if all(contents) else None


def _cached(key: str, path: Path, unit: float | None) -> Any:
    listed = cache.fetch(key)
    own = listed and _bodies_key(key, path, unit, _unpacked(listed))
    content = own and cache.fetch(own)
    return content and _unpacked(content)


def _read(key: str | None, path: Path, unit: float | None) -> Any:
    from truespin.geometry.packing import packed

    began = time.time_ns()
    content = isolation.isolated(_READER, path, unit)
    *_, others = found = _unpacked(content)
    # A file that was saved again meanwhile may have been read either way.
    own = key and key == _key(path) and _bodies_key(key, path, unit, others)
    if key and own and all(_is_older(path.parent / name, began) for name in others):
        cache.keep(own, content)
        cache.keep(key, packed(others))
    return found


def _is_older(path: Path, moment: int) -> bool:
    try:
        status = path.stat()
    except OSError:
        return False
    return max(status.st_mtime_ns, status.st_ctime_ns) < moment


def _unpacked(content: bytes | memoryview) -> Any:
    from truespin.diagnostics import Diagnostic, Phrase
    from truespin.geometry.brep.estimates import Estimate
    from truespin.geometry.brep.exact import Archive, Stored, Survey, Unweighed
    from truespin.geometry.packing import unpacked
    from truespin.geometry.repair.bodies import Repaired, Repairs
    from truespin.geometry.repair.cracks import Crack
    from truespin.geometry.repair.uncertainty import Unknown
    from truespin.machine.findings import RoundFace
    from truespin.machine.frames import Placement
    from truespin.machine.mass import MassProperties
    from truespin.machine.solid import Body, Mesh, Source

    model = (Source, Repaired, Repairs, Crack, Unknown, Diagnostic, Phrase)
    exact = (Stored, Archive, Survey, RoundFace, Unweighed, Estimate, Placement)
    return unpacked(content, (*model, *exact, Body, Mesh, MassProperties))
