"""A plan's amounts as work to be done, and the machine once it is done."""

from dataclasses import dataclass

from truespin.machine.machine import Machine
from truespin.machine.plane import Plane
from truespin.machine.weights import PointMass
from truespin.solve.plan import Aim, Plan


@dataclass(frozen=True)
class Correction:
    """One piece of work. The weight's mass is negative where material is taken away."""

    plane: Plane
    weight: PointMass


@dataclass(frozen=True, eq=False)
class Fitting:
    machine: Machine
    corrections: tuple[Correction, ...]
    aims: tuple[Aim, ...]


def fit(machine: Machine, plan: Plan) -> Fitting:
    corrections = tuple(Correction(plane, plane.weight(amount)) for plane, amount in plan.amounts.items())
    weights = (correction.weight for correction in corrections if correction.weight.mass)
    return Fitting(machine.carrying(*weights), corrections, plan.aims)
