"""Machines in plain SI for tests, and closed forms that owe nothing to the package."""

import cmath
import math

import numpy as np
from hypothesis import strategies as st

from truespin.machine.bearing import Bearing
from truespin.machine.frames import Axis, Placement
from truespin.machine.machine import Machine
from truespin.machine.mass import MassProperties
from truespin.machine.mechanisms import Cylinder, Link, Piston
from truespin.machine.plane import Plane
from truespin.machine.solid import Part, Solid, Source
from truespin.machine.weights import PointMass


def rotor(masses=(), bearings=(0.0, 0.4), planes=(0.05, 0.35), speed=300.0, radius=0.1, method="add", **more):
    """`masses` are rows of mass, radius, degrees and position."""
    return Machine(
        "rotor",
        speed,
        tuple(Bearing(f"bearing {index}", at) for index, at in enumerate(bearings)),
        masses=tuple(PointMass("mass", mass, r, math.radians(angle), at) for mass, r, angle, at in masses),
        planes=tuple(Plane(f"plane {index}", at, radius, method) for index, at in enumerate(planes)),
        **more,
    )


def disc(mass, radius, length, placement=None):
    """A solid cylinder about z, with its textbook inertia."""
    across = mass * (3 * radius**2 + length**2) / 12
    properties = MassProperties(mass, np.zeros(3), np.diag([across, across, mass * radius**2 / 2]), mass)
    return Part(
        "disc",
        Solid(Source(None, "STL", 1.0, "given"), (), properties),
        1.0,
        placement=placement or Placement(),
    )


def cylinder(at=0.0, bank=0.0, throw=0.0, rod=None, offset=0.0, piston=0.5, crank=0.05):
    angles = math.radians(bank), math.radians(throw)
    return Cylinder(f"at {at} bank {bank}", at, *angles, crank, Piston(piston), rod or Link(0.12), offset)


REAL_ROD = Link(0.12, 0.4, 0.035, 9e-4)


def lever_rule(masses, bearings, speed):
    """Each point mass's m·r·ω², shared between two bearings."""
    first, second = bearings
    forces = [(cmath.rect(mass * r * speed**2, math.radians(angle)), at) for mass, r, angle, at in masses]
    return (
        sum(force * (second - at) / (second - first) for force, at in forces),
        sum(force * (at - first) / (second - first) for force, at in forces),
    )


def _of_points(masses, bearings=(0, 0.4)):
    return rotor(masses, bearings), lever_rule(masses, bearings, 300)


def _eccentric_and_skewed(mass, radius, length, speed, eccentricity=1e-6, skew=1e-6):
    placement = Placement.turn((0, 1, 0), skew).then(Placement.move((0, eccentricity, 0)))
    parts = (disc(mass, radius, length, placement),)
    half = 1j * mass * eccentricity * speed**2 / 2
    pair = mass * (length**2 - 3 * radius**2) / 12 * math.sin(2 * skew) / 2 * speed**2 / (2 * length)
    machine = rotor((), (-length, length), (-length / 2, length / 2), speed, radius, parts=parts)
    return machine, (half - pair, half + pair)


def _far_off(origin):
    parts = (disc(5, 0.1, 0.05, Placement.move(np.add(origin, (1e-5, 0, 0.1)))),)
    return rotor(parts=parts, axis=Axis.of(origin, (0, 0, 1))), lever_rule([(5, 1e-5, 0, 0.1)], (0, 0.4), 300)


# Each with its two bearing forces in closed form.
HARD_ROTORS = {
    "a lone point mass": _of_points([(2, 0.05, 30, 0.1)]),
    "a pure couple": _of_points([(2, 0.05, 30, 0.1), (2, 0.05, 210, 0.3)]),
    "630 mm out from bearings 30 mm apart": _of_points([(10, 1e-5, 75, 0.66)], (0, 0.03)),
    "bearings listed back to front": _of_points([(2, 0.05, 30, 0.1)], (0.4, 0)),
    "300 point masses": _of_points(
        np.random.default_rng(1).uniform(0.01, (1, 0.2, 360, 0.4), (300, 4)).tolist()
    ),
    "0.2 g at 40,000 rad/s": _eccentric_and_skewed(2e-4, 2e-3, 2e-3, 40_000),
    "200 t at 3000 rpm": _eccentric_and_skewed(2e5, 0.9, 10, 100 * math.pi),
    "100 m from the origin": _far_off((100, -100, 100)),
}

point_masses = st.lists(
    st.tuples(st.floats(0.01, 50), st.floats(0.001, 0.5), st.floats(0, 360), st.floats(-1, 1)),
    min_size=1,
    max_size=6,
)
directions = st.tuples(*[st.floats(-1, 1)] * 3).filter(lambda vector: np.linalg.norm(vector) > 0.1)
placements = st.builds(
    lambda about, angle, move: Placement.turn(about, angle).then(Placement.move(move)),
    directions,
    st.floats(0, 6.3),
    st.tuples(*[st.floats(-2, 2)] * 3),
)
