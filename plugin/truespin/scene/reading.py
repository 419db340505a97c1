"""The state that is needed while a scene is read."""

import unicodedata
from dataclasses import field
from pathlib import Path

from truespin.diagnostics import Diagnostic
from truespin.errors import InputError
from truespin.frozen import frozen
from truespin.scene.document import Document
from truespin.scene.overrides import Overrides


@frozen
class Reading:
    """Diagnostics are collected here, and then stored in the machine."""

    document: Document
    overrides: Overrides
    diagnostics: list[Diagnostic] = field(default_factory=list)

    def find_file(self, typed: str) -> Path:
        """A path relative to the scene, matched as Windows and macOS would match it."""
        if self.document.path is None:
            return Path(typed)
        path = self.document.path.parent
        try:
            for name in Path(typed.strip().replace("\\", "/")).expanduser().parts:
                alike = [] if (path / name).exists() else _named_alike(path, name)
                path = alike[0] if len(alike) == 1 else path / name
            if path.is_file():
                return path
        except (OSError, ValueError, RuntimeError):
            pass
        raise InputError(f'There is no file "{typed}". Paths are relative to the scene\'s folder.')


def _named_alike(folder: Path, name: str) -> list[Path]:
    def folded(text: str) -> str:
        return unicodedata.normalize("NFC", text).casefold()

    return [entry for entry in folder.iterdir() if folded(entry.name) == folded(name)]
