"""Another process can load OpenCascade, or read a large mesh, while the command loads the rest."""

import gc
import os
import re
from collections.abc import Iterable
from contextlib import suppress
from importlib import import_module
from pathlib import Path

_EXACT, _MESH = r"\.(?:ste?p|stpz|ige?s)(?:\.gz)?", r"\.(?:stl|obj|ply|off|3mf|gltf|glb|dae)"
_LONGEST_SCENE = 2**20
_OFTEN_NEEDED = (
    "numpy.ma",
    "numpy.random",
    "truespin.analyses.mass_check",
    *(f"truespin.recognition.{name}" for name in ("axis", "blades", "keyways", "planes", "resolution")),
)


def start_reader(arguments: Iterable[str]) -> None:
    """If the first argument that names a file seems to need it. A wrong guess costs only time."""
    with suppress(OSError, ValueError):
        first = next((path for path in map(Path, arguments) if path.is_file()), None)
        for model in _models(first) if first else ():
            if re.search(f"(?i){_EXACT}$", model.name):
                from truespin.geometry.brep.opening import expect

                if expect(model):
                    return _load_ahead("scipy.spatial", *_OFTEN_NEEDED)
            else:
                from truespin.geometry.read_ahead import begin

                if begin(model):
                    return _load_ahead(*_OFTEN_NEEDED)
    return None


def _load_ahead(*modules: str) -> None:
    """What is often needed once the model is here. With a second core, the wait for it is otherwise idle."""
    for module in modules if (os.cpu_count() or 1) > 1 else ():
        import_module(module)
    gc.freeze()


def _models(path: Path) -> list[Path]:
    if path.suffix.lower() != ".toml":
        return [path] if re.search(f"(?i)(?:{_EXACT}|{_MESH})$", path.name) else []
    with path.open(encoding="utf-8", errors="replace") as scene:
        text = scene.read(_LONGEST_SCENE)
    names = (
        re.findall(rf"""(?i)\bfile *= *["']([^"'\n]+{ending})["']""", text) for ending in (_EXACT, _MESH)
    )
    return [path.parent / name for name in dict.fromkeys(name for found in names for name in found)]
