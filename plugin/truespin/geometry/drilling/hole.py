"""A drilled hole, and the shape of the bit that makes it."""

import math
from dataclasses import dataclass

import numpy as np

from truespin.machine.frames import Placement
from truespin.machine.mass import MassProperties
from truespin.machine.plane import Drill
from truespin.machine.solid import Mesh

SIDES = 64
WHOLE = 0.99  # of the bit's face on material
RUN_UP = 0.25  # of the diameter: the bit starts this far clear of the surface


@dataclass(frozen=True, eq=False)
class Hole:
    """`frame` puts the hole in the rotor frame: it runs along z, from where the bit first touches.

    `depth` is that of the tip. `removed` is what the hole takes away, in the rotor frame, with a
    positive mass. `cover` is the share of the bit's face that meets material, and a `hidden` hole
    starts behind other material.
    """

    drill: Drill
    angle: float
    frame: Placement
    depth: float
    removed: MassProperties
    cover: float = 1.0
    hidden: bool = False
    breaks_through: bool = False

    @property
    def is_whole(self) -> bool:
        return self.cover >= WHOLE

    @property
    def radius(self) -> float:
        return math.hypot(*self.frame.translation[:2])

    @property
    def at(self) -> float:
        return float(self.frame.translation[2])

    @property
    def heading(self) -> str:
        """What the bit travels toward."""
        if self.drill.direction == "radial":
            return "the axis"
        return "higher z" if self.frame.rotation[2, 2] > 0 else "lower z"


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
