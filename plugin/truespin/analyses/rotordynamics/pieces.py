"""The bodies of a rotor's parts, each cut into slices at the nodes of its beam."""

from dataclasses import replace
from functools import lru_cache

import numpy as np

from truespin.analyses.slicing import TOGETHER, slice_count
from truespin.frozen import frozen
from truespin.machine.beam import Slabs, apart, subdivided
from truespin.machine.frames import Axis, Floats
from truespin.machine.machine import Machine
from truespin.machine.mass import MassProperties
from truespin.machine.solid import Part

EMPTY = 1e-7  # of a body's mass for its length: a slice with less holds only rounding
MOST_BODIES, MOST_SHOULDERS, MOST_MASSES = 32, 64, 200  # that get slices, or a node, of their own


@frozen(eq=False)
class Piece:
    """A body of the part at `place`, or all its small bodies together, with a slab for each slice."""

    place: int
    name: str
    whole: MassProperties
    slabs: Slabs
    unplaced: float

    @property
    def is_disc(self) -> bool:
        """No wider than its radius."""
        width = self.slabs.length[self.slabs.mass > 0].sum()
        return bool(width**2 * self.slabs.mass.sum() <= 2 * self.slabs.polar.sum())


def nodes_of(machine: Machine) -> Floats:
    """At every bearing, plane, shoulder and mass, and evenly between."""
    keys = [each.at for each in (*machine.bearings, *machine.planes_on(None), *machine.mechanisms)]
    keys += [end for section in machine.sections for end in (section.start, section.end)]
    keys += [machine.outline.start, machine.outline.end] if machine.outline else []
    masses = [mass.at for mass in sorted(machine.masses_on(None), key=lambda mass: -abs(mass.mass))]
    keys += [min(masses), max(masses), *masses[:MOST_MASSES]] if masses else []
    length = float(np.ptp(keys))
    found = apart(keys, TOGETHER * length)
    if machine.outline:
        steps = _steps(machine.parts, machine.axis, 10 * TOGETHER * length)
        found = apart([at for at in steps if min(keys) < at < max(keys)], 10 * TOGETHER * length, found)
    return subdivided(found, length / slice_count(machine, length))


@lru_cache(maxsize=2)
def _steps(parts: tuple[Part, ...], axis: Axis, together: float) -> list[float]:
    from truespin.geometry.shoulders import shoulders

    centers = [
        float(part.placement.then(axis.rotor_from_model).apply(body.properties.center)[2])
        for part in parts
        for body in sorted(part.solid.bodies, key=lambda body: -body.properties.volume)[:MOST_BODIES]
    ]
    return [*shoulders(parts, axis, together)[:MOST_SHOULDERS].tolist(), *centers[:MOST_BODIES]]


@lru_cache(maxsize=2)
def sliced(parts: tuple[Part, ...], axis: Axis, cuts: tuple[float, ...]) -> tuple[Piece, ...]:
    from truespin.geometry import slices

    edges, found = np.array(cuts), []
    lengths = np.diff(edges)
    for place, part in enumerate(parts):
        bodies = sorted(part.solid.bodies, key=lambda body: -body.properties.volume)
        for group in filter(None, [*([body] for body in bodies[:MOST_BODIES]), bodies[MOST_BODIES:]]):
            alone = replace(part, solid=replace(part.solid, bodies=tuple(group)))
            (cut,) = slices.sliced([alone], axis, edges, ovals=True)
            if cut.oval is None or not cut.mass.sum() > 0:
                continue
            whole = MassProperties.total(body.properties for body in group).denser(part.density)
            whole = whole.placed(part.placement.then(axis.rotor_from_model))
            real = cut.mass / lengths > EMPTY * (cut.mass / lengths).max()
            couple, none = cut.moment - cut.static * cut.middles, np.zeros(len(lengths))
            weights = (
                cut.mass * real,
                cut.polar.clip(0) * real,
                none,
                cut.oval * real,
                cut.static * real,
                couple * real,
            )
            slabs, unplaced = with_totals(
                Slabs(np.full(len(lengths), place), cut.middles, lengths, *weights), whole
            )
            name = f"{part.name}: {group[0].name}" if bodies[1:] else part.name
            found.append(Piece(place, name, whole, slabs, unplaced))
    return tuple(found)


def with_totals(slabs: Slabs, body: MassProperties) -> tuple[Slabs, float]:
    """With the body's true totals, which coarse triangles and overlaps miss; and the unbalance that was missed."""
    true = Slabs.rigid(0, body)
    factor, level = body.mass / slabs.mass.sum(), float(body.center[2])
    share, turning = slabs.mass / slabs.mass.sum(), slabs.polar / (slabs.polar.sum() or 1.0)
    missed = true.static[0] - factor * slabs.static.sum()
    static = factor * slabs.static + share * missed
    couple = true.couple[0] - factor * slabs.couple.sum() - static @ (slabs.at - level)
    matched = replace(
        slabs,
        mass=factor * slabs.mass,
        polar=turning * true.polar[0],
        oval=factor * slabs.oval + turning * (true.oval[0] - factor * slabs.oval.sum()),
        static=static,
        couple=factor * slabs.couple + turning * couple,
    )
    return matched, float(abs(missed) + abs(couple) / (body.size or 1.0))
