"""The best positions for a rotor's correction planes."""

import numpy as np

from truespin.frozen import frozen
from truespin.machine.frames import Floats
from truespin.machine.machine import Machine
from truespin.solve.unbalance import Diagnosis, Unbalance


@frozen
class BestPlane:
    """The one plane that leaves the least couple, and the force which that puts on each outer bearing."""

    at: float
    couple: float
    force: float


@frozen(eq=False)
class Spacing:
    """The total mass for the outer two planes, as they are and as they move apart about their midpoint.

    `widest_mass` is what they would need at the ends of the rotor.
    """

    spacing: float
    mass: float
    widest_mass: float
    spacings: Floats
    masses: Floats


@frozen(eq=False)
class PlaneChoice:
    """A pure couple has no best single plane, and a single plane has no spacing."""

    best: BestPlane | None
    spacing: Spacing | None


def choose_planes(machine: Machine, diagnosis: Diagnosis) -> PlaneChoice | None:
    if machine.mechanisms or diagnosis.kind == "balanced":
        return None
    best, unbalance = None, diagnosis.unbalance
    if diagnosis.kind != "couple":
        at = (unbalance.moment / unbalance.static).real
        couple = abs(unbalance.couple_about(at))
        best = BestPlane(at, couple, couple * machine.speed**2 / machine.span)
    return PlaneChoice(best, _spacing(machine, unbalance))


def _spacing(machine: Machine, unbalance: Unbalance) -> Spacing | None:
    planes = sorted(machine.planes_on(None), key=lambda plane: plane.at)
    if len(planes) < 2:
        return None
    first, last = planes[0], planes[-1]

    def mass(start: float, end: float) -> float:
        near, far = unbalance.in_planes(start, end)
        return abs(near) / first.radius + abs(far) / last.radius

    ends = machine.outline.body if machine.outline else [mass.at for mass in machine.masses]
    start, end = min([first.at, *ends]), max([last.at, *ends])
    middle, spacing = (first.at + last.at) / 2, last.at - first.at
    spacings = np.geomspace(spacing / 4, 2 * max(end - start, spacing), 25)
    masses = np.array([mass(middle - each / 2, middle + each / 2) for each in spacings.tolist()])
    return Spacing(spacing, mass(first.at, last.at), mass(start, end), spacings, masses)
