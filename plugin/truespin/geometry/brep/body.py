"""One closed solid as a Body: its triangles and its mass properties."""

import io
import struct
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray
from OCP.BinTools import BinTools, BinTools_FormatVersion
from OCP.BRep import BRep_Builder, BRep_Tool
from OCP.BRepMesh import BRepMesh_IncrementalMesh
from OCP.BRepTools import BRepTools
from OCP.IMeshTools import IMeshTools_Parameters
from OCP.TopAbs import TopAbs_Orientation
from OCP.TopLoc import TopLoc_Location
from OCP.TopoDS import TopoDS_Face

from truespin.diagnostics import Diagnostics, note
from truespin.geometry.brep.estimates import Estimate, no_volume
from truespin.geometry.brep.exact import SAG
from truespin.geometry.brep.integration import integrate
from truespin.geometry.brep.topology import FACE, MM, SHELL, SOLID, Shape, compound, diagonal, each, matrix_of
from truespin.geometry.integrals import area_vectors, joined, mesh_properties
from truespin.geometry.repair.edges import Edges, without_collapsed
from truespin.geometry.repair.holes import cap_holes
from truespin.geometry.repair.weld import first_equal, renumber
from truespin.geometry.repair.wording import naming
from truespin.machine.frames import Floats
from truespin.machine.solid import Body, Mesh

TURN = 0.25  # radians between neighbouring facets
ALLOWANCE = 3  # times what the facets' sag explains

_BINARY, _HEAD = BinTools_FormatVersion.BinTools_FormatVersion_VERSION_3, struct.Struct("<ii?d")


def tessellate(shape: Shape, sag: float = SAG, turn: float = TURN) -> Mesh:
    """In metres."""
    size = diagonal(shape)
    BRepTools.Clean_s(shape)
    wanted = IMeshTools_Parameters()
    wanted.Deflection, wanted.Angle, wanted.AngleInterior = sag * size, turn, 4 * turn
    wanted.InParallel = True
    BRepMesh_IncrementalMesh(shape, wanted)
    patches = [patch for face in each(FACE, shape) if (patch := _patch(face))]
    BRepTools.Clean_s(shape)
    if not patches:
        return Mesh(np.zeros((0, 3)), np.zeros((0, 3), dtype=np.int32))
    whole = joined(patches)
    return _welded(Mesh(whole.vertices * MM, whole.faces), 1e-9 * size * MM)


def _patch(face: Shape) -> Mesh | None:
    location = TopLoc_Location()
    triangulation = BRep_Tool.Triangulation_s(face, location)
    if triangulation is None or not triangulation.NbTriangles():
        return None
    points, faces = _arrays(triangulation)
    matrix = matrix_of(location.Transformation())
    flipped = face.Orientation() == TopAbs_Orientation.TopAbs_REVERSED
    return Mesh(points @ matrix[:, :3].T + matrix[:, 3], faces[:, ::-1] if flipped else faces)


def _arrays(triangulation: Any) -> tuple[Floats, NDArray[np.int32]]:
    """Through version 3 of OpenCascade's binary format, which is fifteen times quicker than asking for each."""
    BRep_Builder().MakeFace(bare := TopoDS_Face(), triangulation)
    BinTools.Write_s(bare, stream := io.BytesIO(), True, False, _BINARY)
    record = stream.getvalue().partition(b"Triangulations 1\n")[2]
    nodes, triangles, has_uv, _ = _HEAD.unpack_from(record)
    points = np.frombuffer(record, "<f8", 3 * nodes, _HEAD.size)
    faces = np.frombuffer(record, "<i4", 3 * triangles, _HEAD.size + 8 * nodes * (5 if has_uv else 3))
    return points.reshape(-1, 3), faces.reshape(-1, 3) - 1


def _welded(mesh: Mesh, spacing: float) -> Mesh:
    # Faces take the points of a shared edge from one list, so they agree to rounding. The grid is
    # shifted by an odd amount, so that round coordinates do not fall on its lines.
    cells = np.floor(mesh.vertices / spacing + 0.3819660113).astype(np.int64)
    kept, place = renumber(first_equal(list(cells.T)))
    return Mesh(mesh.vertices[kept], without_collapsed(place[mesh.faces]))


def closed_mesh(solid: Shape, sag: float = SAG) -> Mesh:
    """OpenCascade leaves slits along faulty edges."""
    mesh = tessellate(solid, sag)
    return cap_holes(mesh)[0] or mesh if len(Edges.of(mesh.faces).uncancelled()) else mesh


def faceted_body(solid: Shape, name: str, may_turn: bool = False) -> tuple[Body, Diagnostics]:
    """With the mass properties of its triangles. With `may_turn`, a solid that faces inward is reversed."""
    mesh = closed_mesh(solid)
    faceted = mesh_properties(mesh)
    if may_turn and faceted.volume < 0:
        body, _ = faceted_body(compound((shell.Reversed() for shell in each(SHELL, solid)), SOLID), name)
        return body, (naming(note, "inverted-normals", "Fixed inverted normals on: {names}.", [name]),)
    if not faceted.volume > 0 or len(Edges.of(mesh.faces).uncancelled()):
        raise no_volume(name)
    return Body(name, mesh, faceted, solid), ()


def estimate_of(faceted: Body) -> Estimate:
    size, area = diagonal(faceted.exact) * MM, float(np.linalg.norm(area_vectors(faceted.mesh), axis=1).sum())
    return Estimate(faceted.name, faceted.properties, size, ALLOWANCE * SAG * size * area)


def body_of(solid: Shape, name: str, may_turn: bool = False) -> tuple[Body, Diagnostics]:
    """With its exact mass properties, and a warning if those of its triangles disagree."""
    body, notes = faceted_body(solid, name, may_turn)
    exact = integrate(body.exact, body.properties)
    return replace(body, properties=exact), (*notes, *estimate_of(body).faults(exact))
