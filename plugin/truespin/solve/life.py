"""The basic rating life of rolling bearings, under the rotor's weight and its shaking."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from truespin.machine.bearing import Bearing
from truespin.machine.frames import Complexes
from truespin.machine.machine import Machine
from truespin.solve.links import end_masses
from truespin.solve.shaft_loads import big_link
from truespin.solve.unbalance import Unbalance
from truespin.units.table import GRAVITY

EXPONENT = {"ball": 3.0, "roller": 10 / 3}
LONGEST = 1e30  # revolutions, so that a bearing with no load has a life that can be written down


@dataclass(frozen=True)
class Life:
    """`load` is the steady one that would wear the bearing as fast."""

    bearing: Bearing
    weight: float
    load: float
    revolutions: float
    hours: float


def lives(machine: Machine, forces: Sequence[Complexes]) -> tuple[Life, ...]:
    """Of each bearing with a rating, from its force over one turn. The shaft is level, with -y down."""
    found = []
    for bearing, weight, force in zip(machine.bearings, _weights(machine), forces, strict=True):
        if bearing.rating:
            power = EXPONENT[bearing.kind]
            wear = float(np.mean((np.abs(force - 1j * weight) / bearing.rating) ** power))
            revolutions = 1e6 / max(wear, 1e6 / LONGEST)
            hours = revolutions * math.tau / machine.speed / 3600
            found.append(Life(bearing, weight, bearing.rating * wear ** (1 / power), revolutions, hours))
    return tuple(found)


def _weights(machine: Machine) -> tuple[float, float]:
    """Of the rotor and the big ends, on each of two bearings by the lever rule."""
    big_ends = (Unbalance.at(each.at, end_masses(big_link(each))[0].real) for each in machine.mechanisms)
    total = sum(big_ends, Unbalance.at(float(machine.rotor.center[2]), machine.rotor.mass)) * GRAVITY
    first, second = total.in_planes(machine.bearings[0].at, machine.bearings[1].at)
    return first.real, second.real
