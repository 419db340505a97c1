"""A place for a hole: the material that a bit would meet there, and how deep it may go."""

from __future__ import annotations

import math
from dataclasses import replace
from functools import cached_property

import numpy as np
from manifold3d import Manifold

from truespin.frozen import frozen
from truespin.geometry.integrals import area_vectors
from truespin.geometry.machining.tools import Bit, bit, levels, point_length
from truespin.geometry.machining.workpiece import (
    Lump,
    Span,
    Workpiece,
    common,
    moved,
    nearest,
    spans,
    static_unbalance,
    weigh,
)
from truespin.geometry.overlap import from_manifold, to_manifold, union_of
from truespin.machine.frames import Axis, Placement
from truespin.machine.mass import MassProperties
from truespin.machine.plane import Drill, Plane

DEEPEST = 5.0  # diameters, where no greatest depth is given: a deeper hole needs a special drill
RADIAL_DEPTH = 0.5  # of the radius, likewise
WALL, AMPLE_WALL = 0.25, 3e-3  # of the diameter, and in metres: whichever is less is left round a hole
THIN_WALL = 0.05  # of the diameter
SLOPE = 0.5  # of a face, beyond which a drill slides off it
STEP = 0.02  # of the bit's face: this much that is steeper is a step or a tooth
CHUCK, SHANK = 3.0, 10.0  # diameters: the width of what holds the bit, and how far behind the face it stops
TOUCHING = 1e-3  # of the diameter: a narrower gap is a joint between parts


@frozen
class Site:
    """Where a plane's holes lie: axial ones at `radius`, and radial ones `at` a position.

    `fill` is the density of what goes into them. A `lenient` site takes a thin wall and a rough face.
    """

    plane: Plane
    drill: Drill
    at: float
    radius: float
    fill: float = 0.0
    lenient: bool = False

    @property
    def wall(self) -> float:
        size = self.drill.diameter
        return min(THIN_WALL * size if self.lenient else WALL * size, AMPLE_WALL)

    @property
    def deepest(self) -> float:
        return self.drill.max_depth or DEEPEST * self.drill.diameter

    @property
    def width(self) -> float:
        """Of a hole with its wall."""
        return self.drill.diameter + 2 * self.wall


@frozen(eq=False)
class HoleLocation:
    """`frame` puts the hole in the rotor frame: it runs along z, from where the bit first touches.

    `core` is the material in the bit's path, in that frame, at the density that the work gains or loses.
    `limit` is the greatest depth, and `blind` the greatest that leaves a floor. The wall ends at `clear`,
    and the bit has come out at `exit`. A `hidden` hole starts behind other material. Beyond a `backed` one,
    there is a groove or a passage.
    """

    site: Site
    angle: float
    frame: Placement
    core: tuple[Lump, ...] = ()
    limit: float = 0.0
    blind: float = 0.0
    clear: float = math.inf
    exit: float = math.inf
    hidden: bool = False
    backed: bool = False

    @property
    def drill(self) -> Drill:
        return self.site.drill

    @property
    def radius(self) -> float:
        return math.hypot(*self.frame.translation[:2])

    def leaves_a_skin(self, depth: float) -> bool:
        """Whether the hole ends so near the far face that its floor may give way."""
        return self.clear - _floor(self.site, self.clear) / 2 < depth <= self.exit and depth > self.blind

    def removed(self, depth: float) -> MassProperties:
        start, shoulder, tip = levels(self.drill, min(depth, self.limit))
        # Twice as wide with the same point, as the core has the hole's wall already.
        shoulder -= tip - shoulder
        wide = to_manifold(bit(2 * self.drill.diameter, min(start, shoulder) - self.limit, shoulder, tip))
        return weigh(common(self.core, wide)).placed(self.frame)

    def unbalance(self, depth: float) -> complex:
        """Of the material taken away."""
        if depth <= 0 or not self.core:
            return 0j
        return self.capacity if depth >= self.limit else static_unbalance(self.removed(depth))

    @cached_property
    def capacity(self) -> complex:
        return static_unbalance(self.removed(self.limit)) if self.core and self.limit > 0 else 0j


@frozen(eq=False)
class Hole:
    """`depth` is that of the tip."""

    location: HoleLocation
    depth: float

    @cached_property
    def removed(self) -> MassProperties:
        return self.location.removed(self.depth)

    @property
    def bit(self) -> Bit:
        """One that ends on the far face goes a little further, so that it leaves no skin."""
        place, margin = self.location, TOUCHING * self.location.drill.diameter
        flush = not point_length(place.drill) > margin and abs(self.depth - place.exit) < margin / 100
        return Bit(place.drill, self.depth + margin * flush, place.frame)


