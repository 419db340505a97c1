"""What ships beside the code."""

from pathlib import Path

from truespin.errors import InputError
from truespin.files import write_whole

_PACKAGE = Path(__file__).parent


def installed_version() -> str:
    from importlib.metadata import version

    return version("truespin")


def bundled(folder: str) -> Path:
    """A folder of the repository, such as "scenes", whether we run from a wheel or from a checkout."""
    in_wheel = _PACKAGE / "bundled" / folder
    return in_wheel if in_wheel.is_dir() else _PACKAGE.parents[1] / folder


def copy_examples(target: Path) -> None:
    copies = {
        target / folder / source.relative_to(bundled(folder)): source.read_bytes()
        for folder in ("scenes", "models")
        for source in bundled(folder).rglob("*")
        if source.is_file() and "__pycache__" not in source.parts
    }
    for path, content in copies.items():
        if path.is_file() and path.read_bytes() != content:
            raise InputError("This file has been changed, and is left as it is. Choose another folder.", path)
    for path, content in copies.items():
        if not path.is_file():
            write_whole(path, content)
