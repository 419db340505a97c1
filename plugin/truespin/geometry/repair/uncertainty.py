"""How far rounding, missing surface and self-intersections could have moved a solid's centre of mass."""

from collections.abc import Sequence

import numpy as np

from truespin.diagnostics import Phrase, phrase
from truespin.frozen import frozen
from truespin.geometry.integrals import area_vectors
from truespin.machine.frames import Floats, Placement
from truespin.machine.mass import MassProperties
from truespin.machine.solid import Mesh

_RAYS_ACROSS = 48
_BLOCK = 65_536
# Askew, so that no ray runs along the faces or through the edges of a part that is drawn square.
_ASKEW = Placement.turn([0.83, 0.51, 0.22], 0.61)


@frozen(eq=False)
class Unknown:
    """A volume that may or may not be material, somewhere within `reach` of `center`."""

    volume: float
    center: Floats
    reach: float

    @staticmethod
    def among(points: Floats, volume: float, margin: float = 0.0) -> "Unknown":
        center = (points.min(axis=0) + points.max(axis=0)) / 2
        return Unknown(volume, center, float(np.linalg.norm(points - center, axis=1).max()) + margin)

    @property
    def place(self) -> Phrase:
        return phrase("around {center:point}", center=tuple(self.center.round(5).tolist()))


def greatest_shift(unknowns: Sequence[Unknown], solid: MassProperties) -> float:
    """The most that these volumes could move the centre, if they all acted in one direction."""
    arms = [float(np.linalg.norm(each.center - solid.center)) + each.reach for each in unknowns]
    moment = sum(each.volume * arm for each, arm in zip(unknowns, arms, strict=True))
    # Taking material away moves the centre most. No gap is taken to hide more than half the solid.
    remaining = max(solid.volume - sum(each.volume for each in unknowns), solid.volume / 2)
    return moment / remaining


def rounding_shift(meshes: Sequence[tuple[Mesh, float]], solid: MassProperties) -> float:
    """For meshes whose coordinates were each rounded to a step.

    Whole faces may have moved together by half a step. On top of that come three standard deviations
    of the vertices' separate errors, each sweeping a third of the area of its six or so triangles.
    """
    variance = 0.0
    for mesh, step in meshes:
        stride = len(mesh.faces) // 50_000 * 2 + 1
        sample = Mesh(mesh.vertices, mesh.faces[::stride])
        arms = sample.vertices.take(sample.faces.T, axis=0).mean(axis=0) - solid.center
        variance += 2 * stride * step**2 / 12 * (area_vectors(sample) ** 2).sum(1) @ (arms**2).sum(1)
    return max(step for _, step in meshes) / 2 + 3 * float(np.sqrt(variance)) / solid.volume


def self_intersection(mesh: Mesh) -> Unknown | None:
    """The volume that a self-intersection makes count twice or as negative, estimated with a grid of rays."""
    points = np.array([mesh.vertices @ row for row in _ASKEW.rotation])
    low = points.min(axis=1)
    pitch = (points.max(axis=1) - low) / _RAYS_ACROSS
    points -= (low + pitch * [0.47, 0.53, 0])[:, None]
    points /= pitch[:, None]
    cells = np.floor(points[:2]).astype(np.int8)
    blocks = (mesh.faces[start : start + _BLOCK] for start in range(0, len(mesh.faces), _BLOCK))
    hits = np.concatenate([_hits(points, cells, _wide(faces, cells)) for faces in blocks], axis=1)
    x, y, z, entering = hits[:, np.lexsort(hits[2::-1])]
    depth = np.cumsum(entering)[:-1]
    if entering.sum():  # a ray grazed an edge, and the count is lost
        return None
    lengths = np.diff(z) * np.maximum(depth - 1, -depth).clip(0)
    wrong = lengths > 1e-6
    if not wrong.any():
        return None
    places = np.column_stack([x[:-1] + 0.47, y[:-1] + 0.53, z[:-1]])[wrong] * pitch + low
    return Unknown.among(_ASKEW.inverse().apply(places), float(lengths[wrong].sum() * pitch.prod()))


def _wide(faces: np.ndarray, cells: np.ndarray) -> np.ndarray:
    """A ray can meet only a triangle that is in two rows and two columns. As a row for each corner."""
    for line in cells:
        a, b, c = line.take(faces).T
        faces = faces.compress((a != b) | (a != c), axis=0)
    return faces.T


def _hits(points: Floats, cells: np.ndarray, faces: np.ndarray) -> Floats:
    """Rays run along z through whole x and y. Rows: x, y, z, and 1 on the way in or -1 on the way out."""
    corners = cells.take(faces, axis=1)
    first = corners.min(axis=1)
    across = (corners.max(axis=1) - first).astype(np.intp)
    counts = across[0] * across[1]
    face = np.repeat(np.arange(len(counts)), counts)
    nth = np.arange(len(face)) - (np.cumsum(counts) - counts)[face]
    rays = first[:, face] + 1 + np.array(np.divmod(nth, across[1, face]))
    x, y, z = points.take(faces[:, face], axis=1)
    x, y = x - rays[0], y - rays[1]
    weights = x[[1, 2, 0]] * y[[2, 0, 1]] - x[[2, 0, 1]] * y[[1, 2, 0]]
    hit = (weights > 0).all(axis=0) | (weights < 0).all(axis=0)
    total = weights[:, hit].sum(axis=0)
    return np.vstack([rays[:, hit], (weights * z)[:, hit].sum(axis=0) / total, -np.sign(total)])
