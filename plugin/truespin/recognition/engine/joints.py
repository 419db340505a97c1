"""Pin joints: the lines on which round faces of different bodies meet, whether or not the pin is drawn."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cache, cached_property

import numpy as np

from truespin.frozen import frozen
from truespin.geometry.features.cylinder_fit import fill
from truespin.geometry.features.round_faces import body_faces, is_whole, off_line
from truespin.geometry.integrals import bounds, winding_number
from truespin.machine.findings import RoundFace
from truespin.machine.frames import Floats
from truespin.machine.solid import Body
from truespin.recognition.lines import ends_of
from truespin.recognition.rotor.contact import Contact, Shape, contacts

PARALLEL = np.cos(np.radians(2))
SLOP = 0.3  # of the smaller radius: faces further out of line were not meant as one joint
_SAME_LINE = 0.01  # of the smaller radius, within one body
_TOUCH = 0.006  # of the smaller body's size
_HALF = np.radians(140)
_WIDEST_BUSH = 3.5  # a hole's radius over its pin's, with a bearing between them


@frozen(eq=False)
class BuiltUp(Body):
    """Several bodies that are tried as one link."""

    pieces: tuple[Body, ...] = ()


def pieces_of(body: Body) -> tuple[Body, ...]:
    return body.pieces if isinstance(body, BuiltUp) else (body,)


@frozen(eq=False)
class Eye:
    """All of one body's round faces on one line: a bore, a pin or a journal, with its bosses."""

    body: Body
    faces: tuple[RoundFace, ...]

    @cached_property
    def face(self) -> RoundFace:
        """What another body would run on: the narrowest hole, or else the longest shaft."""
        if holes := [face for face in self.faces if face.hole]:
            longest = max(face.length for face in holes)
            return min((face for face in holes if face.length > 0.25 * longest), key=lambda face: face.radius)
        return max(self.faces, key=lambda face: face.area / face.radius)

    @cached_property
    def span(self) -> tuple[float, float]:
        """Of all the lengths of `face`, as a fork or an oil groove parts it in two."""
        own = self.face
        alike = (f for f in self.faces if f.hole == own.hole and abs(f.radius / own.radius - 1) < 0.02)
        return self.extent(np.concatenate([ends_of(face) for face in alike]))

    @property
    def center(self) -> Floats:
        return self.point(sum(self.span) / 2)

    @property
    def width(self) -> float:
        return self.span[1] - self.span[0]

    @property
    def direction(self) -> Floats:
        return self.face.direction

    def point(self, along: float) -> Floats:
        return self.face.center + along * self.direction

    def extent(self, points: Floats) -> tuple[float, float]:
        along = (points - self.face.center) @ self.direction
        return float(along.min()), float(along.max())

    def distance(self, points: Floats) -> Floats:
        return off_line(points, self.face.center, self.direction)

    def gap(self, points: Floats) -> float:
        """Along the line, from the eye to what the points span. Negative where they overlap."""
        start, end = self.extent(points)
        return max(start - self.span[1], self.span[0] - end)

    def runs_with(self, other: Eye) -> bool:
        return bool(abs(self.direction @ other.direction) > PARALLEL)


