"""Keyways: two flat walls that face each other across a radius, with a floor, in a bore or a shaft.

Each is measured in a frame of its own, whose x runs out along that radius and whose z is the spin axis.
"""

import cmath
import math
from collections.abc import Callable, Iterator, Sequence
from functools import cache, partial
from itertools import compress

import numpy as np

from truespin.frozen import frozen
from truespin.geometry.by_shape import by_shape
from truespin.geometry.features.sections import cuts
from truespin.geometry.features.surface import Facets, Flags, samples
from truespin.machine.features import Keyway
from truespin.machine.findings import RoundFace
from truespin.machine.frames import Axis, Floats, Placement
from truespin.machine.solid import Mesh, Part
from truespin.recognition.bores import coaxial_faces

# Standard keys are 0.2 to 0.42 of the diameter wide, and a Woodruff key's seat is up to 1.8 widths deep.
_NARROWEST, _WIDEST = 0.1, 0.52
_SHALLOWEST, _DEEPEST_IN_BORE, _DEEPEST_IN_SHAFT = 0.12, 1.3, 2.0
_SHORTEST_IN_SHAFT = 0.9  # widths: a shorter slot is a notch in a rim
_MOST_AROUND = 2  # more than this in one section are splines, teeth or winding slots
_SQUARE = 0.02  # rad, and widths: how far a wall may be from parallel and from its place
_CHAMFER = 0.2  # widths, at the mouth and in the corners
_Measure = Callable[[bool], Keyway]


@frozen
class _Slot:
    face: RoundFace
    angle: float
    width: float

    @property
    def inward(self) -> int:
        """The way along x that leads into the material."""
        return 1 if self.face.hole else -1

    def depth(self, x: Floats) -> Floats:
        """Below the line between the two edges of the mouth."""
        return self.inward * (x - math.sqrt(self.face.radius**2 - self.width**2 / 4))


@by_shape(2, made_of=[Keyway])
def empty_keyways(parts: Sequence[Part], axis: Axis) -> tuple[Keyway, ...]:
    """Those in which the model has no key, in order along the axis."""
    faces = coaxial_faces(parts, axis)
    longest = sorted(faces, key=lambda face: -face.length)
    middles, halves = np.reshape([(face.center[2], face.length / 2) for face in longest], (-1, 2)).T
    found: list[Keyway] = []
    for part in parts if faces else ():
        into_rotor = part.placement.then(axis.rotor_from_model)
        for sample in samples(part.solid):
            facets, own = sample.facets.placed(into_rotor), dict[Keyway, _Measure]()
            radius_of = cache(partial(_mean_radius, body=facets))
            upright = facets[(np.abs(facets.normals[:, 2]) < _SQUARE) & (facets.areas > 0)]
            heights = upright.corners[..., 2]
            low, high = heights.min(initial=np.inf), heights.max(initial=-np.inf)
            for face in compress(longest, (low - middles < halves) & (high - middles > -halves)):
                for slot in _slots(upright, face):
                    if sum(_runs_along(each, face) for each in own) > _MOST_AROUND:
                        break
                    into_slot = into_rotor.then(Placement.turn((0, 0, 1), -slot.angle))
                    for floor in _floors(slot, _near(slot, sample.body.mesh, into_slot), faces):
                        new = (measure := partial(_half_key, slot, floor, radius_of, faces))(False)
                        if not any(holds(old, new.center, new.at) for old in own):
                            own[new] = measure
            # Most slots of a gear or a pulley are its teeth, and only the rest are worth measuring finely.
            found += [
                own[each](True) for each in own if sum(_abreast(each, other) for other in own) <= _MOST_AROUND
            ]
    empty = (each for each in found if not _is_filled(each, parts, axis))
    return tuple(sorted(empty, key=lambda each: (each.at, each.in_bore)))


def holds(keyway: Keyway, position: complex, at: float) -> bool:
    return keyway.start <= at <= keyway.end and abs(position - keyway.center) < keyway.width / 2


def _abreast(first: Keyway, second: Keyway) -> bool:
    return first.in_bore == second.in_bore and first.start < second.end and second.start < first.end


def _runs_along(keyway: Keyway, face: RoundFace) -> bool:
    """From end to end, so that any other in this face is abreast of it."""
    half, middle = face.length / 2 - _SQUARE * keyway.width, float(face.center[2])
    return keyway.in_bore == face.hole and keyway.start <= middle - half and keyway.end >= middle + half


