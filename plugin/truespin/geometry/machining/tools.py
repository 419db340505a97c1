"""The solids that are cut from a part or joined to it, each as triangles and as true surfaces."""

import math
from dataclasses import field

import numpy as np

from truespin.frozen import frozen
from truespin.machine.frames import Placement
from truespin.machine.plane import Drill
from truespin.machine.solid import Body, Mesh, Part

SIDES = 64
CHORDS = 128  # of an arc
RUN_UP = 0.25  # of the diameter: the bit starts this far clear of the surface


@frozen(eq=False)
class Bit:
    """`frame` puts it in the rotor frame: it runs along z, from the surface to `depth`."""

    drill: Drill
    depth: float
    frame: Placement

    host = None

    def mesh(self) -> Mesh:
        return bit(self.drill.diameter, *levels(self.drill, self.depth))

    def exact(self, frame: Placement) -> object:
        from truespin.geometry.brep.cutting import exact_bit

        return exact_bit(self.drill.diameter, *levels(self.drill, self.depth), frame)


@frozen(eq=False)
class Sector:
    """A piece of a ring about the axis. It is joined to its `host` if it has one, and otherwise cut away."""

    radii: tuple[float, float]
    arc: tuple[float, float]
    along: tuple[float, float]
    host: tuple[Part, Body] | None = None
    frame: Placement = field(default_factory=Placement)

    def mesh(self) -> Mesh:
        ways = np.exp(1j * np.linspace(*self.arc, CHORDS + 1))
        (inner, outer), (low, high) = self.radii, self.along
        points = np.outer(ways, [inner, outer, outer, inner]).ravel()
        vertices = np.column_stack([points.real, points.imag, np.tile([low, low, high, high], CHORDS + 1)])
        here = np.arange(len(points)).reshape(-1, 4)
        beside = np.roll(here, -1, axis=1)
        sides = [(here[:-1], here[1:], beside[1:]), (here[:-1], beside[1:], beside[:-1])]
        ends = here[0][[[0, 1, 2], [0, 2, 3]]], here[-1][[[0, 2, 1], [0, 3, 2]]]
        faces = np.vstack([*(np.stack(each, axis=-1).reshape(-1, 3) for each in sides), *ends])
        return Mesh(vertices, faces.astype(np.int32))

    def exact(self, frame: Placement) -> object:
        from truespin.geometry.brep.cutting import exact_sector

        return exact_sector(self.radii, self.arc, self.along, frame)


Tool = Bit | Sector


def point_length(drill: Drill) -> float:
    return drill.diameter / 2 * math.tan((math.pi - drill.point) / 2)


def levels(drill: Drill, depth: float) -> tuple[float, float, float]:
    """Along the hole: where the bit starts, its shoulder and its tip."""
    shoulder = depth - point_length(drill)
    return min(shoulder, 0.0) - RUN_UP * drill.diameter, shoulder, depth


def bit(diameter: float, start: float, shoulder: float, tip: float) -> Mesh:
    """Along z. Its polygon has the area of the true circle, so that it takes the same mass."""
    step = math.tau / SIDES
    # Turned by an odd amount, so that no edge of the bit lies along an edge of a part drawn square.
    ring = diameter / 2 * math.sqrt(step / math.sin(step)) * np.exp(1j * step * (np.arange(SIDES) + 0.37))
    rings = [np.column_stack([ring.real, ring.imag, np.full(SIDES, z)]) for z in (start, shoulder)]
    a, b = np.arange(SIDES), (np.arange(SIDES) + 1) % SIDES
    top, point = np.full(SIDES, 2 * SIDES), np.full(SIDES, 2 * SIDES + 1)
    faces = [(top, b, a), (a, b, b + SIDES), (a, b + SIDES, a + SIDES), (point, a + SIDES, b + SIDES)]
    vertices = np.vstack([*rings, [0, 0, start], [0, 0, tip]])
    return Mesh(vertices, np.vstack([np.column_stack(each) for each in faces]).astype(np.int32))
