"""A solid's triangles, welded into one closed mesh."""

import numpy as np
from OCP.BRep import BRep_Tool
from OCP.BRepMesh import BRepMesh_IncrementalMesh
from OCP.BRepTools import BRepTools
from OCP.TopAbs import TopAbs_Orientation
from OCP.TopLoc import TopLoc_Location

from truespin.geometry.brep.topology import FACE, MM, Shape, diagonal, each, matrix_of
from truespin.machine.solid import Mesh

SAG = 5e-5  # how far a chord may stand off its surface, as a share of the solid's diagonal
TURN = 0.25  # radians between neighbouring facets


def tessellate(shape: Shape, sag: float = SAG, turn: float = TURN) -> Mesh:
    """In metres."""
    size = diagonal(shape)
    BRepTools.Clean_s(shape)
    BRepMesh_IncrementalMesh(shape, sag * size, False, turn, True)
    patches = [patch for face in each(FACE, shape) if (patch := _patch(face))]
    BRepTools.Clean_s(shape)
    if not patches:
        return Mesh(np.zeros((0, 3)), np.zeros((0, 3), dtype=np.int32))
    starts = np.cumsum([0] + [len(patch.vertices) for patch in patches])
    vertices = np.concatenate([patch.vertices for patch in patches])
    faces = np.concatenate([patch.faces + start for patch, start in zip(patches, starts, strict=False)])
    return _welded(Mesh(vertices * MM, faces), 1e-9 * size * MM)


def is_closed(mesh: Mesh) -> bool:
    """Whether every directed edge is cancelled by one that runs the other way."""
    start, end = mesh.faces.ravel().astype(np.int64), mesh.faces[:, [1, 2, 0]].ravel().astype(np.int64)
    count = len(mesh.vertices)
    return count > 0 and np.array_equal(np.sort(start * count + end), np.sort(end * count + start))


def _patch(face: Shape) -> Mesh | None:
    location = TopLoc_Location()
    triangulation = BRep_Tool.Triangulation_s(face, location)
    if triangulation is None or not triangulation.NbTriangles():
        return None
    node, triangle = triangulation.Node, triangulation.Triangle
    points = np.array([node(index + 1).Coord() for index in range(triangulation.NbNodes())])
    faces = np.array([triangle(index + 1).Get() for index in range(triangulation.NbTriangles())]) - 1
    matrix = matrix_of(location.Transformation())
    flipped = (face.Orientation() == TopAbs_Orientation.TopAbs_REVERSED) != (np.linalg.det(matrix[:, :3]) < 0)
    return Mesh(points @ matrix[:, :3].T + matrix[:, 3], faces[:, ::-1] if flipped else faces)


def _welded(mesh: Mesh, grain: float) -> Mesh:
    # Faces take the points of a shared edge from one list, so they agree to rounding. The grid is
    # shifted by an odd amount, so that round coordinates do not fall on its lines.
    cells = np.floor(mesh.vertices / grain + 0.3819660113).astype(np.int64)
    _, first, index = np.unique(cells, axis=0, return_index=True, return_inverse=True)
    faces = index.ravel()[mesh.faces].astype(np.int32)
    whole = (faces != faces[:, [1, 2, 0]]).all(axis=1)
    return Mesh(mesh.vertices[first], faces[whole])
