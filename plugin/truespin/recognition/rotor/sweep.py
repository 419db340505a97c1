"""Which bodies would hit each other if one turned about an axis.

A body's swept profile is where it lies in radius and height. Where it fills a whole ring, turning changes
nothing. So two bodies lock each other only where both have faces that push round the axis, as a key and its
keyway do, or a bolt and its hole.
"""

from collections.abc import Callable, Iterator, Sequence

import numpy as np
from scipy.sparse import csr_array, triu

from truespin.frozen import frozen
from truespin.geometry.features.surface import Facets, Indices
from truespin.machine.frames import Axis, Floats
from truespin.recognition.rotor.contact import Shape

_PUSHING = 0.3  # of a normal, round the axis: more than the facets of a 12-sided shaft have
_LEVELS, _RINGS = 200, 400
_INNERMOST = 0.002  # of the largest radius; rings widen in proportion from there


@frozen
class Lock:
    """Two bodies, and between which radii they would meet."""

    first: int
    second: int
    inner: float
    outer: float


def locks(shapes: Sequence[Shape], axis: Axis, are_joined: Callable[[int, int], bool]) -> Iterator[Lock]:
    """Pairs that `are_joined` by then are skipped, as every blade of a wheel would meet every other."""
    into = axis.rotor_from_model
    points = into.apply(np.concatenate([shape.points[::8] for shape in shapes]))
    start, pitch = points[:, 2].min(), np.ptp(points[:, 2]) / _LEVELS
    radii = np.hypot(points[:, 0], points[:, 1]).max() * np.geomspace(_INNERMOST, 1, _RINGS)
    cells = [_cells(shape.facets.placed(into), start, pitch, radii) for shape in shapes]
    starts = np.cumsum([0, *map(len, cells)])
    swept = csr_array(
        (np.ones(starts[-1], np.int32), np.concatenate(cells), starts), (len(shapes), _LEVELS * _RINGS)
    )
    for first, second in zip(*triu(swept @ swept.T, 1).nonzero(), strict=True):
        if are_joined(first, second):
            continue
        rings = np.intersect1d(cells[first], cells[second], assume_unique=True) % _RINGS
        yield Lock(int(first), int(second), float(radii[rings.min()]), float(radii[rings.max() + 1]))


def _cells(facets: Facets, start: float, pitch: float, radii: Floats) -> Indices:
    """The cells of the grid that pushing faces cover whole, so that touching or a sliver is no lock."""
    center, normal = facets.centers @ [1, 1j, 0], facets.normals @ [1, 1j, 0]
    corners = facets.corners[np.abs((normal * center.conj()).imag) > _PUSHING * np.abs(center)]
    corners = np.take_along_axis(corners, np.argsort(corners[..., 2], axis=1)[..., None], axis=1)
    across, heights = corners @ [1, 1j, 0], (corners[..., 2] - start) / pitch - 0.5
    first, last = np.clip(np.ceil(heights[:, ::2]), 0, _LEVELS).astype(np.intp).T
    facet = np.repeat(np.arange(len(first)), last - first)
    if not len(facet):
        return facet
    level = first[facet] + np.arange(len(facet)) - (np.cumsum(last - first) - (last - first))[facet]
    (low, middle, high), (a, b, c) = heights[facet].T, across[facet].T
    one = a + (c - a) * (level - low) / (high - low)
    far, end = np.where(level < middle, a, c), np.where(level < middle, low, high)
    other = b + (far - b) * (level - middle) / (end - middle)
    run = other - one
    foot = one + run * np.clip(-(one * run.conj()).real / np.maximum(np.abs(run) ** 2, 1e-300), 0, 1)
    row = (level - level.min()) * (_RINGS + 1)
    size = int(row.max()) + _RINGS + 1
    enters = np.bincount(row + np.searchsorted(radii, np.abs(foot)), minlength=size)
    leaves = np.bincount(row + np.searchsorted(radii, np.maximum(abs(one), abs(other))), minlength=size)
    covered = np.cumsum((enters - leaves).reshape(-1, _RINGS + 1), axis=1)[:, :-1] > 0
    levels, rings = np.nonzero(covered[1:, 1:] & covered[1:, :-1] & covered[:-1, 1:] & covered[:-1, :-1])
    return np.asarray((levels + level.min()) * _RINGS + rings)
