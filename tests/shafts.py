"""Rotors on elastic bearings, and turned solids, for tests."""

from dataclasses import replace
from itertools import pairwise

import numpy as np

from tests.geometry.meshes import band, binary_stl
from tests.machines import rotor


def ring(mass, radius, at):
    """Three point masses, which have the inertia of a thin ring."""
    return [(mass / 3, radius, angle, at) for angle in (0, 120, 240)]


def sprung(masses, stiffness=(1e6, 1e6), damping=100.0, **more):
    machine = rotor(masses, **more)
    bearings = (replace(each, stiffness=stiffness, damping=(damping, damping)) for each in machine.bearings)
    return replace(machine, bearings=tuple(bearings))


def turned(*steps, sectors=64):
    """Triangles of a solid of revolution, from rows of start, end and diameter in mm."""
    profile = [(diameter / 2, at) for start, end, diameter in steps for at in (start, end)]
    profile = [(0, steps[0][0]), *profile, (0, steps[-1][1])]
    triangles = np.concatenate([band(first, second, sectors) for first, second in pairwise(profile)])
    sides = np.cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0])
    return triangles[np.linalg.norm(sides, axis=1) > 0]


def part_table(folder, triangles, name="part", **weight):
    path = folder / f"{name}.stl"
    path.write_bytes(binary_stl(triangles))
    return {"file": str(path), "units": "mm", **(weight or {"material": "steel"})}
