"""Where closed meshes run into each other."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from truespin.machine.solid import Mesh, Part

if TYPE_CHECKING:
    from manifold3d import Manifold


def to_manifold(mesh: Mesh) -> Manifold:
    from manifold3d import Manifold, Mesh64

    return Manifold(Mesh64(np.array(mesh.vertices, order="C"), np.array(mesh.faces, np.uint64, order="C")))


def from_manifold(solid: Manifold) -> Mesh:
    mesh = solid.to_mesh64()
    return Mesh(np.array(mesh.vert_properties[:, :3]), np.array(mesh.tri_verts, dtype=np.int32))


def overlap_volume(a: Part, b: Part) -> float:
    return sum(
        (to_manifold(one.mesh.placed(a.placement)) ^ to_manifold(other.mesh.placed(b.placement))).volume()
        for one in a.solid.bodies
        for other in b.solid.bodies
    )
