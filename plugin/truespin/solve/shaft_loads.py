"""The loads that turn with the shaft, where along it they act, and the moment with which they bend it."""

import cmath
from collections.abc import Sequence

import numpy as np

from truespin.frozen import frozen
from truespin.machine.frames import Complexes, Floats
from truespin.machine.loads import harmonic
from truespin.machine.machine import Machine
from truespin.machine.solid import Slices
from truespin.solve.predict import reactions_of
from truespin.solve.unbalance import Unbalance


@frozen(eq=False)
class Distribution:
    """Unbalance along the axis: `static` and `moment` of each slice between `edges`, and `points`, by position.

    `unplaced` is what the parts' triangles miss of their true unbalance, which is spread as their mass is.
    """

    edges: Floats
    static: Complexes
    moment: Complexes
    points: tuple[tuple[float, complex], ...]
    unplaced: tuple[Unbalance, ...]

    @property
    def total(self) -> Unbalance:
        slices = Unbalance(complex(self.static.sum()), complex(self.moment.sum()))
        return sum((Unbalance.at(*point) for point in self.points), slices)

    @property
    def gross(self) -> float:
        """The unbalance if none of it cancelled."""
        return float(np.abs(self.static).sum()) + sum(abs(amount) for _, amount in self.points)


def distribute(machine: Machine, edges: Floats, slices: Sequence[Slices]) -> Distribution:
    """A mechanism counts as the unbalance that has the forward first order of its pull on the crankpin."""
    static, moment = np.zeros((2, len(edges) - 1), dtype=complex)
    unplaced = []
    for body, each in zip(machine.bodies, slices, strict=False):
        missed = Unbalance.of([body]) + Unbalance(complex(each.static.sum()), complex(each.moment.sum())) * -1
        share = each.mass / each.mass.sum()
        static += each.static + share * missed.static
        moment += each.moment + share * (
            missed.static * each.middles + missed.couple_about(share @ each.middles)
        )
        unplaced.append(missed)
    points = [(mass.at, mass.mass * mass.position) for mass in machine.masses_on(None)]
    for mechanism in machine.mechanisms:
        pull = harmonic(reactions_of(machine, mechanism).at_crank, 1)
        points.append((mechanism.at, pull * cmath.rect(1, mechanism.bank)))
    return Distribution(edges, static, moment, tuple(points), tuple(unplaced))


def bending_moment(machine: Machine, loads: Distribution) -> Complexes:
    """At each edge, in the rotor frame: every force before it times its distance, the outer bearings' too."""
    ends = [extreme(bearing.at for bearing in machine.bearings) for extreme in (min, max)]
    reactions = zip(ends, (loads.total * -1).in_planes(*ends), strict=True)
    static, moment = (np.concatenate([[0], np.cumsum(each)]) for each in (loads.static, loads.moment))
    bending = static * loads.edges - moment
    for at, amount in (*loads.points, *reactions):
        bending += amount * np.maximum(loads.edges - at, 0.0)
    return np.asarray(bending * machine.speed**2)
