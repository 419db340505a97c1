"""The basic rating life of rolling bearings, under the rotor's weight and its shaking."""

import math
from collections.abc import Sequence

import numpy as np

from truespin.frozen import frozen
from truespin.machine.bearing import Bearing
from truespin.machine.frames import Complexes
from truespin.machine.machine import Machine
from truespin.solve.tolerance import revolving, weight_shares
from truespin.units.table import GRAVITY

EXPONENT = {"ball": 3.0, "roller": 10 / 3}
LONGEST = 1e30  # revolutions, so that a bearing with no load has a life that can be written down


@frozen
class Life:
    """`load` is the equivalent dynamic load."""

    bearing: Bearing
    weight: float
    load: float
    revolutions: float
    hours: float


def lives(machine: Machine, forces: Sequence[Complexes], carried: Sequence[float] = ()) -> tuple[Life, ...]:
    """Of each bearing with a rating, from its force over one turn. The shaft is level, with -y down.

    More than two bearings need the mass that is `carried` by each.
    """
    found, rotor = [], revolving(machine)
    carried = carried or [rotor.mass * share for share in weight_shares(machine.bearings, rotor.center[2])]
    weights = [GRAVITY * mass for mass in carried]
    for bearing, weight, force in zip(machine.bearings, weights, forces, strict=True):
        if bearing.rating:
            power = EXPONENT[bearing.kind]
            wear = float(np.mean((np.abs(force - 1j * weight) / bearing.rating) ** power))
            revolutions = 1e6 / max(wear, 1e6 / LONGEST)
            hours = revolutions * math.tau / machine.speed / 3600
            found.append(Life(bearing, weight, bearing.rating * wear ** (1 / power), revolutions, hours))
    return tuple(found)