def locate(workpiece: Workpiece, site: Site, angle: float) -> HoleLocation:
    """It has no capacity where a hole would have no wall, or could not be started."""
    drill, way = site.drill, complex(math.cos(angle), math.sin(angle))
    if drill.direction == "radial":
        line = Axis.of((0, 0, site.at), (-way.real, -way.imag, 0), (0, 0, 1)).model_from_rotor
    else:
        line = Placement.move((site.radius * way.real, site.radius * way.imag, 0))
    ends = -workpiece.reach, 0.0 if drill.direction == "radial" else workpiece.reach
    around = moved(workpiece.within(bit(site.width, *ends, ends[1]).placed(line)), line.inverse())
    core = common(around, _rod(drill.diameter, *ends))
    if not (runs := spans(core, TOUCHING * drill.diameter)):
        return HoleLocation(site, angle, line)
    if drill.direction == "radial":
        index, sense, radius = 0, 1, -runs[0][0]
        room = min(drill.max_depth or RADIAL_DEPTH * radius, radius - drill.diameter / 2)
        shared = math.inf
    else:
        index, sense = _way_in(runs, site.at)
        if sense < 0:
            runs, index = [(-end, -start) for start, end in reversed(runs)], len(runs) - 1 - index
        room = shared = sense * workpiece.share(site.plane)[sense > 0] - runs[index][0]
    entry = runs[index][0]
    step = Placement.move((0, 0, entry)).then(Placement(np.diag([1.0, sense, sense])))
    limit = min(room, site.deepest)
    found = HoleLocation(site, angle, step.then(line), hidden=index > 0)
    if limit <= 0:
        return found
    ahead = [(start - entry, end - entry) for start, end in runs[index:]]
    found = replace(found, limit=limit, blind=min(limit, shared - _floor(site, shared) / 2))
    found = _walled(workpiece, found, moved(around, step.inverse()), ahead)
    behind = levels(drill, found.limit)[0]
    kept = (
        (lump.trim_by_plane((0, 0, 1), behind), site.fill - density if site.fill else density)
        for lump, density in moved(core, step.inverse())
    )
    return replace(found, core=tuple(kept))


def is_within_reach(workpiece: Workpiece, location: HoleLocation) -> bool:
    """Whether the way is free for the bit, and for the chuck behind it."""
    size = location.drill.diameter
    chuck = bit(CHUCK * size, -2 * workpiece.reach - SHANK * size, -SHANK * size, -SHANK * size)
    return not location.hidden and not workpiece.within(chuck.placed(location.frame))


def _rod(diameter: float, start: float, end: float) -> Manifold:
    return to_manifold(bit(diameter, start, end, end))


def _floor(site: Site, thickness: float) -> float:
    return min(site.wall, thickness / 4)


def _way_in(runs: list[Span], at: float) -> tuple[int, int]:
    """The run of material nearest the plane, and 1 or -1 for the way into it: from outside if possible."""
    index = nearest(runs, at)
    start, end = runs[index]
    if len(runs) > 1 and index in (0, len(runs) - 1):
        return index, 1 if index == 0 else -1
    return index, 1 if at - start < (end - at) - 1e-4 * (end - start) else -1


def _walled(workpiece: Workpiece, found: HoleLocation, around: list[Lump], runs: list[Span]) -> HoleLocation:
    """The location with its depths limited by the empty spaces in its way, and in its wall's."""
    site, drill = found.site, found.drill
    joint, drop = TOUCHING * drill.diameter, SLOPE * site.width * (1 + site.lenient)
    # A little narrower than what was cut out round it, whose facets may be turned another way.
    tube = _rod(0.995 * site.width, -site.width, found.limit + site.width + drop)
    empty = union_of([tube - union_of([lump for lump, _ in around]), *_crossing(workpiece, found, tube)])
    spaces = sorted(empty.decompose(), key=lambda each: each.bounding_box()[2])
    front, *beyond = (each for each in spaces if 2 * each.volume() > joint * each.surface_area())
    if front.bounding_box()[5] > drop or (not site.lenient and _is_stepped(front, site)):
        return replace(found, limit=0.0, blind=0.0)
    clear, exit_ = beyond[0].bounding_box()[2] if beyond else math.inf, runs[0][1]
    blind = min(found.blind, clear - _floor(site, clear))
    if drill.max_depth:  # it holds as typed, whatever is on the way
        limit = max(end for start, end in runs if start < found.limit) + point_length(drill) + joint
    elif exit_ <= clear + drop and not _crossing(workpiece, found, tube):
        limit = min([exit_ + point_length(drill) + joint, *(start - joint for start, _ in runs[1:])])
    else:
        limit = blind
    backed = any(start - exit_ < SHANK * drill.diameter for start, _ in runs[1:])
    return replace(found, limit=min(limit, found.limit), blind=blind, clear=clear, exit=exit_, backed=backed)


def _crossing(workpiece: Workpiece, found: HoleLocation, tube: Manifold) -> list[Manifold]:
    """What the holes of earlier planes take from the tube. Axial holes keep apart by stopping halfway."""
    earlier = workpiece.planes[: workpiece.planes.index(found.site.plane)]
    bits = [each for plane in earlier for each in workpiece.bits.get(plane, ())]
    across = (each for each in bits if "radial" in (each.drill.direction, found.drill.direction))
    met = (tube ^ to_manifold(each.mesh().placed(each.frame.then(found.frame.inverse()))) for each in across)
    return [each for each in met if not each.is_empty()]


def _is_stepped(front: Manifold, site: Site) -> bool:
    """Whether the face falls away steeply under the bit or in its wall. `front` is the space before it."""
    mesh = from_manifold(front)
    areas, middles = area_vectors(mesh), mesh.vertices[mesh.faces].mean(axis=1)
    sideways = np.hypot(*areas.T[:2])
    within = (np.hypot(*middles.T[:2]) < 0.48 * site.width) & (middles[:, 2] > 0)  # not the tube's own side
    steep = within & (sideways > 2 * SLOPE * np.abs(areas[:, 2]))
    return bool(sideways[steep].sum() > STEP * math.pi / 4 * site.drill.diameter**2)
