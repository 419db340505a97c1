"""A file's bodies as plain data, which can leave the process that read them."""

import hashlib
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from OCP.BinTools import BinTools
from OCP.TopLoc import TopLoc_Location
from OCP.TopoDS import TopoDS_Shape

from truespin.errors import InputError
from truespin.geometry.brep.body import estimate_of
from truespin.geometry.brep.estimates import Estimate
from truespin.geometry.brep.exact import Archive, Stored, Survey, Unweighed, shape_of
from truespin.geometry.brep.faces import round_faces
from truespin.geometry.brep.integration import integrate
from truespin.geometry.brep.read import read_bodies
from truespin.geometry.brep.seams import seam_cones
from truespin.geometry.brep.topology import MM, SOLID, Shape, compound, each, guarded, matrix_of
from truespin.geometry.packing import packed
from truespin.machine.frames import Placement
from truespin.machine.mass import MassProperties
from truespin.machine.solid import Body
from truespin.progress import announce

_FULL = "The temporary folder cannot be written. Check that the disk is not full."


def packed_reading(path: Path, unit: float | None) -> bytes:
    """The source and the bodies, with no path in them, and the other files that were read, from the file's folder."""
    source, model = read_bodies(path, unit)
    exact = [body for body in model.bodies if body.exact is not None]
    archive = _archived([shape_of(body) for body in exact])
    stored = _stored(archive, exact)
    bodies = tuple(body if body.exact is None else replace(body, exact=next(stored)) for body in model.bodies)
    others = tuple(
        str(other.relative_to(path.parent) if other.is_relative_to(path.parent) else other)
        for other in model.companions
    )
    return packed((replace(source, path=None), replace(model, bodies=bodies, companions=()), others))


def packed_weights(path: Path, request: tuple[Archive, dict[int, MassProperties]]) -> bytes:
    """The exact mass properties of some of an archive's solids, from estimates; both in each one's own frame."""
    archive, estimates = request
    solids, found = _solids(archive.content), list[tuple[int, MassProperties]]()
    for index, estimate in estimates.items():
        announce("Integrating solids", len(found) / len(estimates))
        with guarded():
            found.append((index, integrate(solids[index].Located(TopLoc_Location()), estimate)))
    return packed(tuple(found))


@lru_cache(maxsize=1)  # an engine's parts are asked for one by one
def _solids(content: bytes) -> list[Shape]:
    return restored(content)


def _stored(archive: Archive, bodies: Sequence[Body]) -> Iterator[Stored]:
    """The instances of a part are surveyed once, and share an estimate."""
    parts: dict[Any, tuple[int, Estimate, Survey | None]] = {}
    for index, body in enumerate(bodies):
        shape = shape_of(body)
        matrix = matrix_of(shape.Location().Transformation())
        move = Placement(matrix[:, :3], matrix[:, 3] * MM)
        if (part := shape.TShape()) not in parts:
            announce("Finding round faces", index / len(bodies))
            own = body.properties.placed(move.inverse())
            home = replace(body, properties=own, exact=shape.Located(TopLoc_Location()))
            parts[part] = index, estimate_of(home), _survey(home)
        first, estimate, survey = parts[part]
        if survey:
            volumes, centers = survey.seams
            survey = Survey(
                tuple(face.placed(move) for face in survey.cylinders), (volumes, move.apply(centers))
            )
        yield Stored(archive, index, survey, Unweighed(first, estimate, move))


def _survey(body: Body) -> Survey | None:
    try:
        with guarded():
            return Survey(round_faces(body), seam_cones(body))
    except InputError:  # which matters only if this body is used
        return None


def _archived(solids: Sequence[Shape]) -> Archive:
    with TemporaryDirectory(prefix="truespin-") as folder:
        if not BinTools.Write_s(compound(solids), str(file := Path(folder, "solids"))):
            raise InputError(_FULL)
        content = file.read_bytes()
    return Archive(content, hashlib.sha256(content).hexdigest())


def restored(content: bytes) -> list[Shape]:
    try:
        with TemporaryDirectory(prefix="truespin-") as folder:
            (file := Path(folder, "solids")).write_bytes(content)
            BinTools.Read_s(shapes := TopoDS_Shape(), str(file))
    except OSError:
        raise InputError(_FULL) from None
    return list(each(SOLID, shapes))
