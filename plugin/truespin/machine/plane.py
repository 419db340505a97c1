"""Where and how correction is allowed."""

import cmath
import math
from dataclasses import dataclass
from typing import Literal

from truespin.machine.weights import PointMass

Method = Literal["add", "remove", "drill", "slots"]


@dataclass(frozen=True)
class Drill:
    """`point` is the included angle of the tip: half a turn is a flat bottom."""

    diameter: float
    direction: Literal["axial", "radial"] = "axial"
    max_depth: float | None = None
    point: float = math.pi


@dataclass(frozen=True)
class Slots:
    """A ring of evenly spaced positions. `blocked` holds their numbers, counted from 1 at `first`."""

    count: int
    first: float = 0.0
    weights: tuple[float, ...] = ()
    blocked: tuple[int, ...] = ()
    per_slot: int | None = None

    def number_at(self, angle: float) -> int:
        return round((angle - self.first) / math.tau * self.count) % self.count + 1


@dataclass(frozen=True)
class Plane:
    """`shaft` is as for a point mass. `limit` is a permissible unbalance typed outright."""

    name: str
    at: float
    radius: float
    method: Method = "add"
    shaft: str | None = None
    drill: Drill | None = None
    slots: Slots | None = None
    limit: float | None = None
    assumed: bool = False

    @property
    def removes(self) -> bool:
        return self.method in ("remove", "drill")

    def weight(self, unbalance: complex) -> PointMass:
        """The mass, added or taken away at this plane's radius, that has this unbalance."""
        sign = -1 if self.removes else 1
        size, angle = cmath.polar(sign * unbalance) if unbalance else (0.0, 0.0)
        return PointMass(self.name, sign * size / self.radius, self.radius, angle, self.at, self.shaft)
