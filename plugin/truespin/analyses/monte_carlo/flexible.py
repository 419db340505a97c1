"""The bearing forces of a batch of flexible rotors. They are linear in each error, which is small."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from truespin.analyses.rotordynamics.model import AGREEMENT, Model, model_of
from truespin.analyses.rotordynamics.service import permitted_forces
from truespin.frozen import frozen
from truespin.machine.beam import Slabs
from truespin.machine.frames import Complexes, Floats
from truespin.machine.machine import Machine
from truespin.machine.mass import MassProperties
from truespin.machine.whirl import reach
from truespin.solve.beam import BeamRotor
from truespin.solve.deviations import Deviations, Spot
from truespin.solve.modal import plane_influence
from truespin.solve.samples import BATCH

# What a unit of an error adds to each slab's static unbalance and couple, and its size in each sample.
Error = tuple[Floats | Complexes, Floats | Complexes, Floats | Complexes]


@frozen(eq=False)
class FlexibleSamples:
    """`permitted` is each bearing's force: infinite where the tolerance does not limit it."""

    model: Model
    rotor: BeamRotor
    permitted: Floats

    @staticmethod
    def of(machine: Machine) -> "FlexibleSamples | None":
        """None where a rigid rotor has nearly the same forces."""
        model, permitted = model_of(machine), permitted_forces(machine)
        if not (model and model.matters and isinstance(model.rotor, BeamRotor)):
            return None
        unlimited = np.full(len(machine.bearings), np.inf)
        return FlexibleSamples(model, model.rotor, unlimited if permitted is None else permitted)

    def forces(self, deviations: Deviations, spots: Sequence[Spot]) -> Complexes:
        """Phasors by bearing and sample, then along x and y."""
        of_static, of_couple = self._influence
        total = np.repeat(self.model.in_service.force.reshape(-1, 1), BATCH, axis=1)
        for static, couple, sizes in self._errors(deviations):
            total += np.outer(of_static @ static + of_couple @ couple, sizes)
        if spots:
            at = plane_influence(
                self.rotor, [self.model.machine.speed], np.array([spot.at for spot in spots])
            )
            total += at @ np.array([spot.mass * spot.position for spot in spots])
        return total.reshape(-1, 2, BATCH).swapaxes(1, 2)

    def spun(self, deviations: Deviations, index: int) -> tuple[float, float, float, float]:
        """One sample in PyBullet: the largest force as predicted and as measured, the error, and its allowance."""
        slabs, machine = self._slabs, self.model.machine
        for static, couple, sizes in self._errors(deviations):
            size = sizes[index]
            slabs = replace(slabs, static=slabs.static + size * static, couple=slabs.couple + size * couple)
        moved = []  # from one side of the axis to the other, so that the mass stays as drawn
        for spot in deviations.spots:
            mass, place = float(spot.mass[index]) / 2, complex(spot.position[index])
            moved += [
                MassProperties.point(way * mass, (way * place.real, way * place.imag, spot.at))
                for way in (1, -1)
            ]
        sample = self.model.bent_as(replace(self.rotor.shapes.beam, slabs=slabs).carrying(*moved))
        measured = sample.compare([machine.speed])[0].measured.force
        predicted = self.forces(deviations, deviations.spots)[:, index]
        allowed = AGREEMENT * np.abs(predicted).max() + sample.noise(machine.speed)
        figures = reach(predicted).max(), reach(measured).max(), np.abs(measured - predicted).max(), allowed
        first, second, error, most = np.nan_to_num(figures, nan=np.finfo(float).max).tolist()
        return first, second, error, most

    @property
    def _slabs(self) -> Slabs:
        return self.rotor.shapes.beam.slabs

    @cached_property
    def _influence(self) -> tuple[Complexes, Complexes]:
        """Of a static unbalance, and of a couple, on each slab."""
        influence = self.rotor.influence(self.model.machine.speed).reshape(-1, len(self.rotor.weight))
        deflection, turn = (influence @ each.mean(axis=0).T for each in self.rotor.shapes.under(self._slabs))
        return deflection, turn

    def _errors(self, deviations: Deviations) -> Iterator[Error]:
        slabs, machine = self._slabs, self.model.machine
        levels = np.array([body.center[2] for body in machine.bodies])
        arms, none = slabs.at - levels[slabs.body], np.zeros(len(slabs.at))
        leaning = slabs.axial + slabs.mass * slabs.length**2 / 12 - slabs.polar / 2
        for body, share in deviations.heavier.items():
            yield slabs.static * (slabs.body == body), slabs.couple * (slabs.body == body), share
        for body, shift in deviations.shift.items():
            yield slabs.mass * (slabs.body == body), none, shift
        for body, lean in deviations.lean.items():
            yield slabs.mass * arms * (slabs.body == body), leaning * (slabs.body == body), lean
            yield none, -slabs.oval / 2 * (slabs.body == body), lean.conj()
        for sag in deviations.bows:
            # A body's shift and lean are the arc's means. This is the rest of the arc, within each body.
            masses = np.bincount(slabs.body, slabs.mass)
            mean = np.bincount(slabs.body, slabs.mass * arms**2) / np.where(masses, masses, 1.0)
            curvature = 4 / machine.span**2
            yield curvature * slabs.mass * (mean[slabs.body] - arms**2), -2 * curvature * arms * leaning, sag
