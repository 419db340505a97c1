"""Bytes kept between runs, by a key made from all that they depend on. Any failure here is only a miss."""

import hashlib
import os
import re
import stat
import sys
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from importlib.util import find_spec
from pathlib import Path

MOST_BYTES, MOST_ENTRIES = 512 * 2**20, 1000

_OURS = re.compile(r"[0-9a-f]{64}(-[0-9a-f]{12})?\.truespin")  # an entry, or the draft of one
_SEAL = hashlib.sha256().digest_size
_LIBRARIES = ("OCP", "numpy", "manifold3d")


def folder() -> Path | None:
    chosen = os.environ.get("TRUESPIN_CACHE", "").strip()
    if chosen.lower() == "off":
        return None
    try:
        if chosen:
            return Path(chosen).expanduser()
        from platformdirs import user_cache_path

        return user_cache_path("truespin", appauthor=False)
    except (OSError, RuntimeError, KeyError):  # a user with no home
        return None


def digest(path: Path) -> str | None:
    """Of a file's content, if it can be read."""
    with suppress(OSError, ValueError):
        if path.is_file():
            with path.open("rb") as stream:
                return hashlib.file_digest(stream, "sha256").hexdigest()
    return None


def key(*inputs: object) -> str:
    """`inputs` are plain values, which their `repr` describes fully."""
    return hashlib.sha256(ascii((_version(), inputs)).encode()).hexdigest()


@cache
def _version() -> str:
    """Told by the files of the code, which change more often than its version number, and need no importing."""
    found = [sys.version, *_sources(str(Path(__file__).parent))]
    for library in _LIBRARIES:
        with suppress(OSError, ValueError, ImportError):
            if (spec := find_spec(library)) and spec.origin:
                origin = Path(spec.origin)
                for file in sorted(origin.parent.glob("*.*")) if origin.stem == "__init__" else [origin]:
                    found.append(_stamp(file))
    return hashlib.sha256(ascii(found).encode()).hexdigest()


def _sources(place: str) -> Iterator[object]:
    for entry in sorted(os.scandir(place), key=lambda entry: entry.name):
        if entry.name.endswith(".py"):
            yield _stamp(entry)
        elif entry.is_dir() and entry.name not in ("__pycache__", "bundled"):
            yield from _sources(entry.path)


def _stamp(file: "Path | os.DirEntry[str]") -> object:
    status = file.stat()
    return os.fspath(file), status.st_size, status.st_mtime_ns, status.st_ctime_ns


def _entry(key: str) -> Path | None:
    return (place := folder()) and place / f"{key}.truespin"


def _seal(key: str, content: bytes | memoryview) -> bytes:
    """It covers the key too, so an entry under another's name is refused."""
    seal = hashlib.sha256(key.encode())
    seal.update(content)
    return seal.digest()


def holds(key: str) -> bool:
    """Whether `fetch` is likely to find it."""
    with suppress(OSError, ValueError):
        if entry := _entry(key):
            status = entry.lstat()
            is_own = not hasattr(os, "geteuid") or status.st_uid == os.geteuid()
            return is_own and stat.S_ISREG(status.st_mode) and status.st_size <= MOST_BYTES
    return False


def fetch(key: str) -> memoryview | None:
    with suppress(OSError):
        if (entry := _entry(key)) and holds(key):
            sealed = memoryview(entry.read_bytes())
            if sealed[:_SEAL] == _seal(key, sealed[_SEAL:]):
                with suppress(OSError):
                    os.utime(entry)
                return sealed[_SEAL:]
    return None


def keep(key: str, content: bytes | memoryview) -> None:
    """The entries that were used longest ago make room."""
    if (entry := _entry(key)) is None or len(content) > MOST_BYTES // 2:
        return
    draft = entry.with_stem(f"{key}-{os.urandom(6).hex()}")
    with suppress(OSError, ValueError):
        entry.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        try:
            with open(draft, "xb", opener=lambda path, flags: os.open(path, flags, 0o600)) as stream:
                stream.writelines([_seal(key, content), content])
            draft.replace(entry)
        finally:
            draft.unlink(missing_ok=True)
        _trim(entry.parent)


def _trim(place: Path) -> None:
    entries, total = [], 0
    for entry in os.scandir(place):
        with suppress(OSError):  # another run may be trimming too
            if _OURS.fullmatch(entry.name):
                status = entry.stat(follow_symlinks=False)
                entries.append((status.st_mtime_ns, status.st_size, entry.name))
    for count, (_, size, name) in enumerate(sorted(entries, reverse=True), 1):
        total += size
        if total > MOST_BYTES or count > MOST_ENTRIES:
            with suppress(OSError):
                (place / name).unlink()
