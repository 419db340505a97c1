"""Machines in plain SI for tests, and closed forms that owe nothing to the package."""

import cmath
import math

import numpy as np
from hypothesis import strategies as st

from truespin.machine.bearing import Bearing
from truespin.machine.frames import Placement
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
