"""What tests need from outside the repository."""

import json
import os
import shutil
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
SCENES = ROOT / "scenes"
MODELS = ROOT / "models"


def shared_cad(name):
    """A third party's CAD file, which is kept beside the checkout and never in it."""
    path = ROOT.parent / "shared" / "cad" / name
    if not path.exists():
        pytest.skip(f"{name} is not beside the checkout")
    return path


def manifest():
    return json.loads(shared_cad("manifest.json").read_text(encoding="utf-8"))["files"]


def need_program(*names):
    """The first of these programs on PATH. Without one a test skips, except in CI."""
    for name in names:
        if path := shutil.which(name):
            return path
    reason = f"{names[0]} is not installed"
    return pytest.fail(reason) if os.environ.get("CI") else pytest.skip(reason)
