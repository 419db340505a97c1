"""Error sources, drawn at random: how each body of a batch of rotors differs from the drawing."""

import cmath
import math
from dataclasses import field
from typing import TypeVar

import numpy as np

from truespin.errors import InputError
from truespin.frozen import frozen
from truespin.machine import scatter
from truespin.machine.frames import Complexes, Floats
from truespin.machine.machine import Machine
from truespin.machine.mass import MassProperties
from truespin.machine.scatter import Spread, matching
from truespin.solve.tolerance import weight_shares

Array = TypeVar("Array", Floats, Complexes)

Place = TypeVar("Place")
Mover = tuple[int, bool]  # the place of a cylinder, and whether its rod is meant rather than its piston

BEYOND_3_SIGMA = math.erfc(3 / math.sqrt(2))


@frozen(eq=False)
class Spot:
    """A point mass in every sample: negative where material is missing."""

    mass: Floats
    position: Complexes
    at: float


@frozen(eq=False)
class Deviations:
    """One value for each sample, keyed by the place of a body in `Machine.bodies`, or by a piston or rod.

    A body is made heavier by the share `heavier`; leans toward `lean`, by 2·atan(|lean|/2), about the point
    of the axis that is level with its centre of mass; and is then moved across the axis by `shift`.
    """

    heavier: dict[int, Floats] = field(default_factory=dict)
    lean: dict[int, Complexes] = field(default_factory=dict)
    shift: dict[int, Complexes] = field(default_factory=dict)
    gains: dict[Mover, Floats] = field(default_factory=dict)
    spots: list[Spot] = field(default_factory=list)
    bows: list[Complexes] = field(default_factory=list)  # each one's sag, which `shift` and `lean` include


@frozen
class Dice:
    """Draws for `count` samples. Sizes are shares of their limit."""

    random: np.random.Generator
    count: int

    def size(self, spread: Spread) -> Floats:
        if spread == "limit":
            return np.ones(self.count)
        if spread == "uniform":
            return self.random.random(self.count)
        # Normal in each of two directions, and as rarely beyond its limit as one normal is beyond 3σ.
        return np.sqrt(self.random.standard_exponential(self.count) / -math.log(BEYOND_3_SIGMA))

    def either_way(self, spread: Spread) -> Floats:
        if spread == "normal":
            return self.random.standard_normal(self.count) / 3
        even = self.random.uniform(-1, 1, self.count)
        return even if spread == "uniform" else np.sign(even)

    def direction(self) -> Complexes:
        # Single precision is ten times as fast, and is only the choice of a sample, never arithmetic on it.
        angle = self.random.random(self.count, dtype=np.float32) * np.float32(math.tau)
        direction = np.empty(self.count, dtype=complex)
        direction.real, direction.imag = np.cos(angle), np.sin(angle)
        return direction

    def offset(self, limit: float, spread: Spread) -> Complexes:
        return self.direction() * (limit * self.size(spread))


@frozen(eq=False)
class Drawing:
    """A machine, with what the error sources need to know of its bodies."""

    machine: Machine
    reaches: dict[int, float] = field(default_factory=dict)

    def bodies(self, patterns: scatter.Names, solid: bool = False) -> list[int]:
        masses = [] if solid else [mass.name for mass in self.machine.masses_on(None)]
        return matching(patterns, [part.name for part in self.machine.parts] + masses)

    def level(self, index: int) -> float:
        return float(self.machine.bodies[index].center[2])

    def reach(self, index: int) -> float:
        """How far a part extends across the axis from its own centre of mass."""
        if index not in self.reaches:
            part, center = self.machine.parts[index], self.machine.bodies[index].center
            into_rotor = part.placement.then(self.machine.axis.rotor_from_model)
            meshes = (body.mesh for body in part.solid.bodies if not body.stray)
            arms = ((into_rotor.apply(mesh.vertices) - center)[:, :2] for mesh in meshes)
            self.reaches[index] = max(float(np.hypot(*each.T).max()) for each in arms)
        return self.reaches[index]


def second_moments(body: MassProperties, about: Floats) -> tuple[complex, float, complex, float]:
    """With w = x + iy: the integrals over the mass of w², |w|², w·z and z²."""
    inertia = body.inertia_about(about)
    second = inertia.trace() / 2 * np.eye(3) - inertia
    (xx, xy, xz), (_, yy, yz), (_, _, zz) = second.tolist()
    return complex(xx - yy, 2 * xy), xx + yy, complex(xz, yz), zz


