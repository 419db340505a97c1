"""The rotor on its bearings: flexible where it has a shaft, and else rigid on its springs. Solved, and measured."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property, lru_cache

import numpy as np

from truespin.analyses.rotordynamics.shaft import beam_of
from truespin.frozen import frozen
from truespin.machine.beam import Beam
from truespin.machine.frames import Floats, vector
from truespin.machine.loads import CRANK_ANGLES
from truespin.machine.machine import Machine
from truespin.machine.whirl import Whirl, orbit, reach
from truespin.recognition.engine_parts import crankpins
from truespin.solve.beam import flexible_rotor
from truespin.solve.life import Life, lives
from truespin.solve.links import big_ends
from truespin.solve.tolerance import permissible_unbalance
from truespin.solve.unbalance import FINEST
from truespin.solve.whirl import BENDS, Critical, SprungRotor

AGREEMENT = 0.01  # of the largest displacement, and of the largest force, at that speed
STILL = 10.0  # times the simulation's rounding: a rotor that both sides find to move less is at rest
CANCELLED = (
    1e-4  # of the force of all the unbalance, if none of it cancelled: what the two sides may differ by
)
ROUNDING = 1e-10  # of the rotor's length: an eccentricity that is only rounding
STIFF = 0.2  # of the first critical speed: below this, bending and bearings change a force by under 4 %
NEARLY_RIGID = 1e8  # times the stiffest bearing: one that has no stiffness, beside one that has
LISTED, ABOVE_FIRST, ABOVE_SERVICE = (
    8,
    20.0,
    6.0,
)  # how many of a shaft's critical speeds are given, and how far


@frozen(eq=False)
class Comparison:
    """`error` is a share of the largest at this speed. `measured` is NaN where the rotor did not settle."""

    predicted: Whirl
    measured: Whirl
    error: float

    @property
    def settled(self) -> bool:
        return bool(np.isfinite(self.measured.force).all())

    @property
    def passed(self) -> bool:
        return self.error <= AGREEMENT


@frozen(eq=False)
class Model:
    """With no `beam`, the rotor is rigid. Where it is `loose`, fitted parts stiffen only if they say so."""

    machine: Machine
    rotor: SprungRotor
    beam: Beam | None = None
    loose: bool = False

    def of(self, changed: Machine) -> "Model":
        """The same kind of model, once the machine has weights or holes."""
        if (changed.parts, changed.masses) == (self.machine.parts, self.machine.masses):
            return self
        beam = beam_of(changed, self.loose, surely=True) if self.beam else None
        return Model(
            changed, flexible_rotor(beam, changed.bearings) if beam else _sprung(changed), beam, self.loose
        )

    def bent_as(self, beam: Beam) -> "Model":
        return replace(self, rotor=flexible_rotor(beam, self.machine.bearings), beam=beam)

    def criticals_to(self, top: float) -> tuple[Critical, ...]:
        """All of a rigid rotor's. A shaft has no last one: those up to `top`, and the next few."""
        found, machine = self._criticals, self.machine
        if self.beam is None or not found:
            return found
        far = max(
            ABOVE_FIRST * found[0].speed, ABOVE_SERVICE * machine.speed * ("speed" not in machine.assumed)
        )
        return tuple(
            each
            for index, each in enumerate(found)
            if each.speed <= (max(far, top) if index < LISTED else top)
        )

    @cached_property
    def criticals(self) -> tuple[Critical, ...]:
        return self.criticals_to(1.5 * max((self.machine.speed, *self.machine.balance_speeds)))

    @cached_property
    def _criticals(self) -> tuple[Critical, ...]:
        """Without those that arise only because a rigid bearing is modelled as a very stiff spring."""
        found = self.rotor.criticals()
        if self.beam:
            return found
        highest = math.sqrt(NEARLY_RIGID * self.rotor.springs.min() / self.rotor.weight[0]) / 10
        return tuple(each for each in found if each.speed < highest)

    @cached_property
    def first_bending(self) -> tuple[float, float] | None:
        """The lowest natural frequency at rest that bends the shaft, and the shaft's share of its strain energy."""
        return next((mode for mode in self.rotor.modes_at_rest() if mode[1] >= BENDS), None)

    @property
    def stiff(self) -> bool:
        """Whether a rigid rotor on rigid bearings has nearly the same forces, for one unbalance."""
        return not self.criticals or self.machine.speed < STIFF * self.criticals[0].speed

    @property
    def gives_forces(self) -> bool:
        """Whether it knows more of the bearing forces than the rigid rotor does. An engine's do not just turn."""
        machine = self.machine
        sprung = len(machine.bearings) > 2 and all(each.stiffness for each in machine.bearings)
        return bool(self.beam or sprung) and not (machine.mechanisms or machine.shafts or self.lacks_mains)

    @cached_property
    def lacks_mains(self) -> bool:
        """Whether it is a crankshaft on assumed bearings. Its throws bend it far more on those than on its mains."""
        machine = self.machine
        if self.beam is None or "bearings" not in machine.assumed:
            return False
        slabs, throws = self.beam.slabs, 0
        for pin in crankpins(machine.parts, machine.axis):
            # All the section lies at a crankpin, which is not so at a stud or a tie rod.
            here = np.abs(slabs.at - (pin.start + pin.end) / 2) <= slabs.length / 2 * (1 + 1e-6)
            expected = pin.offset * slabs.mass[here].sum()
            throws += abs(slabs.static[here].sum() - expected) < abs(expected) / 4
        return bool(throws > 1)

    @property
    def matters(self) -> bool:
        return self.gives_forces and (len(self.machine.bearings) > 2 or not self.stiff)

    @cached_property
    def in_service(self) -> Whirl:
        return self.rotor.response(self.machine.speed)

    def lives(self) -> tuple[Life, ...]:
        forces = list(orbit(self.in_service.force, vector(CRANK_ANGLES)))
        return lives(self.machine, forces, self.rotor.weight_shares().tolist())

    def sensitivity(self, speed: float) -> float:
        """The most force on any bearing for a unit of unbalance, wherever that lies."""
        along = self.rotor.points[:, 0, : len(self.rotor.weight)]
        return float(reach(np.moveaxis(self.rotor.influence(speed) @ along.T, 1, -1)).max())

    def noise(self, speed: float) -> float:
        """The force below which a flexible rotor's prediction and measurement cannot be compared."""
        if self.beam is None:
            return 0.0
        slabs = self.beam.slabs
        gross = slabs.gross_unbalance + np.abs(slabs.couple).sum() / self.beam.length
        unsure = CANCELLED * gross + ROUNDING * np.abs(slabs.mass).sum() * self.beam.length
        return float(unsure * max(self.sensitivity(speed), speed**2))

    def negligible(self, speed: float) -> float:
        """A bearing force that no workshop would correct, or that the model's own roughness could cause."""
        finest = permissible_unbalance(FINEST, self.machine.rotor.mass, speed) * speed**2 / 2
        return max(finest, self.roughness(speed))

    def roughness(self, speed: float) -> float:
        unplaced = self.beam.unplaced * self.sensitivity(speed) if self.beam else 0.0
        return float(
            self.machine.resolution.total * self.off_centre(speed).max() + unplaced + self.noise(speed)
        )

    def off_centre(self, speed: float) -> Floats:
        """Each bearing's force, for a metre by which all the mass lies to one side."""
        return reach(self.rotor.influence(speed) @ self.rotor.weight)

    @cached_property
    def amplification(self) -> float:
        """That force in service, over what it would be if nothing moved."""
        speed = self.machine.speed
        return float(self.off_centre(speed).max() / np.abs(self.rotor.weight_shares()).max() / speed**2)

    def compare(self, speeds: Sequence[float]) -> list[Comparison]:
        """PyBullet is given the machine, or its beam, and nothing of the solver's."""
        if self.beam is None:
            return [self._compare_rigid(speed) for speed in speeds]
        from truespin.simulation.flexible import measure_bending

        found = []
        for speed, measured in zip(
            speeds, measure_bending(self.beam, self.machine.bearings, speeds), strict=True
        ):
            predicted = self.rotor.response(speed)
            size = np.abs(predicted.force).max() + self.noise(speed) / AGREEMENT
            found.append(
                Comparison(predicted, measured, float(np.abs(measured.force - predicted.force).max() / size))
            )
        return found

    def _compare_rigid(self, speed: float) -> Comparison:
        from truespin.simulation.elastic import measure_whirl

        predicted, reading = self.rotor.response(speed), measure_whirl(self.machine, speed)
        measured = reading.whirl
        if np.abs([predicted.displacement, measured.displacement]).max() <= STILL * reading.floor:
            return Comparison(predicted, measured, 0.0)
        pairs = (measured.displacement, predicted.displacement), (measured.force, predicted.force)
        errors = [np.abs(first - second).max() / np.abs([first, second]).max() for first, second in pairs]
        return Comparison(predicted, measured, float(np.max(errors)))


@lru_cache(maxsize=2)
def model_of(machine: Machine, loose: bool = False) -> Model | None:
    """None for a rotor that has neither a shaft nor a bearing with a stiffness."""
    if beam := beam_of(machine, loose):
        return Model(machine, flexible_rotor(beam, machine.bearings), beam, loose)
    if (
        any(each.stiffness for each in machine.bearings)
        and machine.carrying(*big_ends(machine)).rotor.mass > 0
    ):
        return Model(machine, _sprung(machine))
    return None


def _sprung(machine: Machine) -> SprungRotor:
    """The rigid rotor with its big ends, on bearings that all have a stiffness."""
    rigid = (NEARLY_RIGID * max(max(each.stiffness or [0.0]) for each in machine.bearings),) * 2
    bearings = tuple(replace(each, stiffness=each.stiffness or rigid) for each in machine.bearings)
    return SprungRotor.of(replace(machine.carrying(*big_ends(machine)), bearings=bearings))
