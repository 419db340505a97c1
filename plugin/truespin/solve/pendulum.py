"""An unbalanced rotor on level, free bearings is a compound pendulum."""

import math

from truespin.units.table import GRAVITY


def pendulum_period(polar_inertia: float, static_unbalance: complex) -> float:
    """Of small swings."""
    return math.tau * math.sqrt(polar_inertia / (GRAVITY * abs(static_unbalance)))