def deviate(into: Deviations, source: scatter.ErrorSource, drawing: Drawing, dice: Dice) -> None:
    """Add one error source's draws. A misplaced correction is not among them, as it comes after all the rest."""
    match source:
        case scatter.Fit(part, gap, spread) | scatter.Runout(part, gap, spread):
            for index in drawing.bodies(part):
                _add(into.shift, index, dice.offset(gap / 2, spread))
        case scatter.Tilt():
            _tilt(into, source, drawing, dice)
        case scatter.UnevenDensity():
            _uneven_density(into, source, drawing, dice)
        case scatter.Void():
            _void(into, source, drawing, dice)
        case scatter.Bow():
            _bow(into, source, drawing, dice)
        case scatter.Ring():
            _ring(into, source, drawing, dice)
        case scatter.Key():
            missing = source.density * source.length * source.width * source.depth * dice.size(source.spread)
            position = np.full(dice.count, cmath.rect(source.radius, source.angle))
            into.spots.append(Spot(-missing, position, source.at))
        case scatter.BladeMass(count, margin, radius, at, spread):
            for blade in range(count):
                position = np.full(dice.count, cmath.rect(radius, math.tau * blade / count))
                into.spots.append(Spot(margin.mass * dice.either_way(spread), position, at))
        case scatter.MassScatter():
            _masses(into, source, drawing, dice)


def _add(totals: dict[Place, Array], index: Place, more: Array) -> None:
    totals[index] = totals[index] + more if index in totals else more


def _tilt(into: Deviations, source: scatter.Tilt, drawing: Drawing, dice: Dice) -> None:
    for index in drawing.bodies(source.part):
        lean = dice.offset(2 * math.tan(source.angle / 2), source.spread)
        _add(into.lean, index, lean)
        if source.at is not None:
            _add(into.shift, index, lean * (drawing.level(index) - source.at))


def _uneven_density(into: Deviations, source: scatter.UnevenDensity, drawing: Drawing, dice: Dice) -> None:
    """A density of ρ·(1 + g·r) keeps the mass, and moves its centre by the second moment times g."""
    for index in drawing.bodies(source.part, solid=True):
        body = drawing.machine.bodies[index]
        oval, polar, _, _ = second_moments(body, body.center)
        gradient = dice.offset(source.difference / (2 * drawing.reach(index)), source.spread)
        _add(into.shift, index, (polar * gradient + oval * gradient.conj()) / (2 * body.mass))


def _void(into: Deviations, source: scatter.Void, drawing: Drawing, dice: Dice) -> None:
    for index in drawing.bodies(source.part, solid=True):
        largest = drawing.machine.parts[index].density * math.pi * source.diameter**3 / 6
        body = drawing.machine.bodies[index]
        if largest >= body.mass or source.radius > drawing.reach(index) + np.hypot(*body.center[:2]):
            name = drawing.machine.parts[index].name
            raise InputError(f'The void does not fit in "{name}". Check its diameter and radius.')
        missing = largest * dice.size(source.spread) * (dice.random.random(dice.count) < source.chance)
        at = drawing.level(index) if source.at is None else source.at
        into.spots.append(Spot(-missing, source.radius * dice.direction(), at))


def _bow(into: Deviations, source: scatter.Bow, drawing: Drawing, dice: Dice) -> None:
    """Each body moves by the arc's mean over its mass, and leans by the arc's slope at its centre."""
    machine, sag = drawing.machine, dice.offset(source.runout / 2, source.spread)
    curvature = 4 / machine.span**2
    into.bows.append(sag)
    for index, body in enumerate(machine.bodies):
        arm = drawing.level(index) - machine.middle
        length_squared = second_moments(body, body.center)[3] / body.mass if body.mass else 0.0
        _add(into.shift, index, sag * (1 - curvature * (arm**2 + length_squared)))
        _add(into.lean, index, sag * (-2 * curvature * arm))


def _ring(into: Deviations, source: scatter.Ring, drawing: Drawing, dice: Dice) -> None:
    bearings = drawing.machine.outer_bearings
    for side in matching(source.bearing, [bearing.name for bearing in bearings]):
        offset = dice.offset(source.runout / 2, source.spread)
        lean = offset / (bearings[side].at - bearings[1 - side].at)
        for index in range(len(drawing.machine.bodies)):
            _add(into.shift, index, offset * weight_shares(bearings, drawing.level(index))[side])
            _add(into.lean, index, lean)


def _masses(into: Deviations, source: scatter.MassScatter, drawing: Drawing, dice: Dice) -> None:
    margin, cylinders = source.tolerance, drawing.machine.cylinders
    names = [cylinder.name for cylinder in cylinders]

    def share(mass: float) -> Floats:
        if margin.mass > abs(mass):
            raise InputError("The tolerance is more than the mass that it varies. Check both.")
        return (margin.mass / abs(mass) if margin.mass else margin.share) * dice.either_way(source.spread)

    for index in drawing.bodies(source.part):
        _add(into.heavier, index, share(drawing.machine.bodies[index].mass))
    for index in matching(source.piston, names):
        _add(into.gains, (index, False), share(cylinders[index].piston.mass))
    for index in matching(source.rod, names):
        _add(into.gains, (index, True), share(cylinders[index].rod.mass))
