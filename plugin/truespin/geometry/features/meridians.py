"""Sections along the axis, and the runs of material that straight lines meet in them."""

from collections.abc import Sequence
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from truespin.frozen import frozen
from truespin.geometry.features.sections import crossings
from truespin.geometry.features.surface import CHUNK, Indices, chunks
from truespin.machine.frames import Complexes, Floats, Placement
from truespin.machine.solid import Mesh

_ASIDE = 1.618e-7  # rad: models have their corners at round angles, and no plane may pass through one
_TOUCHING = 1e-6  # of the sections' size: a narrower gap is a joint between bodies
_Headings = NDArray[np.uint16]
_known = WeakKeyDictionary[Mesh, tuple[bytes, _Headings, _Headings]]()  # a rotor is cut again and again


@frozen(eq=False)
class Runs:
    """Material from `start` to `end`, on the line number `line` of the half plane number `side`."""

    side: Indices
    line: Indices
    start: Floats
    end: Floats


@frozen(eq=False)
class Meridians:
    """Edges as r + iz, each in the half plane number `side`. Of n planes, the half n + k is opposite k."""

    side: Indices
    starts: Complexes
    ends: Complexes

    def along(self, radii: Floats) -> Runs:
        """On lines parallel to the axis, at ascending radii."""
        return _runs(self.side, self.starts, self.ends, radii)

    def holds(self, place: complex) -> bool:
        """Whether r + iz in the first plane is in material. A negative r is beyond the axis."""
        runs = self.along(np.array([place.real]))
        return bool(((runs.side == 0) & (runs.start < place.imag) & (place.imag < runs.end)).any())

    def nearest(self, place: complex) -> complex:
        """The point of the first plane's edges that is nearest to r + iz."""
        starts, steps = self.starts[self.side == 0], (self.ends - self.starts)[self.side == 0]
        shares = ((place - starts) * steps.conj()).real / np.maximum(np.abs(steps) ** 2, 1e-300)
        points = np.append(starts + np.clip(shares, 0, 1) * steps, np.inf)
        return complex(points[np.argmin(np.abs(points - place))])

    def across(self, levels: Floats) -> Runs:
        """On radial lines, at ascending positions along the axis."""
        runs = _runs(self.side, 1j * self.ends.conj(), 1j * self.starts.conj(), levels)
        own = runs.end > 0
        return Runs(runs.side[own], runs.line[own], np.maximum(runs.start[own], 0.0), runs.end[own])


def meridians(meshes: Sequence[tuple[Mesh, Placement]], angles: Floats) -> Meridians:
    pieces = [_edges(mesh, placement, angles + _ASIDE) for mesh, placement in meshes]
    side, starts, ends = (np.concatenate(column) for column in zip(*pieces, strict=True))
    return Meridians(
        np.concatenate([side, side + len(angles)]),
        np.concatenate([starts, -ends.conj()]),
        np.concatenate([ends, -starts.conj()]),
    )


def _edges(mesh: Mesh, placement: Placement, angles: Floats) -> tuple[Indices, Complexes, Complexes]:
    first, span = _wedges(mesh, placement)
    headings = 2 * _headings(np.cos(angles), np.sin(angles))[:, None]
    faces, planes = [], []
    for start in range(0, len(first), step := 16 * CHUNK // len(angles)):
        chunk = slice(start, start + step)
        plane, face = np.divmod(np.flatnonzero(headings - first[chunk] <= span[chunk]), len(span[chunk]))
        faces.append(mesh.faces[chunk].take(face, axis=0))
        planes.append(plane)
    plane = np.concatenate(planes)
    corners = placement.apply(mesh.vertices.take(np.concatenate(faces).ravel(), axis=0)).reshape(-1, 3, 3)
    flat = (corners[..., 0] + 1j * corners[..., 1]) * np.exp(-1j * angles)[plane, None]
    a, b, c = (flat.imag > 0).T
    cut, heights = np.flatnonzero((a != b) | (a != c)), flat.imag.copy()
    flat.imag = corners[..., 2]
    ends, starts = crossings(flat.take(cut, axis=0), heights.take(cut, axis=0))
    return plane[cut], starts, ends


def _headings(x: Floats, y: Floats) -> _Headings:
    """They rise with the angle, and wrap round after a turn. Opposite ones differ by half of that."""
    with np.errstate(invalid="ignore"):  # on the axis, any will do
        return np.asarray(
            np.copysign(2**14 * (1 - x / (np.abs(x) + np.abs(y))), y).astype(np.int32), np.uint16
        )


def _wedges(mesh: Mesh, placement: Placement) -> tuple[_Headings, _Headings]:
    """Where each triangle begins round the axis, and at most how far it goes; doubled, as a plane has two halves."""
    key = placement.rotation.tobytes() + placement.translation.tobytes()
    if mesh not in _known or _known[mesh][0] != key:
        headings = np.empty(len(mesh.vertices), np.uint16)
        for chunk in chunks(len(headings)):
            x, y = placement.rotation[:2] @ mesh.vertices[chunk].T + placement.translation[:2, None]
            headings[chunk] = _headings(x, y)
        first, span = np.empty((2, len(mesh.faces)), np.uint16)
        for chunk in chunks(len(first)):
            a, b, c = headings.take(mesh.faces[chunk]).T
            one, two = ((each - a).view(np.int16).astype(np.int32) for each in (b, c))
            low, high = np.minimum(np.minimum(one, two), 0) - 2, np.maximum(np.maximum(one, two), 0) + 2
            first[chunk], span[chunk] = 2 * (a + low), np.minimum(2 * (high - low), 2**16 - 1)
        _known[mesh] = key, first, span
    return _known[mesh][1:]


def _counted(groups: Indices) -> Indices:
    """0, 1, 2 and so on, within each run of equal values."""
    return np.arange(len(groups)) - np.searchsorted(groups, groups)


def _runs(side: Indices, starts: Complexes, ends: Complexes, lines: Floats) -> Runs:
    """On lines of constant real part. The edges have material on their left."""
    first, last = np.searchsorted(lines, starts.real), np.searchsorted(lines, ends.real)
    edge = np.repeat(np.arange(len(side)), np.abs(last - first))
    line, step = np.minimum(first, last)[edge] + _counted(edge), (ends - starts)[edge]
    at = starts.imag[edge] + (lines[line] - starts.real[edge]) * step.imag / step.real
    inward, ray = np.sign(step.real), side[edge] * len(lines) + line
    order = np.lexsort((at - inward * _TOUCHING * np.abs(at).max(initial=0.0), ray))
    at, inward, ray = at[order], inward[order], ray[order]
    # Counted afresh on each line, so that one which grazes an edge cannot upset the rest.
    depth = np.cumsum(inward)
    depth -= (depth - inward)[np.searchsorted(ray, ray)]
    turns = np.flatnonzero((depth > 0) != (depth - inward > 0))
    enter, leave = turns[:-1], turns[1:]
    whole = (inward[enter] > 0) & (ray[enter] == ray[leave])
    enter, leave = enter[whole], leave[whole]
    return Runs(ray[enter] // len(lines), ray[enter] % len(lines), at[enter], at[leave])
