"""The circles on a rotor's outside where mass can be added, or a drill can enter."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Literal

import numpy as np

from truespin.frozen import frozen
from truespin.geometry.by_shape import by_shape
from truespin.geometry.features.meridians import Meridians, Runs, meridians
from truespin.geometry.features.sections import placed_meshes
from truespin.geometry.features.surface import Flags
from truespin.machine.frames import Axis, Floats
from truespin.machine.solid import Part

Surface = Literal["head", "tail", "rim"]  # seen from the axis's tip, from its other end, or from the side

_PLANES = 48
# Uneven, so that no row of teeth can fall in with them and pass for a smooth rim.
_HALF = (np.arange(_PLANES) + 0.25 + 0.5 * (np.arange(_PLANES) * 0.618034 % 1)) * np.pi / _PLANES
ANGLES = np.concatenate([_HALF, _HALF + np.pi])
STEP = np.pi / _PLANES
_BEFORE, _AFTER = (np.roll(np.arange(len(ANGLES)), step) for step in (1, -1))
_ALL_ROUND = np.ones(len(ANGLES), bool)
_LINES = 128
_LEVEL = 0.04  # of a ring's radius: what a surface may run out, by skew or by facets
_STEEPEST = 1.2  # the slope of a cone on which a weight still sits
_LEAST_ARC = np.radians(30)  # a counterweight is wider, and the crown of a crankpin or a blade is narrower
_ASIDE = np.radians([-15, -9, -4, 0, 4, 9, 15])
_RIB = 0.012  # of the radius: more than a face that runs out by _LEVEL falls within _ASIDE
_PIERCED = 0.9  # of a ring: with this much material, its gaps are holes in a disc


@frozen(eq=False)
class Ring:
    """At each of ANGLES: whether it lies `on` the surface, the `room` from there to the nearest edge across
    the ring, and the `thickness` of the material behind. `blades` counts the blades, spokes or
    teeth that it lies on.
    """

    surface: Surface
    at: float
    radius: float
    on: Flags
    room: Floats
    thickness: Floats
    blades: int
    spacing: float  # of the lines on which rims were sought

    def moved(self, at: float, radius: float) -> "Ring":
        return replace(self, at=at, radius=radius)


def outermost(runs: Runs, surface: Surface, shape: tuple[int, int]) -> tuple[Floats, Floats]:
    """Where each line first meets material, coming from outside, and its thickness there. NaN for none."""
    levels, thickness = np.full(shape, np.nan), np.zeros(shape)
    ray, tail = runs.side * shape[1] + runs.line, surface == "tail"
    outer = np.flatnonzero(np.diff(ray, prepend=-1) if tail else np.diff(ray, append=-1))
    levels.flat[ray[outer]] = (runs.start if tail else runs.end)[outer]
    thickness.flat[ray[outer]] = (runs.end - runs.start)[outer]
    return levels, thickness


@by_shape(1, made_of=[Ring])
def find_rings(parts: Sequence[Part], axis: Axis) -> tuple[Ring, ...]:
    """Only what can be seen from an end or from the side, which is what a hand or a drill can reach."""
    cut = meridians(placed_meshes(parts, axis), _HALF)
    reach, (start, end) = cut.starts.real.max(), (cut.starts.imag.min(), cut.starts.imag.max())
    even = (np.arange(_LINES) + 0.382) / _LINES
    # Closer together at a thin rim.
    radii = reach * np.concatenate([even[:-4], 1 - np.geomspace(3.6 / _LINES, 1e-3, 12)])
    levels = start + (end - start) * even
    along, across = cut.along(radii), cut.across(levels)
    spacing = (end - start) / _LINES
    faces = *_rings("head", along, radii, spacing), *_rings("tail", along, radii, spacing)
    return *faces, *_rings("rim", across, levels, spacing)


def _rings(surface: Surface, runs: Runs, lines: Floats, spacing: float) -> Iterator[Ring]:
    heights, thickness = outermost(runs, surface, (len(ANGLES), len(lines)))
    room = _room(heights, lines)
    order = np.argsort(runs.line, kind="stable")
    bounds = np.searchsorted(runs.line[order], np.arange(len(lines) + 1))
    # Most lines meet one level all round, and need no search for it.
    ranked = np.sort(heights, axis=0)
    bands = _LEVEL * (ranked[0] if surface == "rim" else lines)
    is_level, middles = (ranked[-1] <= ranked[0] + bands).tolist(), ranked[len(ANGLES) // 2].tolist()
    for index, line in enumerate(lines.tolist()):
        if is_level[index]:
            at, radius = (line, middles[index]) if surface == "rim" else (middles[index], line)
            yield Ring(surface, at, radius, _ALL_ROUND, room[:, index], thickness[:, index], 0, spacing)
            continue
        own, column = order[bounds[index] : bounds[index + 1]], heights[:, index]
        for level, band in _levels(column, None if surface == "rim" else line):
            on, blades = np.abs(column - level) <= band, 0
            if not on.all():
                filled = np.zeros(len(ANGLES), bool)
                filled[
                    runs.side[own][(runs.start[own] <= level + band) & (runs.end[own] >= level - band)]
                ] = True
                if _is_open(filled) and max(_arcs(on)) < _LEAST_ARC:
                    continue
                on, blades = on & on[_BEFORE] & on[_AFTER], _blades(filled)
            at, radius = (line, level) if surface == "rim" else (level, line)
            if on.any():
                yield Ring(
                    surface, at, radius, on, room[:, index] * on, thickness[:, index] * on, blades, spacing
                )


def _levels(column: Floats, radius: float | None) -> Iterator[tuple[float, float]]:
    """The heights that much of a ring shares, each with what it may run out."""
    left = np.sort(column[np.isfinite(column)])
    while len(left) * STEP >= _LEAST_ARC:
        bands = _LEVEL * (left if radius is None else np.full(len(left), radius))
        ends = np.searchsorted(left, left + bands, "right")
        first = int(np.argmax(ends - np.arange(len(left))))
        if (ends[first] - first) * STEP < _LEAST_ARC:
            return
        level, band = float(left[(first + ends[first]) // 2]), float(bands[first])
        yield level, band
        left = left[np.abs(left - level) > band]


def _arcs(on: Flags) -> list[float]:
    """The angle that each unbroken arc spans. As bytes, since numpy is slow on so few."""
    first, _, rest = on.tobytes().partition(b"\0")
    return [len(arc) * STEP for arc in (rest + first).split(b"\0") if arc]


def _blades(filled: Flags) -> int:
    """Blades repeat. A crank's web may have two arcs, for its counterweight and its pin, but they differ."""
    widths = _arcs(filled)
    alike = len(widths) > 2 or (
        len(widths) == 2 and abs(widths[0] - widths[1]) < 1.5 * STEP + 0.1 * max(widths)
    )
    return len(widths) if alike and _is_open(filled) else 0


