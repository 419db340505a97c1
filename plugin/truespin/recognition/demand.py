"""What the correction planes must cancel, and where along the rotor it lies. Good enough to choose planes by."""

import cmath
from collections.abc import Iterator, Sequence

import numpy as np

from truespin.frozen import frozen
from truespin.geometry.slices import sliced
from truespin.machine.frames import Complexes, Floats
from truespin.machine.machine import Machine
from truespin.machine.mechanisms import Cylinder

_SLICES = 32
_MOST_SLICED = 200_000  # triangles: a finer model's unbalance is taken to lie as its mass does
_AS_MADE = 1e-6  # m: no part is made with less eccentricity
_UNKNOWN_SHARE = 0.1  # of the known unbalance: the planes must also suit a part that differs from its drawing
_THINNEST = 0.1  # of the radius: even a foil may be mounted askew


@frozen(eq=False)
class Demand:
    """The unbalance is `amounts` at `positions`. It `is_real` unless the model could have invented it.

    Making the part adds an `unknown` amount at each of `spread`. `slenderness` runs from 0 for a disc, which
    does not bend, to 1 for a shaft.
    """

    positions: Floats
    amounts: Complexes
    is_real: bool
    unknown: float
    spread: tuple[float, float]
    bearings: tuple[float, float]
    length: float
    slenderness: float

    @property
    def gross(self) -> float:
        return float(np.abs(self.amounts).sum())

    def in_planes(self, first: Floats, second: Floats) -> tuple[Complexes, Complexes]:
        """What to add at each of two positions."""
        static, moment = self.amounts.sum(), self.amounts @ self.positions
        far = (static * first - moment) / (second - first)
        return np.asarray(-static - far, np.complex128), np.asarray(far, np.complex128)

    def bending_ratio(self, weights: Sequence[tuple[Floats, Complexes]]) -> Floats:
        """The largest bending moment with each set of weights, over the largest without."""
        before = self.amounts @ self._influence(self.positions)
        after = before + sum(amounts[:, None] * self._influence(at) for at, amounts in weights)
        return np.asarray(
            np.abs(after).max(axis=1) / max(np.abs(before).max(), 1e-9 * self.gross * self.length)
        )

    def _influence(self, loads: Floats) -> Floats:
        """The moment along a beam on the outer bearings, for a unit load at each position."""
        stations = np.array([*self.positions, *self.bearings])
        (start, end), loads = self.bearings, loads[:, None]
        far = (loads - start) / (end - start)
        beyond = (np.maximum(stations - at, 0.0) for at in (loads, start, end))
        return np.asarray(next(beyond) - (1 - far) * next(beyond) - far * next(beyond))


def demand_of(machine: Machine, bearings: Sequence[float]) -> Demand:
    rotor, outline, hidden = machine.rotor, machine.outline, machine.resolution
    assert outline
    center, length = float(rotor.center[2]), outline.end - outline.start
    gyration = np.sqrt(abs((np.trace(rotor.inertia) / 2 - rotor.inertia[2, 2]) / (rotor.mass or 1.0)))
    half = max(float(gyration), _THINNEST * outline.radius)
    spread = center - half, center + half
    others = [*((mass.at, mass.mass * mass.position) for mass in machine.masses_on(None)), *_on_pins(machine)]
    lumps = [*_of_parts(machine, np.linspace(outline.start, outline.end, _SLICES + 1), spread), *others]
    positions, amounts = np.array([at for at, _ in lumps]), np.array([amount for _, amount in lumps], complex)
    static, couple = abs(amounts.sum()), abs(amounts @ (positions - center))
    rounding = 1e-12 * np.abs(amounts).sum()
    floors = (rounding, rounding * length) if others else (abs(rotor.mass) * hidden.total, hidden.couple)
    is_real = bool(static > floors[0] or couple > floors[1])
    unknown = max(abs(rotor.mass) * _AS_MADE, _UNKNOWN_SHARE * (static + couple / (2 * half))) / 2
    ends = min(bearings), max(bearings)
    slenderness = float(np.clip(max(length, ends[1] - ends[0]) / (2 * outline.radius) - 0.5, 0, 1))
    return Demand(
        positions, amounts, is_real, unknown or 1.0, spread, ends, length, slenderness * (ends[1] > ends[0])
    )


def _of_parts(
    machine: Machine, edges: Floats, spread: tuple[float, float]
) -> Iterator[tuple[float, complex]]:
    """Each slice as a lump on each of its sides. What the triangles miss of the true unbalance is at `spread`."""
    lumps = np.zeros(len(edges), complex)
    if sum(len(body.mesh.faces) for part in machine.parts for body in part.solid.bodies) <= _MOST_SLICED:
        for slices in sliced(machine.parts, machine.axis, edges):
            far = (slices.moment - slices.static * edges[:-1]) / np.diff(edges)
            lumps += np.append(slices.static - far, 0) + np.append(0, far)
    static, moment = -lumps.sum(), -lumps @ edges
    for body in machine.bodies[: len(machine.parts)]:
        own = body.mass * complex(*body.center[:2])
        static, moment = static + own, moment + own * body.center[2] - complex(*body.inertia[:2, 2])
    rest = (moment - static * spread[0]) / (spread[1] - spread[0])
    return zip([*edges, *spread], [*lumps, static - rest, rest], strict=True)


def _on_pins(machine: Machine) -> Iterator[tuple[float, complex]]:
    """The bob weights, without the small effect of an offset bore."""
    for each in machine.mechanisms:
        link = each.rod if isinstance(each, Cylinder) else each.coupler
        small_end = link.mass * link.center.real / link.length
        mass = link.mass - small_end
        if isinstance(each, Cylinder):
            mass += machine.balance_factor * (small_end + each.piston.mass)
        yield each.at, cmath.rect(mass * each.crank_radius, each.throw)
