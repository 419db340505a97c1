"""OpenCascade takes a second to load, in a process of its own. It can do so while the command loads the rest."""

import gc
import os
import re
from collections.abc import Iterable
from contextlib import suppress
from importlib import import_module
from pathlib import Path

_EXACT = r"\.(?:ste?p|stpz|ige?s)(?:\.gz)?"
_LONGEST_SCENE = 2**20
_OFTEN_NEEDED = (
    "scipy.spatial",
    *(f"truespin.recognition.{name}" for name in ("axis", "blades", "keyways", "planes", "resolution")),
)


def start_reader(arguments: Iterable[str]) -> None:
    """If the first argument that names a file seems to need it. A wrong guess costs only time."""
    with suppress(OSError, ValueError):
        first = next((path for path in map(Path, arguments) if path.is_file()), None)
        for model in _models(first) if first else ():
            from truespin.geometry.brep.opening import expect

            if expect(model):
                _load_ahead()
                break


def _load_ahead() -> None:
    """What is often needed once the model is here. With a second core, the wait for it is otherwise idle."""
    for module in _OFTEN_NEEDED if (os.cpu_count() or 1) > 1 else ():
        import_module(module)
    gc.freeze()


def _models(path: Path) -> list[Path]:
    if path.suffix.lower() != ".toml":
        return [path] if re.search(f"(?i){_EXACT}$", path.name) else []
    with path.open(encoding="utf-8", errors="replace") as scene:
        names = re.findall(rf"""(?i)\bfile *= *["']([^"'\n]+{_EXACT})["']""", scene.read(_LONGEST_SCENE))
    return [path.parent / name for name in dict.fromkeys(names)]
