"""Features of the rotor that decide how it is assembled and how it varies. All are in the rotor frame."""

from typing import Literal

from truespin.frozen import frozen
from truespin.machine.weights import PointMass

KeyConvention = Literal["half", "none"]


@frozen
class Keyway:
    """A slot in a bore or a shaft of `diameter`, from `start` to `end`.

    `volume` is that of the half key which fills it flush. Its centre is at `center`, as x + iy, and at `at`.
    """

    in_bore: bool
    diameter: float
    width: float
    start: float
    end: float
    volume: float
    center: complex
    at: float


@frozen
class Blades:
    """`radius` and `at` are means over the blades' material."""

    count: int
    radius: float
    at: float


@frozen
class Keys:
    """The keyways that the model leaves empty, and the `convention` chosen for them, if one was.

    `masses` are the half keys, which are among the machine's masses too.
    """

    keyways: tuple[Keyway, ...] = ()
    convention: KeyConvention | None = None
    density: float | None = None
    masses: tuple[PointMass, ...] = ()
