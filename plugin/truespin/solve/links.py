"""Newton and Euler for a link that moves in a plane, at a crank speed of 1 rad/s."""

import numpy as np

from truespin.frozen import frozen
from truespin.machine.frames import Complexes, Floats
from truespin.machine.loads import CRANK_ANGLES
from truespin.machine.machine import Machine
from truespin.machine.mechanisms import Cylinder, Link, Mechanism
from truespin.machine.weights import PointMass


@frozen(eq=False)
class Swing:
    """A link's direction, as a unit complex number, and the first two derivatives of its angle."""

    direction: Complexes
    rate: Floats
    acceleration: Floats

    def acceleration_of(self, point: complex) -> Complexes:
        """Of a point in the link's frame, relative to its first pin."""
        return point * (1j * self.acceleration - self.rate**2) * self.direction


@frozen(eq=False)
class Reactions:
    """Forces on the frame at the crank's bearings and at the wall or pivot, and the latter's torque."""

    at_crank: Complexes
    at_guide: Complexes
    torque: Floats


def cross(first: Complexes | complex, second: Complexes) -> Floats:
    return np.asarray((np.conj(first) * second).imag)


def crankpin(mechanism: Mechanism) -> Complexes:
    """Its position in the mechanism's frame, whose x points along the bank."""
    return np.asarray(mechanism.crank_radius * np.exp(1j * (CRANK_ANGLES + mechanism.throw - mechanism.bank)))


def effort(link: Link, swing: Swing, pin_acceleration: Complexes | complex) -> tuple[Complexes, Floats]:
    """The force that moves a link, and the moment about its first pin."""
    force = link.mass * (pin_acceleration + swing.acceleration_of(link.center))
    return force, cross(link.center * swing.direction, force) + link.inertia * swing.acceleration


def end_masses(link: Link) -> tuple[complex, complex]:
    """Masses at the first and second pins that shake the frame with exactly the link's force.

    They are complex where the centre of mass lies off the line of the pins.
    """
    second = link.mass * link.center / link.length
    return link.mass - second, second


def big_end_mass(mechanism: Mechanism) -> complex:
    """The share of the rod or coupler that revolves with the crankpin."""
    return end_masses(mechanism.rod if isinstance(mechanism, Cylinder) else mechanism.coupler)[0]


def big_ends(machine: Machine) -> list[PointMass]:
    return [
        PointMass(each.name, big_end_mass(each).real, each.crank_radius, each.throw, each.at)
        for each in machine.mechanisms
    ]
