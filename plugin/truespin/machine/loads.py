"""Loads over one revolution: the form in which the solver predicts and the simulation measures."""

from __future__ import annotations

from typing import TypeVar

import numpy as np

from truespin.frozen import frozen
from truespin.machine.frames import Complexes, Floats

Load = TypeVar("Load", float, complex, Complexes)
SAMPLES = 360
CRANK_ANGLES = np.arange(SAMPLES) * (2 * np.pi / SAMPLES)


@frozen(eq=False)
class Loads:
    """What the machine puts on its frame at each of CRANK_ANGLES, as x + iy in the fixed frame.

    `moment` is the sum of force times distance along the axis from the machine's middle.
    `on_bearings` is the part of both that the rotor's own bearings carry, as two rows; `bearings` is its
    split, and is empty where there are more than two. `side_thrust` is on each wall, toward bank + 90°.
    """

    force: Complexes
    moment: Complexes
    torque: Floats
    on_bearings: Complexes
    bearings: tuple[Complexes, ...] = ()
    side_thrust: tuple[Floats, ...] = ()

    def bearing_peaks(self) -> tuple[complex, ...]:
        """The largest force on each bearing, with its direction in the rotor frame."""
        in_rotor_frame = (force * np.exp(-1j * CRANK_ANGLES) for force in self.bearings)
        return tuple(complex(force[np.argmax(np.abs(force))]) for force in in_rotor_frame)


def lever_rule(force: Load, moment: Load, first: float, second: float) -> tuple[Load, Load]:
    """The forces at two positions that equal a force, and its moment about the point they are measured from."""
    return (force * second - moment) / (second - first), (moment - force * first) / (second - first)


def harmonic(signal: Complexes | Floats, order: int) -> complex:
    """The part of `signal` that turns at `order` times the crank's speed, at crank angle zero."""
    return complex(np.mean(signal * np.exp(-1j * order * CRANK_ANGLES)))


def order_peak(signal: Complexes | Floats, order: int) -> float:
    """The peak of one order: its forward and backward parts line up twice a cycle."""
    return abs(harmonic(signal, order)) + abs(harmonic(signal, -order))


def peak(signal: Complexes | Floats) -> float:
    return float(np.abs(signal).max())
