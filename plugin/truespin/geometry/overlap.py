"""Where closed meshes run into each other. Booleans are manifold3d's, in float64."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from copy import copy
from functools import cache
from typing import TYPE_CHECKING

import numpy as np

from truespin.errors import InputError
from truespin.frozen import frozen
from truespin.geometry.integrals import bounds, mesh_properties, winding_number
from truespin.geometry.slivers import ROUNDING, Containment, without_slivers
from truespin.machine.frames import Floats
from truespin.machine.mass import MassProperties
from truespin.machine.solid import Body, Mesh, Part
from truespin.progress import announce

if TYPE_CHECKING:
    from manifold3d import Manifold

# Shares of the smaller body. No fit is as deep as the first, and a screw drawn without its hole stays under the
# second.
_MOST, _NEARLY_ALL = 0.8, 0.98
# Triangles from which a boolean costs many times a look at where they lie, and so few bodies that it pays.
_LARGE, _FEW = 100_000, 8


@frozen(eq=False)
class Union:
    """Bodies with the space that they share counted once, at unit density.

    `buried` lie wholly inside another, and `unchecked` could not be compared with the rest. `uncertainty` is how far
    the centre may be out because the overlaps of exact bodies are measured on their triangles. `versions` are
    pairs that may be one body at two stages of its design, with the share of the smaller that both fill.
    """

    properties: MassProperties
    shared_volume: float = 0.0
    overlapping: tuple[str, ...] = ()
    buried: tuple[str, ...] = ()
    unchecked: tuple[str, ...] = ()
    uncertainty: float = 0.0
    versions: tuple[tuple[str, str, float], ...] = ()


def to_manifold(mesh: Mesh) -> Manifold:
    from manifold3d import Manifold, ManifoldError, Mesh64

    try:
        return Manifold(
            Mesh64(np.array(mesh.vertices, order="C"), np.array(mesh.faces, np.uint64, order="C"))
        )
    except ManifoldError as error:
        raise InputError(f"A body's surface cannot be cut or joined ({error}). Repair it in CAD.") from None


def from_manifold(solid: Manifold) -> Mesh:
    mesh = solid.to_mesh64()
    return Mesh(np.array(mesh.vert_properties[:, :3]), np.array(mesh.tri_verts, dtype=np.int32))


def unite(bodies: Sequence[Body]) -> Union:
    """The bodies' own sum, less what each shares with those before it. With no overlap, the sum itself."""
    total = MassProperties.total(body.properties for body in bodies)
    if len(bodies) == 1:
        return Union(total)
    boxes = np.array([bounds(body.mesh) for body in bodies])
    excess, buried, unchecked = [], set[int](), set[int]()
    versions, contains = [], cache(Containment)
    overlapping = defaultdict[int, float](float)  # the volume that each body shares

    @cache
    def solid(index: int) -> Manifold | None:
        try:
            return to_manifold(bodies[index].mesh)
        except InputError:
            unchecked.add(index)
            return None

    for index, body in enumerate(bodies):
        announce("Looking for overlaps", index / len(bodies))
        shared = []
        for other in _near(boxes[index], boxes[:index]):
            meshes = sorted([body.mesh, bodies[other].mesh], key=lambda mesh: len(mesh.faces))
            if len(bodies) <= _FEW and lies_within(*meshes) is False:
                continue
            one, two = solid(index), solid(other)
            smaller = (
                other if bodies[other].properties.volume < (1 - ROUNDING) * body.properties.volume else index
            )
            if one is None or two is None:
                continue
            if (common := without_slivers(one ^ two, body, bodies[other], contains)) is not None:
                shared.append(common)
                overlapping[index] += common.volume()
                overlapping[other] += common.volume()
                share = common.volume() / (one if smaller == index else two).volume()
                if _are_twins(body, bodies[other]) and share > _NEARLY_ALL:
                    shared = [one]
                    break
                if share > 1 - 1e-6:
                    buried.add(smaller)
                    if smaller == index:  # nothing of it is left to share
                        break
                elif share > (_MOST if _are_alike_in_size(body, bodies[other]) else _NEARLY_ALL):
                    versions.append((bodies[other].name, body.name, share))
        if shared:
            excess.append(_share_of(body, union_of(shared), solid(index)).removed())

    def names(indices: Iterable[int]) -> tuple[str, ...]:
        return tuple(bodies[index].name for index in sorted(indices))

    united = MassProperties.total([total, *excess]) if excess else total
    named = names(overlapping), names(buried), names(unchecked)
    return Union(
        united,
        total.volume - united.volume,
        *named,
        _uncertainty(bodies, overlapping, united),
        tuple(versions),
    )


