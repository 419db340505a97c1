"""Where and how correction is allowed."""

import cmath
import math
from dataclasses import replace
from typing import Literal

from truespin.frozen import frozen
from truespin.machine.materials import Material
from truespin.machine.weights import PointMass

ANY_SIZE = 0.0
TWIST_DRILL = math.radians(118)


class MethodSettings:
    """What a correction method is told in a plane's own table for it."""

    removes = False


@frozen
class Drill(MethodSettings):
    """`point` is the included angle of the tip: half a turn is a flat bottom.

    A `diameter` of ANY_SIZE and a `direction` of "auto" are chosen to suit the part.
    """

    diameter: float
    direction: Literal["axial", "radial", "auto"] = "axial"
    max_depth: float | None = None
    point: float = math.pi

    removes = True


@frozen
class Slug(MethodSettings):
    """A hole, and the metal that fills it."""

    hole: Drill
    density: float
    material: Material | None = None


@frozen
class Reshape(MethodSettings):
    """Without `max_radius`, nothing grows beyond the radius that the rotor already sweeps."""

    max_radius: float | None = None


@frozen
class Slots(MethodSettings):
    """A ring of evenly spaced positions. `blocked` holds their numbers, counted from 1 at `first`."""

    count: int
    first: float = 0.0
    weights: tuple[float, ...] = ()
    blocked: tuple[int, ...] = ()
    per_slot: int | None = None

    def number_at(self, angle: float) -> int:
        return round((angle - self.first) / math.tau * self.count) % self.count + 1


@frozen
class SpreadWeights(MethodSettings):
    """Two movable weights, each of this mass."""

    mass: float


@frozen
class Plane:
    """`shaft` is as for a point mass. `limit` is a permissible unbalance typed outright."""

    name: str
    at: float
    radius: float
    method: str = "add"
    shaft: str | None = None
    settings: MethodSettings | None = None
    limit: float | None = None
    assumed: bool = False

    @property
    def removes(self) -> bool:
        return self.settings.removes if self.settings else self.method == "remove"

    @property
    def key(self) -> str:
        return f"plane.{self.name}"

    @property
    def drill(self) -> Drill | None:
        return self.settings if isinstance(self.settings, Drill) else None

    @property
    def slots(self) -> Slots | None:
        return self.settings if isinstance(self.settings, Slots) else None

    def drilled(self, drill: Drill | None) -> "Plane":
        """Only the rotor has a solid to drill."""
        return replace(self, method="drill", settings=drill) if drill and not self.shaft else self

    def weight(self, unbalance: complex) -> PointMass:
        """The mass, added or taken away at this plane's radius, that has this unbalance."""
        sign = -1 if self.removes else 1
        size, angle = cmath.polar(sign * unbalance) if unbalance else (0.0, 0.0)
        return PointMass(self.name, sign * size / self.radius, self.radius, angle, self.at, self.shaft)