def _slots(facets: Facets, face: RoundFace) -> Iterator[_Slot]:
    """Where a sample of the facets that are parallel to the axis has both walls."""
    across, normals = facets.centers[:, :2] @ [1, 1j], facets.normals[:, :2] @ [1, 1j]
    local = across * normals.conj()  # the real part is minus half the width, for a wall that faces a radius
    widths, outward = -2 * local.real, normals * 1j * np.sign(local.imag)
    share = widths / (2 * face.radius)
    mouth = np.sqrt(np.maximum(face.radius**2 - widths**2 / 4, 0))
    depths = (np.abs(local.imag) - mouth) * (1 if face.hole else -1)
    heights = facets.corners[..., 2] - face.center[2]
    left = (share > _NARROWEST) & (share < _WIDEST) & (depths > 0) & (depths < _DEEPEST_IN_SHAFT * widths)
    left &= (heights.min(axis=1) < face.length / 2) & (heights.max(axis=1) > -face.length / 2)
    left &= np.abs(local.imag) > widths / 4  # a facet of a bore faces the axis squarely, and is no wall
    walls = np.flatnonzero(left)[np.argsort(-facets.weights[left])]
    for _ in range(64):  # the largest walls first: a thread or a knurl has thousands that are none
        if not len(walls):
            return
        first = walls[0]
        same = np.abs(outward[walls] - outward[first]) < _SQUARE
        same &= np.abs(widths[walls] / widths[first] - 1) < 2 * _SQUARE
        pair, walls = walls[same], walls[~same]
        if np.ptp(np.sign(local.imag[pair])):
            areas = facets.weights[pair]
            yield _Slot(face, cmath.phase(areas @ outward[pair]), float(areas @ widths[pair] / areas.sum()))


def _near(slot: _Slot, mesh: Mesh, into_slot: Placement) -> Facets:
    """All the facets between the planes of the walls, to the depth that a keyway may have."""
    x, y = into_slot.rotation[:2] @ mesh.vertices.T + into_slot.translation[:2, None]
    between = (np.abs(y) < (0.5 + _CHAMFER) * slot.width) & (x > 0)
    between &= slot.depth(x) < (_DEEPEST_IN_SHAFT + _CHAMFER) * slot.width
    faces = mesh.faces.compress(between.take(mesh.faces[:, 0]), axis=0)
    faces = faces.compress(between.take(faces[:, 1]) & between.take(faces[:, 2]), axis=0)
    return Facets.of(into_slot.apply(mesh.vertices.take(faces.ravel(), axis=0)).reshape(-1, 3, 3))


def _floors(slot: _Slot, near: Facets, faces: Sequence[RoundFace]) -> Iterator[Floats]:
    """The points of a keyway's floor, for each unbroken length of wall."""
    width, face = slot.width, slot.face
    depth, y, z = slot.depth(near.centers[:, 0]), near.centers[:, 1], near.corners[..., 2]
    sunk = depth > _SQUARE * width
    on_wall = sunk & (near.normals[:, 1] * np.sign(y) < -math.cos(2 * _SQUARE))
    on_wall &= np.abs(np.abs(y) / width - 0.5) < 2 * _SQUARE
    if not on_wall.any():
        return
    on_floor = sunk & (-slot.inward * near.normals[:, 0] > 0.1)
    on_floor &= np.abs(near.corners[..., 1]).max(axis=1) < (0.5 + 2 * _SQUARE) * width
    bottom = near[on_floor]
    on_floor[on_floor] = ~np.any([_on_cylinder(bottom, step) for step in faces], axis=0)
    first, last = face.center[2] - face.length / 2, face.center[2] + face.length / 2
    for start, end in _runs(z[on_wall].min(axis=1), z[on_wall].max(axis=1), _SQUARE * width):
        walls = near[on_wall & (z.mean(axis=1) >= start) & (z.mean(axis=1) <= end)]
        reach = slot.depth(walls.corners[..., 0])
        if (
            min(end, last) - max(start, first) < _CHAMFER * width
            or not np.ptp(np.sign(walls.centers[:, 1]))
            or not -width < reach.min() < _CHAMFER * width
            or not _SHALLOWEST < reach.max() / width < (_DEEPEST_IN_BORE if face.hole else _DEEPEST_IN_SHAFT)
        ):
            continue
        # An end mill leaves a round end beyond the flat walls.
        beyond = (0.5 + _CHAMFER) * width
        floor = on_floor & (z.min(axis=1) > start - beyond) & (z.max(axis=1) < end + beyond)
        floor &= depth < reach.max() + 0.5 * width
        shadows = near.areas[floor] * np.abs(near.normals[floor, 0])
        # A set screw's thread, or the next step of a shaft, lies deeper than most of the floor between the walls.
        shadows *= (z[floor].mean(axis=1) > start) & (z[floor].mean(axis=1) < end)
        if shadows.sum() < 0.4 * width * (end - start):
            continue
        level = np.quantile(depth[floor], 0.9, weights=shadows, method="inverted_cdf")
        points = near.corners[floor & (depth < max(level, reach.max()) + _SQUARE * width)].reshape(-1, 3)
        if face.hole or np.ptp(points[:, 2]) > _SHORTEST_IN_SHAFT * width:
            yield points