def _uncertainty(bodies: Sequence[Body], shared: Mapping[int, float], whole: MassProperties) -> float:
    """Twice what its triangles do to each exact body's first moment, in the share of it that overlaps."""

    def moment(piece: MassProperties) -> Floats:
        return piece.volume * (piece.center - whole.center)

    total = 0.0
    for index, volume in shared.items():
        if (body := bodies[index]).exact is not None:
            error = np.linalg.norm(moment(mesh_properties(body.mesh)) - moment(body.properties))
            total += 2 * float(error) * min(volume / body.properties.volume, 1.0)
    return total / whole.volume


def overlap_volume(a: Part, b: Part) -> float:
    """The volume that two parts share, in m³. Faces that touch give none, and faceted fits very little."""
    placements = dict.fromkeys(b.solid.bodies, b.placement)
    others = [body.mesh.placed(b.placement) for body in b.solid.bodies]
    boxes = np.array([bounds(mesh) for mesh in others])
    other_solid = cache(lambda index: to_manifold(others[index]))
    contains = cache(lambda body: Containment(body, placements[body]))
    shared = []
    for body in map(copy, a.solid.bodies):  # the two parts may be one solid in two places
        placements[body], mesh = a.placement, body.mesh.placed(a.placement)
        if near := list(_near(bounds(mesh), boxes)):
            solid = to_manifold(mesh)
            found = (
                without_slivers(solid ^ other_solid(index), body, b.solid.bodies[index], contains)
                for index in near
            )
            shared += [common for common in found if common is not None]
    return max(float(union_of(shared).volume()), 0.0) if shared else 0.0


def lies_within(small: Mesh, large: Mesh) -> bool | None:
    """Told without a boolean, for a very large mesh none of whose triangles come near; else None."""
    if len(large.faces) < _LARGE:
        return None
    low, high = bounds(small)
    beyond = np.packbits(np.hstack([large.vertices < low, large.vertices > high]), axis=1).ravel()
    a, b, c = beyond[large.faces.T]
    return winding_number(large, small.vertices[0]) != 0 if (a & b & c).all() else None


def _near(box: Floats, boxes: Floats) -> Iterator[int]:
    """Those of `boxes` that reach into `box`."""
    depths = np.minimum(boxes[:, 1], box[1]) - np.maximum(boxes[:, 0], box[0])
    return iter(np.flatnonzero((depths > ROUNDING * (box[1] - box[0])).all(axis=1)).tolist())


def union_of(solids: list[Manifold]) -> Manifold:
    from manifold3d import Manifold, OpType

    return Manifold.batch_boolean(solids, OpType.Add)


def _are_twins(a: Body, b: Body) -> bool:
    """The same body exported twice, which has one reading only."""
    one, two = a.properties, b.properties
    alike = np.allclose(one.inertia, two.inertia, rtol=0, atol=1e-7 * np.trace(one.inertia))
    return alike and bool(np.linalg.norm(one.center - two.center) < 1e-7 * one.volume ** (1 / 3))


def _are_alike_in_size(a: Body, b: Body) -> bool:
    return 0.5 < a.properties.volume / b.properties.volume < 2


def _share_of(body: Body, shared: Manifold, whole: Manifold) -> MassProperties:
    is_whole = shared.volume() > (1 - ROUNDING) * whole.volume()
    return body.properties if is_whole else mesh_properties(from_manifold(shared))
