"""Steady whirl on elastic bearings: the form in which the solver predicts it and the simulation measures it."""

import numpy as np

from truespin.frozen import frozen
from truespin.machine.frames import Complexes, Floats


@frozen(eq=False)
class Whirl:
    """Once-a-revolution phasors of each journal's displacement, and of the force on its bearing.

    The last two axes are the bearing, and the fixed direction: x, then y. With the rotor at the angle φ,
    the value is Re(phasor·e^iφ), so a phasor along x points where the rotor's high spot lies.
    `shaft` is the displacement at places along the axis, in order: the edges of a beam, or else the bearings.
    """

    displacement: Complexes
    force: Complexes
    shaft: Complexes


def orbit(phasors: Complexes, angles: Floats) -> Complexes:
    """x + iy at each of the rotor's angles, along a new last axis."""
    along = (phasors[..., None] * np.exp(1j * angles)).real
    return np.asarray(along[..., 0, :] + 1j * along[..., 1, :])


def forward(phasors: Complexes) -> Complexes:
    """The circle that turns with the rotor, in the rotor frame."""
    return np.asarray((phasors[..., 0] + 1j * phasors[..., 1]) / 2)


def backward(phasors: Complexes) -> Complexes:
    return forward(phasors.conj())


def reach(phasors: Complexes) -> Floats:
    """The orbit's largest radius."""
    return np.asarray(np.abs(forward(phasors)) + np.abs(backward(phasors)))