def _is_open(filled: Flags) -> bool:
    return bool(np.count_nonzero(filled) < _PIERCED * len(filled))


def _room(heights: Floats, lines: Floats) -> Floats:
    """From each line to the nearest step or edge in the same half plane."""
    smooth = np.abs(np.diff(heights, axis=1)) <= _STEEPEST * np.diff(lines)
    edges = np.concatenate([lines[:1], (lines[1:] + lines[:-1]) / 2, lines[-1:]])
    steps = np.pad(~smooth, ((0, 0), (1, 1)), constant_values=True)
    before = np.maximum.accumulate(np.where(steps, edges, -np.inf), axis=1)[:, :-1]
    after = np.minimum.accumulate(np.where(steps, edges, np.inf)[:, ::-1], axis=1)[:, -2::-1]
    # A line with a step to each side has met a wall at a glancing angle.
    return np.asarray(np.minimum(lines - before, after - lines) * ~(steps[:, 1:] & steps[:, :-1]))


@by_shape(16)
def _cut(parts: Sequence[Part], axis: Axis, *angles: float) -> Meridians:
    return meridians(placed_meshes(parts, axis), np.array(angles))


def on_surface(parts: Sequence[Part], axis: Axis, ring: Ring, angle: float) -> tuple[float, float] | None:
    """The position and radius of the ring's surface at exactly this angle, if it is there."""
    cut, rim = _cut(parts, axis, angle), ring.surface == "rim"
    runs = cut.across(np.array([ring.at])) if rim else cut.along(np.array([ring.radius]))
    level = float(outermost(runs, ring.surface, (2, 1))[0][0, 0])
    if not abs(level - (ring.radius if rim else ring.at)) <= _LEVEL * ring.radius:
        return None
    return (ring.at, level) if rim else (level, ring.radius)


def is_on_rib(parts: Sequence[Part], axis: Axis, ring: Ring, angle: float) -> bool:
    """Whether a face has a vane or a rib here that is so low that the ring took it for run-out."""
    if ring.surface == "rim":
        return False
    runs = _cut(parts, axis, *(angle + _ASIDE)).along(np.array([ring.radius]))
    levels = outermost(runs, ring.surface, (2 * len(_ASIDE), 1))[0][: len(_ASIDE), 0]
    falls = (levels[len(_ASIDE) // 2] - levels) * (1 if ring.surface == "head" else -1) / ring.radius
    lower = (falls > _RIB) & (falls <= 2 * _LEVEL)
    return bool(lower[_ASIDE < 0].any() and lower[_ASIDE > 0].any())
