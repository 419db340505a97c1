"""The speeds at which a run-up is worked out, and the few at which PyBullet measures it."""

from collections.abc import Sequence
from typing import Literal

import numpy as np

from truespin.frozen import frozen
from truespin.machine.frames import Floats
from truespin.machine.machine import Machine
from truespin.machine.whirl import Whirl, reach
from truespin.solve.whirl import Critical, SprungRotor

POINTS = 240
BEYOND = 1.5  # times the last critical speed, or the service speed: the default end of a run-up
IN_REACH = 10.0  # times the first critical speed: a later one does not set that end
SHARPEST = 100.0  # the most that a mode may amplify at a measured speed: a damping ratio of 0.5 % at its peak
SMALL_TILT = 0.05  # rad
_ASIDE = (0.0, 0.01, 0.02, 0.04, 0.08, 0.16)  # shares of a speed, tried in turn


@frozen
class Spot:
    speed: float
    place: Literal["below", "at", "near", "between", "above", "service"]


def default_top(machine: Machine, criticals: Sequence[Critical]) -> float:
    """A shaft has no last critical speed, so its first bending one is the last that counts."""
    last = min(
        [IN_REACH * criticals[0].speed, *(each.speed for each in criticals if each.shape == "bending")]
    )
    reachable = [each.speed for each in criticals if each.speed <= last]
    return BEYOND * max(*reachable, 0.0 if "speed" in machine.assumed else machine.speed)


def sweep(criticals: Sequence[Critical], top: float) -> Floats:
    """Even steps, and finer ones across each peak. An undamped peak has no height, so none lands on it."""
    speeds = np.linspace(0, top, POINTS + 1)[1:]
    for each in criticals:
        width = max(each.damping_ratio, 1e-3)
        across = each.speed * (1 + width * np.sinh(np.linspace(-2.5, 2.5, 21)))
        speeds = np.concatenate([speeds, across])
        if each.damping_ratio < 1e-4:
            speeds = speeds[(np.abs(speeds / each.speed - 1) > 1e-4) | (speeds == top)]
    return np.unique(speeds[(speeds > 0) & (speeds <= top)])


def spots(
    machine: Machine, rotor: SprungRotor, criticals: Sequence[Critical], top: float
) -> tuple[Spot, ...]:
    """Below the critical speeds, at or beside each, at the top of the range, and at the service speed.

    None is where the rotor is unstable, as it has no steady whirl there to measure.
    """

    def nearest(speed: float, way: int) -> float:
        tried = [speed * (1 + way * aside) for aside in _ASIDE]
        return next((each for each in tried if _is_measurable(machine, rotor, criticals, each)), tried[-1])

    def among(speed: float) -> Spot:
        if speed < criticals[0].speed:
            return Spot(speed, "below")
        return Spot(speed, "above" if speed > criticals[-1].speed else "between")

    found = []
    for each in (each for each in criticals if each.speed <= top):
        sides = {nearest(each.speed, way) for way in (-1, 1)}
        found += [
            Spot(speed, "at" if speed == each.speed else "near")
            for speed in sides
            if speed <= max(top, each.speed * (1 + _ASIDE[3]))
        ]
    if has_service_speed(machine, top) and nearest(machine.speed, -1) == machine.speed:
        found.insert(0, Spot(machine.speed, "service"))
    found += [among(nearest(speed, -1)) for speed in (min(criticals[0].speed, top) / 2, top)]
    first_of_each = {
        spot.speed: spot for spot in reversed(found) if not rotor.diverges(np.array([spot.speed]))[0]
    }
    return tuple(first_of_each[speed] for speed in sorted(first_of_each))


def has_service_speed(machine: Machine, top: float) -> bool:
    return "speed" not in machine.assumed and machine.speed <= top


def tilt(machine: Machine, whirl: Whirl) -> float:
    """The mean slope of the axis, however it winds."""
    return float(reach(np.diff(whirl.shaft, axis=0)).sum()) / machine.span


def _is_measurable(machine: Machine, rotor: SprungRotor, criticals: Sequence[Critical], speed: float) -> bool:
    """Not where the least detuning, by the time step or by the square of the tilt, would change the answer.

    Nor where the rotor would swing wider than its own span.
    """
    detuning = (abs(complex(1 - (speed / each.speed) ** 2, 2 * each.damping_ratio)) for each in criticals)
    if min(detuning) < 1 / SHARPEST:
        return False
    here, faster = rotor.response(speed), rotor.response(speed * (1 + 1e-6))
    size = np.abs(here.shaft).max()
    if size > machine.span:
        return False
    sharpness = 1e6 * np.abs(faster.shaft - here.shaft).max() / size if size else 0.0
    return bool(sharpness <= 3 * SHARPEST and sharpness * tilt(machine, here) ** 2 <= SMALL_TILT**2)
