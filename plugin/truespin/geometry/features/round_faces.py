"""The round faces of placed parts: true cylinders where there is a B-rep, and fitted ones besides."""

from collections.abc import Sequence
from dataclasses import replace
from weakref import WeakKeyDictionary

import numpy as np

from truespin.geometry.brep.exact import cylinders_of
from truespin.geometry.by_shape import by_shape
from truespin.geometry.features.cylinder_fit import covered_arc, fill
from truespin.geometry.features.cylinder_search import Cylinders, mesh_cylinders
from truespin.geometry.features.surface import Flags, lengths, own_facets, real_bodies
from truespin.machine.findings import RoundFace
from truespin.machine.frames import Floats
from truespin.machine.solid import Body, Part, Solid, Source

_faces: WeakKeyDictionary[Solid, list[RoundFace]] = WeakKeyDictionary()
_of_body: WeakKeyDictionary[Body, list[RoundFace]] = WeakKeyDictionary()
_fitted: WeakKeyDictionary[Solid, Cylinders] = WeakKeyDictionary()


def round_faces(parts: Sequence[Part]) -> list[RoundFace]:
    """In the model's frame, with the pieces of each cylinder joined."""
    return list(_of_parts(parts))


@by_shape(1, made_of=[RoundFace])
def _of_parts(parts: Sequence[Part]) -> tuple[RoundFace, ...]:
    return tuple(joined([face.placed(part.placement) for part in parts for face in _own_faces(part.solid)]))


def body_faces(body: Body) -> list[RoundFace]:
    """Of one body alone: a B-rep's true cylinders, or those fitted to a mesh."""
    if body not in _of_body:
        if body.exact is None:
            solid = Solid(Source(None, "mesh", 1.0, "given"), (body,), body.properties)
            _of_body[body] = joined(fitted_cylinders(solid).faces)
        else:
            _of_body[body] = joined(cylinders_of(body))
    return _of_body[body]


def is_whole(face: RoundFace) -> bool:
    """Round enough to locate a shaft or run in a bearing, though keyways, flats or teeth interrupt it."""
    return face.arc > np.radians(235) and fill(face) > 0.15


def off_line(points: Floats, through: Floats, direction: Floats) -> Floats:
    arms = points - through
    return lengths(arms - np.multiply.outer(arms @ direction, direction))


def joined(faces: Sequence[RoundFace], allowance: float = 1e-5) -> list[RoundFace]:
    """Faces that adjoin on one cylinder, to within `allowance` of its radius, become one."""
    table = _Table(faces)
    left = np.ones(len(faces), bool)
    whole = []
    for index in np.argsort([-face.area for face in faces], kind="stable").tolist():
        if left[index]:
            pieces = np.flatnonzero(left & table.on_cylinder(faces[index], allowance)).tolist()
            left[pieces] = False
            whole += [_union(run) for run in _adjoining([faces[piece] for piece in pieces])]
    return whole


class _Table:
    def __init__(self, faces: Sequence[RoundFace]) -> None:
        self.centers = np.array([face.center for face in faces]).reshape(-1, 3)
        self.halves = np.array([face.direction * face.length / 2 for face in faces]).reshape(-1, 3)
        self.radii = np.array([-face.radius if face.hole else face.radius for face in faces])
        self.errors = np.array([face.error for face in faces])

    def on_cylinder(self, face: RoundFace, allowance: float) -> Flags:
        room = allowance * face.radius + face.error + self.errors
        same = np.abs(self.radii - (-face.radius if face.hole else face.radius)) <= room
        for ends in (self.centers - self.halves, self.centers + self.halves):
            same[same] = off_line(ends[same], face.center, face.direction) <= room[same]
        return np.asarray(same)


def fitted_cylinders(solid: Solid) -> Cylinders:
    """In the solid's own frame, from `own_facets`."""
    if solid not in _fitted:
        faces, depths = _search([Part("", solid, 1.0)])
        _fitted[solid] = Cylinders(list(faces), depths)
    return _fitted[solid]


@by_shape(0, made_of=[RoundFace])  # which serves wherever a scene moves the part
def _search(alone: Sequence[Part]) -> tuple[tuple[RoundFace, ...], Floats]:
    solid = alone[0].solid
    bodies = real_bodies(solid)
    exact = bodies if all(body.exact is not None for body in bodies) else ()  # or the depths are needed
    known = [face for body in exact for face in body_faces(body) if face.arc > np.radians(120)]
    found = mesh_cylinders(own_facets(solid), solid.properties.principal()[1], known)
    return tuple(found.faces), found.depths


def _own_faces(solid: Solid) -> list[RoundFace]:
    if solid not in _faces:
        exact = joined(
            [face for body in real_bodies(solid) if body.exact is not None for face in body_faces(body)]
        )
        # A B-rep's tapers, and the cylinders that it stores as splines, show only in its mesh.
        known = _Table(exact)
        fitted = fitted_cylinders(solid).faces
        _faces[solid] = exact + [face for face in fitted if not known.on_cylinder(face, 0.01).any()]
    return _faces[solid]


def _span(face: RoundFace, reference: RoundFace) -> tuple[float, float]:
    middle = float((face.center - reference.center) @ reference.direction)
    return middle - face.length / 2, middle + face.length / 2


def _adjoining(pieces: list[RoundFace]) -> list[list[RoundFace]]:
    runs: list[list[RoundFace]] = []
    reached = -np.inf
    for piece in sorted(pieces, key=lambda each: _span(each, pieces[0])):
        start, end = _span(piece, pieces[0])
        if start > reached + 0.02 * piece.radius:
            runs.append([])
        runs[-1].append(piece)
        reached = max(reached, end)
    return runs


def _union(pieces: list[RoundFace]) -> RoundFace:
    largest = max(pieces, key=lambda piece: piece.area)
    if len(pieces) == 1:
        return largest
    spans = np.array([_span(piece, largest) for piece in pieces])
    sideways = np.cross(largest.direction, largest.middle)
    angles = np.array(
        [np.arctan2(piece.middle @ sideways, piece.middle @ largest.middle) for piece in pieces]
    )
    arcs = np.array([piece.arc for piece in pieces])
    arc, middle = covered_arc(angles - arcs / 2, arcs)
    return replace(
        largest,
        center=largest.center + largest.direction * (spans.min() + spans.max()) / 2,
        length=float(np.ptp(spans)),
        arc=arc,
        middle=np.cos(middle) * largest.middle + np.sin(middle) * sideways,
        area=sum(piece.area for piece in pieces),
    )
