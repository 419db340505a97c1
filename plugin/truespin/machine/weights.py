"""Point masses, and the geared shafts that may carry them."""

import cmath

from truespin.frozen import frozen
from truespin.machine.mass import MassProperties


@frozen
class PointMass:
    """`mass` is negative where material is taken away.

    `shaft` names the geared shaft or the linkage's rocker that carries it; None is the rotor itself.
    """

    name: str
    mass: float
    radius: float
    angle: float
    at: float
    shaft: str | None = None

    @property
    def position(self) -> complex:
        return cmath.rect(self.radius, self.angle)

    @property
    def properties(self) -> MassProperties:
        """In the frame of whatever carries it."""
        return MassProperties.point(self.mass, (self.position.real, self.position.imag, self.at))


@frozen
class Shaft:
    """A balance shaft, parallel to the crank. `order` is its speed over the crank's."""

    name: str
    order: int
    position: complex = 0j