def _runs(starts: Floats, ends: Floats, gap: float) -> list[tuple[float, float]]:
    if not len(starts):
        return []
    order = np.argsort(starts)
    starts, reached = starts[order], np.maximum.accumulate(ends[order])
    breaks = np.flatnonzero(starts[1:] > reached[:-1] + gap)
    return list(zip(starts[np.r_[0, breaks + 1]].tolist(), reached[np.r_[breaks, -1]].tolist(), strict=True))


def _on_cylinder(facets: Facets, face: RoundFace) -> Flags:
    radii = np.hypot(facets.corners[..., 0], facets.corners[..., 1])
    along = np.abs(facets.centers[:, 2] - face.center[2]) < face.length / 2
    along &= np.abs(facets.normals[:, 2]) < _SQUARE
    return np.asarray((np.abs(radii / face.radius - 1) < 2e-3).all(axis=1) & along)


def _mean_radius(face: RoundFace, body: Facets) -> float:
    """Flat facets lie inside the circle of their corners, and the key is flush with the facets."""
    if not face.error:
        return face.radius
    on_face = body[_on_cylinder(body, face)]
    if not on_face.weights.sum():
        return face.radius
    middles = (on_face.corners + np.roll(on_face.corners, 1, axis=1)) / 2
    return float(np.average(np.hypot(middles[..., 0], middles[..., 1]).mean(axis=1), weights=on_face.weights))


def _half_key(
    slot: _Slot,
    floor: Floats,
    radius_of: Callable[[RoundFace], float],
    faces: Sequence[RoundFace],
    finely: bool,
) -> Keyway:
    """The space between the floor and the cylinder. The floor's convex hull bridges any hole in it."""
    from scipy.spatial import ConvexHull

    radius, (start, end) = radius_of(slot.face), (float(floor[:, 2].min()), float(floor[:, 2].max()))
    steps = [  # a keyway may run on through a shoulder
        each
        for each in faces
        if each.hole == slot.face.hole
        and _SQUARE < abs(each.radius / radius - 1) < _WIDEST
        and abs(each.center[2] - (start + end) / 2) < (each.length + end - start) / 2
    ]
    lifted = floor * [0, 1, 1] + [0 if slot.face.hole else 2 * radius, 0, 0]
    hull = ConvexHull(np.vstack([floor, lifted]))
    facing = slot.inward * hull.equations[:, 0] > 1e-6
    facets = Facets.of(hull.points[hull.simplices[facing]])
    # Gauss's rule on the square, folded onto each triangle. A shoulder is a jump, which takes many nodes.
    nodes, weights = np.polynomial.legendre.leggauss(96 if steps and finely else 8)
    u, v = (each.ravel() for each in np.meshgrid((nodes + 1) / 2, (nodes + 1) / 2))
    x, y, z = np.einsum("pc,tcd->dtp", np.column_stack([1 - u, u * (1 - v), u * v]), facets.corners)
    shadows = np.outer(
        facets.areas * np.abs(facets.normals[:, 0]), np.outer(weights, weights).ravel() * u / 2
    )
    radii = np.full_like(z, radius)
    beyond = np.abs(z - slot.face.center[2]) > slot.face.length / 2
    for step in steps:
        radii[beyond & (np.abs(z - step.center[2]) < step.length / 2)] = radius_of(step)
    surface = np.sqrt(np.maximum(radii**2 - y**2, 0))
    columns = shadows * np.maximum(slot.inward * (x - surface), 0)
    out, aside, at = (float(np.average(each, weights=columns)) for each in ((x + surface) / 2, y, z))
    size = 2 * slot.face.radius, slot.width, start, end
    center = complex(out, aside) * cmath.rect(1, slot.angle)
    return Keyway(slot.face.hole, *size, float(columns.sum()), center, at)


def _is_filled(keyway: Keyway, parts: Sequence[Part], axis: Axis) -> bool:
    """Whether any body has material at its centre. Seen from there, that body's outline goes once round."""
    point = np.array([keyway.center.real, keyway.center.imag, keyway.at])
    for part in parts:
        into_rotor = part.placement.then(axis.rotor_from_model)
        for body in part.solid.bodies if len(parts) + len(part.solid.bodies) > 2 else ():
            (cut,) = cuts([(body.mesh, into_rotor.then(Placement.move(-point)))], np.zeros(1), thin=False)
            if cut.weights @ np.angle(cut.ends * cut.starts.conj()) > math.pi:
                return True
    return False
