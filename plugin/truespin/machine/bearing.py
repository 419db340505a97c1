"""What holds the rotor: its bearings, and lengths of shaft whose stiffness is typed."""

from typing import Literal

from truespin.frozen import frozen


@frozen
class Bearing:
    """`stiffness` and `damping` are along the zero mark at angle zero, and across it."""

    name: str
    at: float
    stiffness: tuple[float, float] | None = None
    damping: tuple[float, float] = (0.0, 0.0)
    rating: float | None = None
    kind: Literal["ball", "roller"] = "ball"


@frozen
class ShaftSection:
    """For a rotor that has no solid there. It has stiffness only: the parts and point masses hold the mass."""

    start: float
    end: float
    diameter: float
    modulus: float
    bore: float = 0.0
