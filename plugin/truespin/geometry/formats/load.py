"""Choosing the reader for a mesh format."""

import struct
from dataclasses import replace
from importlib import import_module
from pathlib import Path

import numpy as np

from truespin.errors import InputError
from truespin.geometry.formats.pieces import Contents

_READERS = {"3MF": "threemf", "GLB": "gltf", "DAE": "collada"}
# What following a damaged file's own counts, names and references runs into.
_DAMAGE = (ValueError, LookupError, TypeError, AttributeError, OverflowError, StopIteration, struct.error)


def load(path: Path, format_name: str) -> Contents:
    reader = import_module(f"{__package__}.{_READERS.get(format_name, format_name.lower())}")
    try:
        with np.errstate(all="ignore"):  # coordinates that are not finite are refused by name
            contents: Contents = reader.read(path)
    except RecursionError:
        raise InputError(
            "A part of the model contains itself, or is nested without end. Export it again."
        ) from None
    except _DAMAGE as error:
        fault = (
            f"{str(error)[:80]} is missing or unknown" if isinstance(error, KeyError) else str(error)[:120]
        )
        raise InputError(f"This is not a sound {format_name} file ({fault}). Export it again.") from error
    pieces = [piece for piece in contents.pieces if len(piece.mesh.faces)]
    if not pieces:
        raise InputError(
            "The file holds no triangles: it is empty, or has only points or lines. Export a solid."
        )
    return replace(contents, pieces=pieces)
