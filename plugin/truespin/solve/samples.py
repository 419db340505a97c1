"""The unbalance and the bearing forces of a batch of rotors as made, exactly and all at once."""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import astuple, replace
from functools import cached_property

import numpy as np

from truespin.frozen import frozen
from truespin.machine.frames import Complexes, Floats
from truespin.machine.loads import CRANK_ANGLES
from truespin.machine.machine import Machine
from truespin.machine.mass import MassProperties
from truespin.machine.plane import Plane
from truespin.machine.scatter import Margin, Misplacement
from truespin.solve.deviations import Deviations, Dice, Drawing, Mover, Spot, deviate, second_moments
from truespin.solve.plan import for_counterweights
from truespin.solve.planes import cancel
from truespin.solve.predict import predict
from truespin.solve.unbalance import Unbalance

BATCH = 8192  # samples at a time: what bounds the memory, and stays in the processor's cache


@frozen(eq=False)
class Batch:
    """An unbalance here has two rows, the static unbalance and its moment, and a column for each sample.

    `turning` is that of what turns with the rotor, and `left` includes the bob weights. `made` is what was
    left before each rotor's own correction.
    `gains` has a row for each of the Sampler's `movers`: the share by which it is heavier.
    """

    deviations: Deviations
    gains: Floats
    turning: Complexes
    left: Complexes
    made: Complexes


def heavier(machine: Machine, mover: Mover, share: float) -> Machine:
    (index, is_rod), cylinders, factor = mover, list(machine.cylinders), 1 + share
    rod, piston = cylinders[index].rod, cylinders[index].piston
    if is_rod:
        rod = replace(rod, mass=rod.mass * factor, inertia=rod.inertia * factor)
    else:
        piston = replace(piston, mass=piston.mass * factor)
    cylinders[index] = replace(cylinders[index], rod=rod, piston=piston)
    return replace(machine, cylinders=tuple(cylinders))


@frozen(eq=False)
class Sampler:
    """For a machine on two bearings. A batch depends on the seed and its own number alone.

    `planned` is the drawing's correction, where that is more than a rigid rotor needs.
    """

    machine: Machine
    seed: int
    planned: dict[Plane, complex] | None = None

    def batch(self, number: int, only: Sequence[int] | None = None) -> Batch:
        """With `only`, just those of the machine's error sources act, each drawn as it is among all."""
        deviations, correction = Deviations(), None
        for index, source in enumerate(self.machine.scatter):
            if only is None or index in only:
                dice = Dice(np.random.default_rng([self.seed, number, index]), BATCH)
                deviate(deviations, source, self._drawing, dice)
                correction = (source, dice) if isinstance(source, Misplacement) else correction
        gains = np.zeros((len(self.movers), BATCH))
        for row, mover in zip(gains, self.movers, strict=True):
            row += deviations.gains.get(mover, 0.0)
        turning = _turning(self.machine.bodies, deviations)
        bob_weights = self._bob_weights[:, :1] + self._bob_weights[:, 1:] @ gains
        made = turning + bob_weights
        if correction:
            spots = list(self._misplaced(*correction, made))
            deviations.spots.extend(spots)
            turning = turning + sum(map(_of_spot, spots))
            made = made if correction[0].each else turning + bob_weights
        return Batch(deviations, gains, turning, turning + bob_weights, made)

    @cached_property
    def movers(self) -> tuple[Mover, ...]:
        return tuple(itertools.product(range(len(self.machine.cylinders)), (False, True)))

    @cached_property
    def planes(self) -> tuple[Plane, ...]:
        """Where a rotor's own correction goes: the outermost planes, which need the least for a couple."""
        planes = self.machine.planes_on(None)
        ends = {extreme(plane.at for plane in planes) for extreme in (min, max)} if planes else set()
        return tuple(plane for plane in planes if plane.at in ends)

    def corrections(self, unbalance: Complexes) -> Complexes:
        """A row for each of `planes`: the unbalance to add there."""
        return self._correcting @ unbalance

    def bearing_peaks(self, batch: Batch) -> Floats:
        """A row for each bearing."""
        if not self.machine.mechanisms:
            return np.abs(self._on_bearings @ batch.turning)
        # In slices, as each sample now has a force at every crank angle.
        slices = (slice(start, start + 256) for start in range(0, BATCH, 256))
        return np.hstack([np.abs(self.bearing_forces(batch, each)).max(axis=2) for each in slices])

    def bearing_forces(self, batch: Batch, samples: slice) -> Complexes:
        """By bearing, sample and crank angle, in the fixed frame."""
        turning = (self._on_bearings @ batch.turning[:, samples])[..., None]
        forces: Complexes = turning * np.exp(1j * CRANK_ANGLES)
        forces += self._shaking[:, :1] + batch.gains[:, samples].T @ self._shaking[:, 1:]
        return forces

    @cached_property
    def _drawing(self) -> Drawing:
        return Drawing(self.machine)

    @cached_property
    def _mechanisms(self) -> list[Machine]:
        """The machine without its rotor, and then that with each mover doubled. All loads are linear in them."""
        carried = tuple(mass for mass in self.machine.masses if mass.shaft)
        bare = replace(self.machine, parts=(), masses=carried)
        return [bare, *(heavier(bare, mover, 1.0) for mover in self.movers)]

    @cached_property
    def _bob_weights(self) -> Complexes:
        columns = np.array([astuple(for_counterweights(each)) for each in self._mechanisms], complex).T.copy()
        columns[:, 1:] -= columns[:, :1]
        return columns

    @cached_property
    def _shaking(self) -> Complexes:
        forces: Complexes = np.stack([predict(each).bearings for each in self._mechanisms], axis=1)
        forces[:, 1:] -= forces[:, :1]
        return forces

    @cached_property
    def _on_bearings(self) -> Complexes:
        ends = [bearing.at for bearing in self.machine.bearings]
        return np.column_stack([(each * self.machine.speed**2).in_planes(*ends) for each in _UNITS])

    @cached_property
    def _correcting(self) -> Complexes:
        return np.column_stack([cancel(each, self.planes) if self.planes else () for each in _UNITS])

    @cached_property
    def drawn_correction(self) -> dict[Plane, complex]:
        planes = self.machine.planes_on(None)
        return self.planned or dict(
            zip(planes, cancel(for_counterweights(self.machine), planes), strict=True)
        )

    def _misplaced(self, source: Misplacement, dice: Dice, made: Complexes) -> Iterator[Spot]:
        if source.each:
            amounts = dict(zip(self.planes, self.corrections(made), strict=True))
        else:
            amounts = {plane: np.full(BATCH, amount) for plane, amount in self.drawn_correction.items()}
        margin = source.tolerance or Margin()
        for plane, amount in amounts.items():
            mass, way = np.abs(amount) / plane.radius, -1 if plane.removes else 1
            error = (margin.share * mass + margin.mass * (mass > 0)) * dice.either_way(source.spread)
            angle = np.angle(way * amount) + source.angle * dice.either_way(source.spread)
            yield Spot(way * np.maximum(mass + error, 0), plane.radius * np.exp(1j * angle), plane.at)


