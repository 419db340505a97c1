"""A solid's moments by the divergence theorem. They check those of integrals.py, so share no arithmetic."""

from collections.abc import Sequence
from contextlib import suppress
from weakref import WeakKeyDictionary

import numpy as np

from truespin.errors import InputError
from truespin.geometry.brep.exact import SAG
from truespin.geometry.by_shape import by_shape
from truespin.geometry.integrals import bounds, cross
from truespin.geometry.overlap import from_manifold, to_manifold
from truespin.machine.frames import Floats
from truespin.machine.mass import MassProperties
from truespin.machine.solid import Mesh, Part, Solid

_CHUNK = 8192
_MOST_UNITED = 30_000  # triangles: a union takes about 10 µs for each
_ROUNDING = 1e-9  # of sums of millions of terms, in float64
_BOOLEANS = 1e-6  # a body that is this nearly inside another counts as wholly inside
# Four points of a triangle, and their weights, that integrate any cubic exactly.
_POINTS, _WEIGHTS = np.vstack([0.2 + 0.4 * np.eye(3), np.full(3, 1 / 3)]), np.array([25, 25, 25, -27]) / 48
_POWER_OF_Z = np.array([0.0, 0.0, 0.0, 1.0])
_known = WeakKeyDictionary[Solid, tuple[Floats, Floats]]()


def surface_moments(solid: Solid) -> tuple[Floats, Floats]:
    """The volume integral of p pᵀ, with p = (1, x, y, z) from the stated centre, and its allowance."""
    if solid not in _known:
        _known[solid] = _moments([Part("", solid, 1.0)])
    return _known[solid]


@by_shape(0, made_of=[])
def _moments(alone: Sequence[Part]) -> tuple[Floats, Floats]:
    solid = alone[0].solid
    origin, meshes = solid.properties.center, [body.mesh for body in solid.bodies]
    if _overlaps(solid) and not overlap_is_taken_over(solid):
        meshes = _united(meshes)
    found = np.sum([_integral(mesh, origin) for mesh in meshes], axis=0)
    if overlap_is_taken_over(solid):
        found -= _stated_overlap(solid)
    scale = np.sqrt(np.abs([found[0, 0], *[np.trace(found[1:, 1:])] * 3]))
    allowed = (_BOOLEANS if _overlaps(solid) else _ROUNDING) * np.outer(scale, scale)
    skins = (_skin(body.mesh, origin) for body in solid.bodies if body.exact is not None)
    return found, sum(skins, allowed)


def overlap_is_taken_over(solid: Solid) -> bool:
    """Whether the space that its bodies share is taken from the first method, being slow to find again."""
    return _overlaps(solid) and sum(len(body.mesh.faces) for body in solid.bodies) > _MOST_UNITED


def as_moments(body: MassProperties, origin: Floats) -> Floats:
    arm = [1, *(body.center - origin)]
    spread = np.trace(body.inertia) / 2 * np.eye(3) - body.inertia
    return np.asarray(body.mass * np.outer(arm, arm) + np.pad(spread, (1, 0)))


def _overlaps(solid: Solid) -> bool:
    return sum(body.properties.volume for body in solid.bodies) > (1 + 1e-12) * solid.properties.volume


def _stated_overlap(solid: Solid) -> Floats:
    """Limited to what is possible for that much volume inside the solid's box."""
    origin = solid.properties.center
    shared = sum(
        (as_moments(b.properties, origin) for b in solid.bodies), -as_moments(solid.properties, origin)
    )
    reach = [1, *np.max([np.abs(bounds(body.mesh) - origin) for body in solid.bodies], axis=(0, 1))]
    most = shared[0, 0] * np.outer(reach, reach)
    return np.asarray(np.clip(shared, most * (np.eye(4) - 1), most))


def _integral(mesh: Mesh, origin: Floats) -> Floats:
    """The integral of g·zⁿ over the volume is that of g·zⁿ⁺¹/(n + 1) over the surface, projected along z."""
    total, vertices = np.zeros((4, 4)), np.subtract(mesh.vertices.T, origin[:, None], order="C")
    for start in range(0, len(mesh.faces), _CHUNK):
        x, y, _ = corners = vertices.take(mesh.faces[start : start + _CHUNK].T, axis=1)
        shadow = ((x[1] - x[0]) * (y[2] - y[0]) - (x[2] - x[0]) * (y[1] - y[0])) / 2
        seen = np.flatnonzero(shadow)
        points = np.ones((4, 4, len(seen)))
        np.matmul(_POINTS, corners.take(seen, axis=2), out=points[1:])
        weighted = points * (points[3] * shadow[seen] * _WEIGHTS[:, None])
        total += np.vecdot(weighted[:, None], points).sum(axis=2)
    return np.asarray(total / (1 + _POWER_OF_Z + _POWER_OF_Z[:, None]))


def _united(meshes: list[Mesh]) -> list[Mesh]:
    """One union of all, where overlap.py subtracts pair by pair. What cannot be joined counts whole in both."""
    from manifold3d import Manifold, OpType

    solids = {}
    for mesh in meshes:
        with suppress(InputError):
            solids[mesh] = to_manifold(mesh)
    union = from_manifold(Manifold.batch_boolean(list(solids.values()), OpType.Add))
    return [union, *(mesh for mesh in meshes if mesh not in solids)]


def _skin(mesh: Mesh, origin: Floats) -> Floats:
    """The most that a layer between a B-rep's true surface and its facets can add to each integral."""
    vertices = np.subtract(mesh.vertices.T, origin[:, None], order="C")
    a, b, c = vertices.take(mesh.faces.T, axis=1).swapaxes(0, 1)
    thickness = SAG * np.linalg.norm(np.ptp(vertices, axis=1))
    volumes = thickness * np.linalg.norm(cross(b - a, c - a), axis=0) / 2
    shares = sum(np.bincount(corner, volumes, len(mesh.vertices)) for corner in mesh.faces.T) / 3
    arms = np.insert(np.abs(vertices), 0, 1.0, axis=0)
    return np.asarray((arms * shares) @ arms.T)
