"""Fewer triangles for a picture, by merging the vertices in each cell of a grid.

manifold3d's simplify takes several times as long, accepts only perfect meshes, and cannot be held to a count.
"""

import numpy as np
from numpy.typing import NDArray

from truespin.geometry.integrals import area_vectors, bounds, diagonal
from truespin.machine.frames import Floats
from truespin.machine.solid import Mesh

Indices = NDArray[np.intp]

FINEST = 2**-12  # of the diagonal
PULL = 1e-2  # toward a cell's mean vertex, which decides whatever its faces leave free


def simplified(mesh: Mesh, most: int) -> Mesh:
    """At most `most` triangles. A mesh that has no more is returned as it is."""
    if len(mesh.faces) <= most:
        return mesh
    areas, corner = area_vectors(mesh), bounds(mesh)[0]
    cell = max(np.sqrt(np.linalg.norm(areas, axis=1).sum() / most), FINEST * diagonal(mesh))
    while True:
        keys = ((mesh.vertices - corner) / cell).astype(np.int64) @ [1, 2**13, 2**26]
        cells = np.unique(keys, return_inverse=True)[1]
        faces = cells[mesh.faces]
        faces = faces[(faces != np.roll(faces, 1, axis=1)).all(axis=1)]
        if len(faces) <= most:
            return Mesh(_best_points(mesh, areas, cells, cell), faces.astype(np.int32))
        cell *= 1.03 * np.sqrt(len(faces) / most)


def _best_points(mesh: Mesh, areas: Floats, cells: Indices, cell: float) -> Floats:
    """In each cell, the point nearest the planes of its faces, so that edges and corners stay sharp."""
    count = int(cells.max()) + 1

    def total(owners: Indices, values: Floats) -> Floats:
        return np.column_stack([np.bincount(owners, column, count) for column in values.T])

    means = total(cells, mesh.vertices) / np.bincount(cells)[:, None]
    normals = areas / np.maximum(np.linalg.norm(areas, axis=1, keepdims=True), 1e-300)
    stiffness, load = np.zeros((count, 3, 3)), np.zeros((count, 3))
    for corners in mesh.faces.T:
        owners = cells[corners]
        heights = np.einsum("ij,ij->i", normals, mesh.vertices[corners] - means[owners])
        load += total(owners, areas * heights[:, None])
        for row in range(3):
            stiffness[:, row] += total(owners, areas * normals[:, row, None])
    stiffness += np.eye(3) * (PULL * np.trace(stiffness, axis1=1, axis2=2) + 1e-300)[:, None, None]
    return np.asarray(means + np.linalg.solve(stiffness, load[..., None])[..., 0].clip(-cell, cell))
