"""What a workshop would choose, where the user has not: the drill's size, its direction and its ring."""

import cmath
import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain
from operator import itemgetter

import numpy as np

from truespin.frozen import frozen
from truespin.geometry.features.surface import Flags
from truespin.geometry.machining.location import DEEPEST, HoleLocation, Site, is_within_reach, locate
from truespin.geometry.machining.pattern import DEPTH_STEP, MOST_IN_A_ROW, Pattern, pitch, taken
from truespin.geometry.machining.workpiece import RAYS, WAYS, Workpiece
from truespin.machine.frames import Placement

STOCK = [each * 1e-3 for each in (0.5, 0.8, 1, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10, 12, 14, 16, 20, 25, 30, 40)]
USUAL_DEPTH = 3.0  # diameters
RINGS = (0.85, 0.7, 0.55)  # of the outline's radius, tried where the outermost ring is no good
RIM = 0.7  # of the plane's radius: further in, a radial hole would be in a journal or a hub
PROBES = np.radians([0, 15, -15, 30, -30, 50, -50, 70, -70])
FULL_TRIES = 10
RESERVE = 1.1  # of what is wanted, which grows as the holes' own couple is allowed for

# A choice costs its number of holes, and as much again as one more hole for each of these.
ROUNDING_COST = 2e-3  # of the correction, lost by rounding a depth
DEPTH_COST = 8.0  # diameters deep
RADIUS_COST = 0.4  # more metal, for lying further in
GOOD_ENOUGH = 2.2


@frozen(eq=False)
class _Option:
    """`room` is false at each degree where the outline alone shows that no hole fits."""

    workpiece: Workpiece
    site: Site
    room: Flags
    through: bool = True

    def __call__(self, angle: float) -> HoleLocation:
        if not self.room[int(angle % math.tau / math.tau * RAYS) % RAYS]:
            return HoleLocation(self.site, angle, Placement())
        found = locate(self.workpiece, self.site, angle)
        if found.limit <= 0 or not is_within_reach(self.workpiece, found):
            return replace(found, limit=0.0)
        return found if self.through else replace(found, limit=found.blind)


def choose(workpiece: Workpiece, site: Site, wanted: complex) -> Pattern:
    """The pattern with the fewest good holes that takes `wanted`, or else the one that comes nearest."""
    tried, wanted = [], RESERVE * wanted
    for option in _best_first(workpiece, site, wanted):
        pattern = Pattern(option)
        missing = abs(wanted - taken(pattern.holes(wanted)))
        if not pattern.short:
            return pattern
        tried.append((missing, pattern))
    return min(tried, key=lambda each: each[0])[1] if tried else Pattern()


def _best_first(workpiece: Workpiece, site: Site, wanted: complex) -> Iterator[_Option]:
    """One that is good enough is offered before any further size is looked at."""
    others: list[tuple[float, _Option]] = []
    for size in _sizes(workpiece, site, wanted):
        options = _options(workpiece, replace(site, drill=replace(site.drill, diameter=size)), wanted)
        rated = sorted((each for option in options for each in _rated(option, wanted)), key=itemgetter(0))
        yield from (option for cost, option in rated if cost < GOOD_ENOUGH)
        others += [each for each in rated if each[0] >= GOOD_ENOUGH]
    yield from (option for _, option in sorted(others, key=itemgetter(0))[:FULL_TRIES])


def _sizes(workpiece: Workpiece, site: Site, wanted: complex) -> list[float]:
    """The size for one hole of a usual depth; then wider ones, for a thin part; then narrower ones."""
    if site.drill.diameter:
        return [site.drill.diameter]
    density = max(density for _, density in workpiece.lumps)
    cubed = abs(wanted) / (density * math.pi / 4 * site.radius)  # the depth times the diameter squared
    fitting = [size for size in STOCK if size < site.radius] or STOCK[:1]
    usual = next((i for i, size in enumerate(fitting) if USUAL_DEPTH * size**3 >= cubed), len(fitting) - 1)
    narrower = [size for size in fitting[:usual][::-1] if 2 * MOST_IN_A_ROW * DEEPEST * size**3 > cubed]
    return [fitting[usual], *narrower[:1], *fitting[usual + 1 : usual + 4], *narrower[1:]]


def _options(workpiece: Workpiece, site: Site, wanted: complex) -> Iterator[_Option]:
    """A plane that the user placed keeps its position and radius."""
    direction, half = site.drill.direction, site.width / 2
    grid = 10 ** math.floor(math.log10(site.radius / 20))  # so that positions are round figures
    if direction != "radial":
        outline, radii = workpiece.outline(workpiece.inside(site.plane))[0], [site.radius]
        if site.plane.assumed:
            facing = (WAYS * wanted.conjugate()).real / abs(wanted)
            edges = outline[facing > 0.98].min(), outline[facing > 0.5].max()
            rings = chain((edge - 1.02 * half for edge in edges), (share * edges[1] for share in RINGS))
            radii += [math.floor(each / grid) * grid for each in rings]
        for radius in sorted({each for each in radii if each > half}, reverse=True):
            axial = replace(site, drill=replace(site.drill, direction="axial"), radius=radius)
            room = outline > radius if site.plane.assumed else np.full(RAYS, True)
            yield _Option(workpiece, axial, room)
    if direction != "axial":
        inset = math.ceil(1.1 * half / grid) * grid
        for at in (site.at + each * inset for each in ((0, 1, -1, 2, -2) if site.plane.assumed else (0,))):
            rim = np.minimum(*(workpiece.outline(at + each)[0] for each in (-half, half)))
            radial = replace(site, drill=replace(site.drill, direction="radial"), at=at)
            yield _Option(workpiece, radial, rim > RIM * site.radius)


def _rated(option: _Option, wanted: complex) -> Iterator[tuple[float, _Option]]:
    """Blind and through, judged by the location nearest the heavy spot."""
    probes = ((offset, option(cmath.phase(wanted) + offset)) for offset in PROBES)
    offset, found = next(((offset, each) for offset, each in probes if each.capacity), (0.0, None))
    if found is None:
        return
    for through in (False, True)[: 1 + (found.limit > found.blind)]:
        place = found if through else replace(found, limit=found.blind)
        if not place.capacity:
            continue
        needed = abs(wanted) / abs(place.capacity) / math.cos(offset)
        count = max(math.ceil(needed), 2 if offset else 1)
        depth = place.limit * needed / count
        cost = count + DEPTH_STEP / 2 / depth / ROUNDING_COST + depth / place.drill.diameter / DEPTH_COST
        cost += (option.site.plane.radius / place.radius - 1) / RADIUS_COST
        # A rim is often a working surface, and a through hole marks a second face, or a belt's groove.
        cost += (place.drill.direction == "radial") + through * (0.5 + count / 4 + 2 * place.backed)
        # A row of holes takes no more than those that would stand along its chord.
        crowding = needed * pitch(place) / 2
        yield cost + 4 * MOST_IN_A_ROW * crowding * (crowding > 0.9), replace(option, through=through)
