"""Cuts square to the axis, and how much of each ring in a cut lies in material."""

from collections.abc import Sequence

import numpy as np

from truespin.frozen import frozen
from truespin.geometry.features.surface import Indices, chunks, real_bodies
from truespin.machine.frames import Axis, Complexes, Floats, Placement
from truespin.machine.solid import Mesh, Part

_MOST_EDGES = 6000


@frozen(eq=False)
class Cut:
    """Edges from `starts` to `ends`, with material on their left. Each stands for `weights` edges."""

    at: float
    starts: Complexes
    ends: Complexes
    weights: Floats

    @property
    def reach(self) -> float:
        return float(np.abs(self.starts).max(initial=0.0))


def placed_meshes(parts: Sequence[Part], axis: Axis) -> list[tuple[Mesh, Placement]]:
    """Each body's mesh, with what takes it to the rotor frame."""
    return [
        (body.mesh, part.placement.then(axis.rotor_from_model))
        for part in parts
        for body in real_bodies(part.solid)
    ]


def cuts(meshes: Sequence[tuple[Mesh, Placement]], levels: Floats, thin: bool = True) -> list[Cut]:
    """At ascending `levels` along the z axis of the frame in which the meshes are placed.

    A cut that is `thin` keeps a fair sample of its edges where there are many.
    """
    pieces = [_cut_mesh(mesh, placement, levels, thin) for mesh, placement in meshes]
    level, starts, ends, weights = (np.concatenate(column) for column in zip(*pieces, strict=True))
    return [
        Cut(float(at), starts[level == index], ends[level == index], weights[level == index])
        for index, at in enumerate(levels)
    ]


def ring_fill(cut: Cut, radii: Floats) -> Floats:
    """The share of each circle that is in material: the angle which the edges outside it sweep, per turn."""
    swept = cut.weights * np.angle(cut.ends * cut.starts.conj())
    along = (cut.ends - cut.starts) / np.maximum(np.abs(cut.ends - cut.starts), 1e-300)
    start, end = cut.starts * along.conj(), cut.ends * along.conj()
    foot = np.abs(start.imag)
    nearest = np.hypot(foot, np.clip(0.0, start.real, end.real))
    first, last = np.searchsorted(radii, nearest), np.searchsorted(radii, np.maximum(abs(start), abs(end)))
    outside = swept.sum() - np.cumsum(np.bincount(last, swept, len(radii) + 1))[:-1]
    # An edge that a circle crosses has so far counted in full: take off what lies inside.
    edge = np.repeat(np.arange(len(swept)), np.maximum(last - first, 0))
    ring = first[edge] + np.arange(len(edge)) - np.searchsorted(edge, edge)
    half_chord = np.sqrt(np.maximum(radii[ring] ** 2 - foot[edge] ** 2, 0.0))
    enters, leaves = (np.clip(point.real[edge], -half_chord, half_chord) for point in (start, end))
    inside = np.arctan2(leaves, foot[edge]) - np.arctan2(enters, foot[edge])
    inside *= np.sign(swept[edge]) * cut.weights[edge]
    return np.asarray((outside - np.bincount(ring, inside, len(radii))) / (2 * np.pi))


def _cut_mesh(
    mesh: Mesh, placement: Placement, levels: Floats, thin: bool
) -> tuple[Floats, Complexes, Complexes, Floats]:
    """The level, start, end and weight of every edge."""
    heights = mesh.vertices @ placement.rotation[2] + placement.translation[2]
    storeys = np.zeros(len(heights), np.int8)
    for level in levels:
        storeys += heights > level
    lowest, highest = np.empty((2, len(mesh.faces)), np.int8)
    for chunk in chunks(len(mesh.faces)):
        first, second, third = storeys.take(mesh.faces[chunk]).T
        lowest[chunk] = np.minimum(np.minimum(first, second), third)
        highest[chunk] = np.maximum(np.maximum(first, second), third)
    crossing = np.flatnonzero(lowest != highest)
    lowest, highest = lowest[crossing], highest[crossing]
    thinned = [
        _thinned(crossing[(lowest <= index) & (index < highest)], thin) for index in range(len(levels))
    ]
    counts = [len(faces) for faces, _ in thinned]
    index = np.repeat(np.arange(len(levels)), counts)
    faces = mesh.faces.take(np.concatenate([faces for faces, _ in thinned]), axis=0)
    corners = placement.apply(mesh.vertices.take(faces.ravel(), axis=0))
    across = (corners[:, 0] + 1j * corners[:, 1]).reshape(-1, 3)
    starts, ends = crossings(across, heights[faces] - levels[index, None])
    return index.astype(np.float64), starts, ends, np.repeat([weight for _, weight in thinned], counts)


def _thinned(faces: Indices, thin: bool) -> tuple[Indices, float]:
    """Golden-ratio steps, which no regular order of the faces can fall in with."""
    if len(faces) <= _MOST_EDGES or not thin:
        return faces, 1.0
    steps = np.arange(_MOST_EDGES)
    chosen = ((steps + steps * 0.618034 % 1) * len(faces) / _MOST_EDGES).astype(np.intp)
    return faces[chosen], len(faces) / _MOST_EDGES


def crossings(across: Complexes, heights: Floats) -> tuple[Complexes, Complexes]:
    """Where each triangle's boundary goes down through the cut, and where it comes up. Each must be cut."""
    above = heights > 0
    a, b, c = above.T
    found = []
    for first, second in ((a & ~b, b & ~c), (b & ~a, c & ~b)):
        side = np.where(first, 0, 2 - second)
        start = side + np.arange(0, above.size, 3)
        end = start + np.array([1, 1, -2]).take(side)
        point, height = across.take(start), heights.take(start)
        found.append(point + (across.take(end) - point) * (height / (height - heights.take(end))))
    return found[0], found[1]
