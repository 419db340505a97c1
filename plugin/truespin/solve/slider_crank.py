"""Exact kinematics and forces of a slider-crank, and the textbook's approximation beside them."""

import cmath

import numpy as np

from truespin.frozen import frozen
from truespin.machine.frames import Complexes
from truespin.machine.loads import order_peak
from truespin.machine.mechanisms import Cylinder
from truespin.solve.links import Reactions, Swing, big_end_mass, crankpin, cross, effort, end_masses


@frozen
class PistonForces:
    """The two-mass split of one cylinder, and the peak forces of its reciprocating mass."""

    cylinder: Cylinder
    revolving_mass: float
    reciprocating_mass: float
    primary: float
    secondary: float
    textbook_primary: float
    textbook_secondary: float


def reactions(cylinder: Cylinder) -> Reactions:
    """At 1 rad/s, in the cylinder's frame."""
    pin, rod = crankpin(cylinder), _rod_swing(cylinder)
    reach = cylinder.rod.length * rod.direction
    rod_force, rod_moment = effort(cylinder.rod, rod, -pin)
    piston_force = cylinder.piston.mass * _piston_acceleration(cylinder)
    # About the crankpin, only the wall's push has a moment on rod and piston together.
    on_wall = -(rod_moment + cross(reach, piston_force)) / reach.real
    at_wall = np.asarray(1j * on_wall)
    return Reactions(-rod_force - piston_force - at_wall, at_wall, cross(pin + reach, at_wall))


def reciprocating_mass(cylinder: Cylinder) -> complex:
    return cylinder.piston.mass + end_masses(cylinder.rod)[1]


def reciprocating_force(cylinder: Cylinder) -> Complexes:
    """The shaking of the piston and the rod's small end at 1 rad/s, in the fixed frame."""
    return -reciprocating_mass(cylinder) * _piston_acceleration(cylinder) * cmath.rect(1, cylinder.bank)


def piston_forces(cylinder: Cylinder, speed: float) -> PistonForces:
    reciprocating = reciprocating_mass(cylinder).real
    exact = reciprocating * speed**2 * _piston_acceleration(cylinder)
    textbook = reciprocating * cylinder.crank_radius * speed**2
    return PistonForces(
        cylinder,
        big_end_mass(cylinder).real,
        reciprocating,
        primary=order_peak(exact, 1),
        secondary=order_peak(exact, 2),
        textbook_primary=textbook,
        textbook_secondary=textbook * cylinder.crank_radius / cylinder.rod.length,
    )


def _rod_swing(cylinder: Cylinder) -> Swing:
    pin, length = crankpin(cylinder), cylinder.rod.length
    direction = np.exp(1j * np.arcsin((cylinder.offset - pin.imag) / length))
    rate = -pin.real / (length * direction.real)
    return Swing(direction, rate, (pin.imag + length * direction.imag * rate**2) / (length * direction.real))


def _piston_acceleration(cylinder: Cylinder) -> Complexes:
    return _rod_swing(cylinder).acceleration_of(cylinder.rod.length) - crankpin(cylinder)
