"""A scene standing in for the built machine: weights go on, and once-a-turn readings come out of PyBullet."""

from functools import cached_property

import numpy as np

from truespin.analyses.rotordynamics.model import Model, model_of
from truespin.analyses.runs import AGREEMENT, STEPPING, rounding_floor
from truespin.errors import InputError
from truespin.frozen import frozen
from truespin.machine.frames import Complexes
from truespin.machine.loads import harmonic
from truespin.machine.machine import Machine
from truespin.machine.plane import Plane
from truespin.simulation.elastic import measure_whirl
from truespin.simulation.linkwork import TRACE
from truespin.simulation.measure import measure
from truespin.solve.planes import can_cancel_couple

MICROMETRE = 1e-6
ELASTIC_AGREEMENT = 0.01


@frozen(eq=False)
class Stand:
    """Elastic bearings are read by each journal's motion, and rigid ones by the force on the outer two.
    A shaft that bends at this speed is simulated so, and is then read at every bearing.

    Each place has a sensor along the zero mark (x) and one across it (y).
    """

    machine: Machine

    @cached_property
    def planes(self) -> tuple[Plane, ...]:
        return self.machine.planes_on(None)

    @cached_property
    def elastic(self) -> bool:
        machine = self.machine
        return all(each.stiffness for each in machine.bearings) and not (machine.mechanisms or machine.shafts)

    @cached_property
    def bending(self) -> Model | None:
        model = model_of(self.machine)
        return model if model and model.beam and model.matters else None

    @property
    def moves(self) -> bool:
        """Whether the rotor whirls, so that a weight's own mass changes the readings."""
        return self.elastic or bool(self.bending)

    @property
    def unit(self) -> str:
        return "µm" if self.elastic else "N"

    @property
    def agreement(self) -> float:
        """The share of the vibration to which the simulation's readings can be relied on."""
        return ELASTIC_AGREEMENT if self.moves else STEPPING if self.machine.mechanisms else AGREEMENT

    @property
    def sensors(self) -> tuple[str, ...]:
        names = [bearing.name for bearing in self.machine.bearings]
        if not self.moves:
            first, *_, last = sorted(self.machine.bearings, key=lambda bearing: bearing.at)
            names = [first.name, last.name] if can_cancel_couple(self.planes) else ["frame"]
        return tuple(f"{name} {way}" for name in names for way in "xy")

    def run(self, weights: Complexes) -> tuple[Complexes, float]:
        """The readings with this mass at an angle in each plane, and the size below which they are rounding."""
        pairs = zip(self.planes, weights.tolist(), strict=True)
        machine = self.machine.carrying(*(plane.weight(mass * plane.radius) for plane, mass in pairs if mass))
        return self._whirl(machine) if self.moves else self._forces(machine)

    def _forces(self, machine: Machine) -> tuple[Complexes, float]:
        loads = measure(machine).loads
        outer = machine.on_outer_bearings(loads.force, loads.moment)
        pair = (
            outer if machine.bearings[0].at < machine.bearings[1].at or machine.bearings[2:] else outer[::-1]
        )
        # One plane can cancel only the total force, as on a static balancer.
        forces = list(pair) if can_cancel_couple(self.planes) else [loads.force]
        readings = [2 * harmonic(part, 1) for force in forces for part in (force.real, force.imag)]
        moving = sum(each.moving_mass * each.crank_radius for each in machine.mechanisms)
        return np.array(readings), rounding_floor(machine) + TRACE * machine.speed**2 * moving

    def _whirl(self, machine: Machine) -> tuple[Complexes, float]:
        if self.bending:
            model = self.bending.of(machine)
            whirl, floor = model.compare([machine.speed])[0].measured, model.noise(machine.speed)
            floor /= float(model.rotor.springs.min()) if self.elastic else 1.0
        else:
            reading = measure_whirl(machine, machine.speed)
            whirl, floor = reading.whirl, reading.floor
        if not np.isfinite(whirl.force).all():
            raise InputError(
                "The rotor does not settle on its bearings at this speed. "
                "Give them damping, or a --speed away from the critical speeds that runup finds.",
                machine.path,
            )
        if self.elastic:
            return whirl.displacement.ravel() / MICROMETRE, floor / MICROMETRE
        return whirl.force.ravel(), floor
