"""Round faces gathered on the lines that they share: the candidates for the spin axis."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from truespin.frozen import frozen
from truespin.geometry.features.round_faces import off_line
from truespin.machine.findings import RoundFace
from truespin.machine.frames import Floats, unit

STEADY = np.radians(0.03)  # a line with more tilt than this does not fix a direction
_NEARLY_PARALLEL = np.cos(np.radians(20))
_ROUNDING = 2e-7  # of a face's size: what the digits of a CAD file leave open
_MESH_ALLOWANCE = 4e-5  # of the smaller radius: what six printed digits leave open


@frozen(eq=False)
class Line:
    """At `point` it may be off by `shift`, and its direction by `tilt`."""

    point: Floats
    direction: Floats
    shift: float
    tilt: float
    faces: tuple[RoundFace, ...] = ()

    @staticmethod
    def through(faces: Sequence[RoundFace]) -> Line:
        """Weighted least squares through both ends of every face."""
        ends = np.concatenate([ends_of(face) for face in faces])
        weights = np.repeat([_error(face) ** -2 for face in faces], 2)
        point = ends[0] + weights @ (ends - ends[0]) / weights.sum()
        along = (ends - point) @ faces[0].direction
        direction = unit((weights * along) @ (ends - point))
        return Line(point, direction, weights.sum() ** -0.5, (weights @ along**2) ** -0.5, tuple(faces))

    def along(self, points: Floats) -> Floats:
        return (points - self.point) @ self.direction

    def distance(self, points: Floats) -> Floats:
        return off_line(points, self.point, self.direction)

    def error(self, points: Floats) -> Floats:
        return np.asarray(self.shift + self.tilt * np.abs(self.along(points)))

    def span(self, faces: Sequence[RoundFace]) -> tuple[float, float]:
        along = self.along(np.concatenate([ends_of(face) for face in faces]))
        return float(along.min()), float(along.max())

    def runs_with(self, other: Line) -> bool:
        return bool(abs(self.direction @ other.direction) > _NEARLY_PARALLEL)

    def tidied(self) -> Line:
        """Components that are zero within the fit become zero, so that an aligned part reads as aligned."""
        direction = unit(np.where(np.abs(self.direction) < min(self.tilt, 1e-5), 0.0, self.direction))
        point = np.where(np.abs(self.point) < min(self.shift, 1e-8), 0.0, self.point)
        return replace(self, point=point, direction=direction)

    @property
    def length(self) -> float:
        start, end = self.span(self.faces)
        return end - start

    @property
    def area(self) -> float:
        return sum(face.area for face in self.faces)

    @property
    def narrowest(self) -> RoundFace:
        return min(self.faces, key=lambda face: face.radius)


@frozen(eq=False)
class Symmetry:
    """A turn of 1/`order` about the line maps `share` of the surface onto itself."""

    line: Line
    order: int
    share: float


def ends_of(face: RoundFace) -> Floats:
    return face.center + np.outer([-0.5, 0.5], face.length * face.direction)


def lines_of(faces: Sequence[RoundFace]) -> list[Line]:
    """Faces share a line only within their own errors, so that a slight eccentricity is kept."""
    faces = sorted((face for face in faces if face.length > 0), key=lambda face: _error(face) / face.length)
    ends = np.array([ends_of(face) for face in faces])
    errors = np.array([_error(face) for face in faces])
    radii = np.array([face.radius for face in faces])
    fitted = np.array([face.error > 0 for face in faces])
    left = np.ones(len(faces), bool)
    lines = []
    for index, face in enumerate(faces):
        if left[index]:
            line = Line.through([face])
            allowance = _MESH_ALLOWANCE * np.minimum(radii, face.radius) * (fitted | fitted[index])
            shared = left & (
                line.distance(ends) <= 2 * line.error(ends) + (2 * errors + allowance)[:, None]
            ).all(axis=1)
            left &= ~shared
            lines.append(Line.through([faces[each] for each in np.flatnonzero(shared)]))
    return lines


def _error(face: RoundFace) -> float:
    return face.error + _ROUNDING * (face.radius + face.length)
