"""What the crank drives: slider-cranks and four-bar linkages, each moving in a plane across the axis."""

from truespin.frozen import frozen
from truespin.machine.solid import Part


@frozen
class Link:
    """A rod, coupler or rocker. Its frame has x from its first pin to its second, and z along the pins.

    `center` is the centre of mass as x + iy, `inertia` is about it, and `parts` are placed in that frame.
    """

    length: float
    mass: float = 0.0
    center: complex = 0j
    inertia: float = 0.0
    parts: tuple[Part, ...] = ()


@frozen
class Piston:
    """`parts` are as placed by the scene: only their mass matters to the forces."""

    mass: float
    parts: tuple[Part, ...] = ()


@frozen
class Cylinder:
    """`bank` points to the head, `throw` to the crankpin at angle zero, and `offset` toward bank + 90°."""

    name: str
    at: float
    bank: float
    throw: float
    crank_radius: float
    piston: Piston
    rod: Link
    offset: float = 0.0

    @property
    def moving_mass(self) -> float:
        return self.piston.mass + self.rod.mass


@frozen
class Linkage:
    """A four-bar. The rocker's pivot lies `ground` from the crank axis, in the direction `bank`.

    The coupler meets the rocker to the left of the line from crankpin to pivot, or to the right if `crossed`.
    """

    name: str
    at: float
    bank: float
    throw: float
    crank_radius: float
    ground: float
    coupler: Link
    rocker: Link
    crossed: bool = False

    @property
    def moving_mass(self) -> float:
        return self.coupler.mass + self.rocker.mass


Mechanism = Cylinder | Linkage
