"""The radius and the arc over which a web is grown or trimmed, so that it gains a given unbalance.

The radius is a round figure, taken from the web's outline. The two ends of the arc are then solved against
the solid: their distance sets the size of the unbalance, and their middle its direction.
"""

import cmath
import math
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

import numpy as np
from scipy.optimize import least_squares

from truespin.frozen import frozen
from truespin.geometry.features.surface import Flags
from truespin.geometry.machining.tools import Sector
from truespin.geometry.machining.web import Web, host_of
from truespin.geometry.machining.workpiece import RAYS, WAYS, Workpiece, common, static_unbalance, weigh
from truespin.geometry.overlap import to_manifold, union_of
from truespin.machine.frames import Floats
from truespin.machine.mass import MassProperties

USUAL_ARC, WIDEST_ARC = 120, 170  # degrees: toward the ends of a wider arc, metal does little
SHALLOWEST = 0.01  # of the radius: a thinner skin is hard to hold to size
RADII_TRIED = 80
SOLVES = 4
PRECISION = 1e-6  # of the wanted unbalance
DEGREE = math.tau / RAYS


@frozen(eq=False)
class Arc:
    """A sector at work on a web. Its ends may move within `room`."""

    web: Web
    sector: Sector
    room: tuple[float, float]

    @cached_property
    def change(self) -> MassProperties:
        """Its mass is negative where the web is trimmed."""
        shape, lumps = to_manifold(self.sector.mesh()), self.web.lumps
        if self.sector.host:
            return weigh([(shape - union_of([lump for lump, _ in lumps]), self.sector.host[0].density)])
        return weigh(common(lumps, shape)).removed()

    @property
    def radius(self) -> float:
        """That of the new outline."""
        return self.sector.radii[bool(self.sector.host)]

    def missing(self, wanted: complex) -> complex:
        return wanted - static_unbalance(self.change)

    def gives(self, wanted: complex) -> bool:
        return abs(self.missing(wanted)) <= PRECISION * abs(wanted)

    def between(self, start: float, end: float) -> "Arc":
        return replace(self, sector=replace(self.sector, arc=(start, max(end, start + DEGREE / 100))))

    def solved(self, wanted: complex) -> "Arc":
        """With its ends where they come nearest to giving `wanted`."""

        def miss(ends: Floats) -> list[float]:
            left = self.between(*ends.tolist()).missing(wanted) / abs(wanted)
            return [left.real, left.imag]

        ends = np.clip(self.sector.arc, *self.room)
        found = least_squares(miss, ends, bounds=self.room, diff_step=[1e-6] * 2, gtol=1e-12, max_nfev=20)
        return self.between(*found.x.tolist())


def grow(workpiece: Workpiece, web: Web, wanted: complex, ceiling: Floats) -> Arc | None:
    """`ceiling` is the greatest radius along each of WAYS."""
    way = wanted / abs(wanted)
    root, rooted = web.root(way)
    if not rooted.any() or ceiling.max() <= web.radius:
        return None
    side = cmath.phase(way) - math.pi / 3, cmath.phase(way) + math.pi / 3
    host = host_of(workpiece, Sector((root, web.radius), side, web.along))
    tries = []
    for radius in _radii(web.radius, float(ceiling[rooted].max())):
        gains = np.maximum(radius**3 - web.outlines**3, 0).mean(axis=0) * host[0].density
        tries.append((Sector((root, radius), side, web.pad, host), gains, rooted & (radius <= ceiling)))
    return _best(web, wanted, way, tries)


def trim(workpiece: Workpiece, web: Web, wanted: complex) -> Arc | None:
    way, floor, widest = -wanted / abs(wanted), web.floor, web.outlines.max(axis=0)
    side, beyond = (cmath.phase(way) - 1.5, cmath.phase(way) + 1.5), 1.1 * float(widest.max())
    edge = weigh(common(web.lumps, to_manifold(Sector((0.9 * web.radius, beyond), side, web.along).mesh())))
    tries = []
    for radius in _radii(web.radius, float(floor.min())) if edge.volume else ():
        losses = np.maximum(web.outlines**3 - radius**3, 0).mean(axis=0) * edge.mass / edge.volume
        tries.append(
            (Sector((radius, beyond), side, web.cutter), -losses, (radius >= floor) | (radius > widest))
        )
    return _best(web, wanted, way, tries)


def _radii(outline: float, limit: float) -> list[float]:
    """Round figures, from near the outline to the limit."""
    grid, room = 10.0 ** min(math.floor(math.log10(outline / 100)), -4), abs(limit - outline)
    if room < grid:
        return []
    depths = np.geomspace(min(SHALLOWEST * outline, room), room, RADII_TRIED)
    steps = (outline + math.copysign(1, limit - outline) * depths) / grid
    whole = np.floor(steps + 1e-9) if limit > outline else np.ceil(steps - 1e-9)
    return [min(each * grid, max(limit, outline)) for each in dict.fromkeys(whole.tolist())]


def _best(web: Web, wanted: complex, way: complex, tries: list[tuple[Sector, Floats, Flags]]) -> Arc | None:
    """Each try has the cubes of radius that it gains along each of WAYS, times density, and where it may."""
    guesses = [guess for each in tries for guess in _guesses(web, wanted, way, *each)]
    solved = []
    for _, guess in sorted(guesses, key=lambda each: each[0])[:SOLVES]:
        solved.append(guess.solved(wanted))
        if solved[-1].gives(wanted):
            return solved[-1]
    useful = [each for each in solved if abs(each.missing(wanted)) < abs(wanted)]
    return min(useful, key=lambda each: abs(each.missing(wanted)), default=None)


def _guesses(
    web: Web, wanted: complex, way: complex, sector: Sector, gains: Floats, allowed: Flags
) -> Iterator[tuple[tuple[float, int], Arc]]:
    """The best usual arc and the best wide one, to a degree, each with its rank."""
    first = round(cmath.phase(way) / DEGREE) + RAYS - WIDEST_ARC  # a turn on, so that angles are positive
    rays = np.arange(first, first + 2 * WIDEST_ARC) % RAYS
    cells = (gains * WAYS)[rays] * (web.along[1] - web.along[0]) * DEGREE / 3
    sums, barred = (np.concatenate([[0], np.cumsum(each)]) for each in (cells, ~allowed[rays]))
    for widest in (USUAL_ARC, WIDEST_ARC):
        starts = np.arange(len(rays))[:, None]
        ends = np.minimum(starts + np.arange(1, widest + 1), len(rays))
        misses = np.where(barred[ends] == barred[starts], np.abs(sums[ends] - sums[starts] - wanted), np.inf)
        # Of arcs that do equally well, the shortest.
        start, span = np.unravel_index(np.argmin(misses * (1 + 1e-9 * (ends - starts))), misses.shape)
        if np.isfinite(miss := misses[start, span]):
            end, run = ends[start, span], np.flatnonzero(barred == barred[start])
            middle, half = (start + end) / 2, WIDEST_ARC / 2 + 2
            places = first + np.array([start, end, max(run[0], middle - half), min(run[-1], middle + half)])
            arc, room = (tuple(each) for each in (places * DEGREE).reshape(2, 2).tolist())
            rank = 0.0 if miss <= np.abs(cells[start:end]).max() else float(miss), widest
            yield rank, Arc(web, replace(sector, arc=arc), room)