_UNITS = Unbalance(1, 0), Unbalance(0, 1)


def _of_spot(spot: Spot) -> Complexes:
    return np.outer([1, spot.at], spot.mass * spot.position)


def _turning(bodies: Sequence[MassProperties], deviations: Deviations) -> Complexes:
    total = np.zeros((2, BATCH), dtype=complex)
    for index, body in enumerate(bodies):
        static, couple = _moved(body, deviations.lean.get(index), deviations.shift.get(index, 0j))
        if index in deviations.heavier:
            factor = 1 + deviations.heavier[index]
            static, couple = np.asarray(static * factor), np.asarray(couple * factor)
        total[0] += static
        total[1] += couple + static * body.center[2]
    for spot in deviations.spots:
        total += _of_spot(spot)
    return total


def _moved(
    body: MassProperties, lean: Complexes | None, shift: Complexes | complex
) -> tuple[Complexes | complex, Complexes | complex]:
    """The static unbalance, and the couple about the body's own level.

    With h = lean/2, a point goes to w' = (w - h²·w̄ + 2h·z)/(1 + |h|²), z' = ((1 - |h|²)·z - 2·Re(h̄·w))/(1 + |h|²).
    """
    first = body.mass * complex(*body.center[:2])
    oval, polar, product, axial = second_moments(body, body.center * (0, 0, 1))
    if lean is None:
        return first + body.mass * shift, product
    h = lean * 0.5
    h2, size = h * h, h.real**2 + h.imag**2
    scale = 1 / (1 + size)
    couple = (
        product * (1 - 3 * size)
        + h2 * (oval.conjugate() * h - product.conjugate() * (3 - size))
        + h * ((1 - size) * (2 * axial - polar))
        - oval * h.conj()
    ) * scale**2
    rise = (-2 * first.conjugate() * h).real * scale
    return (first - first.conjugate() * h2) * scale + body.mass * shift, couple + shift * rise
