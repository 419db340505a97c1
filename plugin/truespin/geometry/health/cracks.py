"""Closing cracks: free edges whose ends all but coincide."""

import numpy as np

from truespin.geometry.health.doubt import Unknown
from truespin.geometry.health.edges import Edges
from truespin.geometry.health.weld import components
from truespin.geometry.integrals import area_vectors
from truespin.machine.frames import Floats
from truespin.machine.solid import Mesh

# As shares of the model's size. A wide crack is closed only between edges much longer than it.
HAIRLINE = 1e-6
WIDEST_CRACK = 1e-3
_NEIGHBOURS = 8


def close_cracks(mesh: Mesh, size: float, step: float) -> Mesh:
    """The same faces in the same order, some perhaps collapsed. `step` is the file's rounding."""
    hairline = min(max(HAIRLINE * size, 2 * step), WIDEST_CRACK * size)
    return _merge(_merge(mesh, hairline, hairline), hairline, WIDEST_CRACK * size)


def _merge(mesh: Mesh, always: float, at_most: float) -> Mesh:
    free = Edges.of(mesh.faces).uncancelled()
    free = free[free[:, 0] != free[:, 1]]
    if len(free) == 0:
        return mesh
    from scipy.spatial import KDTree

    ends, place = np.unique(free.ravel(), return_inverse=True)
    points = mesh.vertices[ends]
    shortest = np.full(len(ends), np.inf)
    lengths = np.linalg.norm(mesh.vertices[free[:, 0]] - mesh.vertices[free[:, 1]], axis=1)
    np.minimum.at(shortest, place, np.repeat(lengths, 2))
    reach = np.clip(shortest / 5, always, at_most)
    distances, nearest = map(
        np.asarray, KDTree(points).query(points, _NEIGHBOURS, distance_upper_bound=at_most)
    )
    a, column = np.nonzero(distances <= reach[:, None])
    b = nearest[a, column]
    mutual = distances[a, column] <= reach[b]
    labels = components(len(ends), a[mutual], b[mutual])
    target = np.arange(len(mesh.vertices), dtype=np.int32)
    target[ends] = ends[np.unique(labels, return_index=True)[1]][labels]
    return Mesh(mesh.vertices, target[mesh.faces])


def moves(before: Mesh, after: Mesh) -> Floats:
    """For each face, how far its corners went."""
    distances = np.zeros(before.faces.shape)
    moved = before.faces != after.faces
    shifts = before.vertices[before.faces[moved]] - after.vertices[after.faces[moved]]
    distances[moved] = np.linalg.norm(shifts, axis=1)
    return distances


def swept(mesh: Mesh, distances: Floats) -> Unknown:
    """The volume that faces can sweep when their corners move so far."""
    moved = Mesh(mesh.vertices, mesh.faces[distances.any(axis=1)])
    volume = np.linalg.norm(area_vectors(mesh), axis=1) @ distances.mean(axis=1)
    return Unknown.among(mesh.vertices[moved.faces.ravel()], float(volume))