class Joints:
    """The eyes of a model's bodies, and which of them meet."""

    def __init__(self, bodies: Iterable[Body]) -> None:
        self.faces = faces = {
            body: [face for piece in pieces_of(body) for face in body_faces(piece)] for body in bodies
        }
        self.eyes = {body: _eyes(body, own) for body, own in faces.items()}
        self.boxes = {body: bounds(body.mesh) for body in faces}
        self.shape = cache(Shape)
        self._contacts: dict[tuple[Body, Body], Contact | None] = {}
        self._rows = [(eye, face) for eyes in self.eyes.values() for eye in eyes for face in eye.faces]
        self._centers = np.array([face.center for _, face in self._rows]).reshape(-1, 3)
        self._directions = np.array([face.direction for _, face in self._rows]).reshape(-1, 3)
        self._radii = np.array([face.radius for _, face in self._rows])

    def in_line(self, eye: Eye) -> list[tuple[Eye, RoundFace]]:
        """The faces of other bodies on the eye's line, however far along it."""
        near = eye.distance(self._centers) < SLOP * np.minimum(self._radii, eye.face.radius)
        near &= np.abs(self._directions @ eye.direction) > PARALLEL
        rows = (self._rows[index] for index in np.flatnonzero(near))
        return [row for row in rows if row[0].body is not eye.body]

    def mates(self, eye: Eye) -> dict[Body, tuple[Eye, RoundFace]]:
        """Of each body that meets the eye, directly or across a pin, the face that fits it best."""
        radius = eye.face.radius
        rows = [row for row in self.in_line(eye) if 1 / _WIDEST_BUSH < row[1].radius / radius < _WIDEST_BUSH]
        pins = [ends_of(face) for other, face in rows if self.is_fitting(other, eye)]
        reached = np.concatenate([ends_of(eye.face), *(pin for pin in pins if eye.gap(pin) < 0)])
        start, end = eye.extent(reached)
        room = max(eye.width, 2 * radius)
        start, end = min(start, eye.span[0] - room), max(end, eye.span[1] + room)

        def misfit(row: tuple[Eye, RoundFace]) -> float:
            face = row[1]
            apart = max(eye.gap(ends_of(face)), -0.1 * radius)
            return 3 * float(eye.distance(face.center)) + abs(face.radius - radius) + apart

        best: dict[Body, tuple[Eye, RoundFace]] = {}
        for other, face in sorted(rows, key=misfit):
            low, high = eye.extent(ends_of(face))
            if low < end + 0.01 * radius and high > start - 0.01 * radius:
                best.setdefault(other.body, (other, face))
        return best

    def is_fitting(self, other: Eye, eye: Eye) -> bool:
        """A pin, bush, shell or washer: it is only about the eye's line, so it cannot be the next link."""
        if any(each.face.radius > 0.15 * eye.face.radius for each in self.beside(other)):
            return False
        reach = float(other.distance(other.body.mesh.vertices).max())
        rim = max((face.radius for face in other.faces if not face.hole), default=0.0)
        return reach < 1.05 * eye.face.radius or reach < min(2.5 * eye.face.radius, 1.2 * rim)

    def partners(self, eye: Eye) -> dict[Body, RoundFace]:
        """The links that the eye is pinned to, each with the face that shows where its pin is."""
        mates = self.mates(eye)
        pins = {body: face for body, (other, face) in mates.items() if self.is_fitting(other, eye)}
        found = {body: face for body, (_, face) in mates.items() if body not in pins}
        for pin, face in pins.items():
            # A pin may be a body of its own that stands on its link, with no hole.
            start, end = eye.extent(pin.mesh.vertices)
            if start < eye.span[1] and end > eye.span[0] and not _enters(face, eye, found.values()):
                for along in (start - 0.02 * face.radius, end + 0.02 * face.radius):
                    for body in self.eyes.keys() - pins.keys() - {eye.body}:
                        if self.contains(body, eye.point(along)):
                            found.setdefault(body, face)
        return found

    def beside(self, eye: Eye) -> list[Eye]:
        """The body's other eyes that are parallel to this one."""
        return [other for other in self.eyes[eye.body] if other is not eye and other.runs_with(eye)]

    def contains(self, body: Body, point: Floats) -> bool:
        low, high = self.boxes[body]
        return bool(((low < point) & (point < high)).all() and winding_number(body.mesh, point))

    def near(self, body: Body, among: Iterable[Body], room: float) -> list[Body]:
        """Those whose boxes come this near to the body's."""
        low, high = self.boxes[body]
        room += _TOUCH * body.properties.size
        boxes = ((other, self.boxes[other]) for other in among if other is not body)
        return [other for other, box in boxes if (np.maximum(box[0] - high, low - box[1]) < room).all()]

    def holds(self, one: Body, other: Body) -> bool:
        """Whether they touch, or a shaft of one lies in a hole of the other, with a bolt's clearance."""
        for eye in self.eyes[one]:
            for mate, face in self.in_line(eye):
                if mate.body is other and any(_fits(own, face, eye) for own in eye.faces):
                    return True
        contact = self.contact(one, other)
        size = min(self.shape(one).size, self.shape(other).size)
        return contact is not None and bool(contact.gaps.min() <= _TOUCH * size)

    def touching(self, body: Body, among: Iterable[Body]) -> list[Body]:
        return [other for other in self.near(body, among, 0.0) if self.holds(body, other)]

    def contact(self, one: Body, other: Body) -> Contact | None:
        """Its `first` is 0 if its points are those of `one`."""
        if (one, other) not in self._contacts:
            found = next(iter(contacts([self.shape(one), self.shape(other)])), None)
            self._contacts[one, other] = found
            self._contacts[other, one] = found and replace(found, first=found.second, second=found.first)
        return self._contacts[one, other]


def _fits(own: RoundFace, face: RoundFace, eye: Eye) -> bool:
    (start, end), (low, high) = eye.extent(ends_of(own)), eye.extent(ends_of(face))
    return (
        own.hole != face.hole
        and abs(own.radius / face.radius - 1) < 0.25
        and min(end, high) > max(start, low)
    )


def _enters(pin: RoundFace, eye: Eye, faces: Iterable[RoundFace]) -> bool:
    """Whether the pin lies in one of these holes, but for the half bore of a cap."""
    start, end = eye.extent(ends_of(pin))
    spans = (eye.extent(ends_of(face)) for face in faces if face.hole and is_whole(face) and face is not pin)
    return any(min(high, end) - max(low, start) > 0.05 * pin.radius for low, high in spans)


def _eyes(body: Body, faces: Sequence[RoundFace]) -> list[Eye]:
    """A half bore counts, since a cap completes it. The rounded end of a link is no eye."""
    left = [f for f in faces if is_whole(f) or (f.hole and f.arc > _HALF and fill(f) > 0.5)]
    left.sort(key=lambda face: -face.area)
    eyes = []
    while left:
        first = left[0]
        room = _SAME_LINE * np.minimum([face.radius for face in left], first.radius)
        room += 3 * (np.array([face.error for face in left]) + first.error)
        shared = off_line(np.array([face.center for face in left]), first.center, first.direction) <= room
        shared &= np.abs(np.array([face.direction for face in left]) @ first.direction) > PARALLEL
        eyes.append(Eye(body, tuple(face for face, on in zip(left, shared, strict=True) if on)))
        left = [face for face, on in zip(left, shared, strict=True) if not on]
    return eyes
