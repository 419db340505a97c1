"""The default correction planes: the pair of rings that takes the correction with the least mass."""

import cmath
import math
from collections.abc import Sequence
from statistics import median

import numpy as np

from truespin.frozen import frozen
from truespin.geometry.by_shape import by_shape
from truespin.geometry.features.surface import Indices
from truespin.machine.findings import Outline, Seat
from truespin.machine.frames import Axis, Complexes, Floats
from truespin.machine.machine import Machine
from truespin.machine.plane import Drill
from truespin.machine.solid import Part
from truespin.recognition.demand import Demand, demand_of
from truespin.recognition.ring_costs import Costed, costed
from truespin.recognition.rings import ANGLES, Ring, is_on_rib, on_surface

_OPPOSED = 1.25  # times the unbalance if none of it cancelled: planes that straddle it never need more
_BENDING_GROWTH = 8.0  # what each share of growth in the bending moment costs, in shares of the mass
_STOUT = 0.1  # the slenderness by which a disc's growth in bending still counts
_SHORTLIST = 4000
_TRIES = 12
_STEPS = 8
_SETTLED = 1e-5  # of a ring's radius
_APART = 1e-4  # of the rotor's length


@frozen(eq=False)
class _Pairs:
    """The rings by number, and the unbalance to add on each. An impossible pair has an infinite `cost`."""

    rings: tuple[Indices, Indices]
    amounts: tuple[Complexes, Complexes]
    cost: Floats
    spare: Floats


def place_planes(machine: Machine, bearings: Sequence[float], drill: Drill | None = None) -> tuple[Seat, ...]:
    """For weights, or with a `drill` for holes. `bearings` are the positions of the bearings.

    If no ring has surface where the correction must go, the best for an unknown unbalance are returned.
    """
    assert machine.outline
    typed = tuple(bearing.at for bearing in machine.bearings)
    return _placed(machine.parts, machine.axis, machine.outline, typed, demand_of(machine, bearings), drill)


@by_shape(1, made_of=[Seat], weighed=True)
def _placed(
    parts: Sequence[Part],
    axis: Axis,
    outline: Outline,
    typed: Sequence[float],
    demand: Demand,
    drill: Drill | None,
) -> tuple[Seat, ...]:
    options = costed(parts, axis, outline, typed, drill)
    pairs = _pairs(options, demand, -1 if drill else 1)
    if not len(pairs.cost):
        return _bare_ends(outline)
    cost, index = pairs.cost, np.argmin(pairs.spare)
    if demand.is_real:
        best = np.argsort(cost, kind="stable")[:_SHORTLIST]
        best = best[np.isfinite(cost[best])]
        at = np.array([each.ring.at for each in options])
        weights = [
            (at[which[best]], amount[best]) for which, amount in zip(pairs.rings, pairs.amounts, strict=True)
        ]
        ratio = demand.bending_ratio(weights)
        growth = _BENDING_GROWTH * max(demand.slenderness, _STOUT) * np.maximum(ratio - 1, 0)
        bent = cost[best] * (1 + demand.slenderness * ratio + growth)
        ranked = best[np.argsort(bent, kind="stable")[:_TRIES]]
        for index in ranked:
            chosen = [options[which[index]].ring for which in pairs.rings]
            if seats := _settled(parts, axis, chosen, demand, -1 if drill else 1):
                return seats
        index = ranked[0] if len(ranked) else index
    return tuple(_anywhere(parts, axis, options[which[index]].ring) for which in pairs.rings)


def _bare_ends(outline: Outline) -> tuple[Seat, Seat]:
    """For a shape with no two rings, such as a block beside the axis."""
    radius = float(f"{0.9 * outline.radius:.2g}")
    return Seat(round(outline.start, 9), radius), Seat(round(outline.end, 9), radius)


def _pairs(options: Sequence[Costed], demand: Demand, sign: int) -> _Pairs:
    """`spare` is the cost of the unbalance that making the part will add, at angles that nobody knows."""
    at = np.array([each.ring.at for each in options])
    first, second = np.nonzero(at[None, :] - at[:, None] > _APART * demand.length)
    per_angle = np.reshape([each.per_angle for each in options], (-1, len(ANGLES)))
    capacity = np.reshape([each.capacity for each in options], (-1, len(ANGLES)))
    anywhere = np.array([each.anywhere for each in options])
    spare, cost = np.zeros((2, len(first)))
    for position in demand.spread:
        far = (position - at[first]) / (at[second] - at[first])
        spare += demand.unknown * (np.abs(1 - far) * anywhere[first] + np.abs(far) * anywhere[second])
    amounts = demand.in_planes(at[first], at[second])
    for which, amount in zip((first, second), amounts, strict=True):
        nearest = _nearest(np.angle(sign * amount))
        load = np.abs(amount) / capacity[which, nearest]
        cost += np.maximum(np.abs(amount), 1e-300) * per_angle[which, nearest] * (1 + load**2)
    opposed = (np.abs(amounts[0]) + np.abs(amounts[1])) / (_OPPOSED * demand.gross or 1.0)
    return _Pairs((first, second), amounts, cost * np.maximum(opposed, 1.0) ** 2 + spare, spare)


def _nearest(angles: Floats) -> Indices:
    return np.searchsorted((ANGLES[1:] + ANGLES[:-1]) / 2, angles % math.tau)


def _settled(
    parts: Sequence[Part], axis: Axis, chosen: Sequence[Ring], demand: Demand, sign: int
) -> tuple[Seat, ...] | None:
    """On a face that runs out, a weight's position changes its angle, which changes its position."""
    lines = [_tidied(ring) for ring in chosen]
    at = np.array([ring.at for ring in lines])
    for _ in range(_STEPS):
        amounts = demand.in_planes(at[:1], at[1:])
        seats = [
            _seat(parts, axis, ring, cmath.phase(sign * each[0]))
            for ring, each in zip(lines, amounts, strict=True)
        ]
        if seats[0] is None or seats[1] is None or seats[1].at - seats[0].at < _APART * demand.length:
            return None
        before, at = at, np.array([seats[0].at, seats[1].at])
        if np.abs(at - before).max() < _SETTLED * lines[0].radius:
            places = zip(lines, (cmath.phase(each[0]) for each in amounts), strict=True)
            on_rib = sign > 0 and any(is_on_rib(parts, axis, *each) for each in places)
            return None if on_rib else (seats[0], seats[1])
    return None


def _anywhere(parts: Sequence[Part], axis: Axis, ring: Ring) -> Seat:
    return _seat(parts, axis, _tidied(ring), float(ANGLES[ring.room.argmax()])) or Seat(ring.at, ring.radius)


def _tidied(ring: Ring) -> Ring:
    """With a round figure for the line that it was found on, as far as its room allows."""
    rim = ring.surface == "rim"
    line, room = ring.at if rim else ring.radius, median(ring.room[ring.on].tolist())
    step = 10.0 ** math.floor(math.log10(max(room / 2, 1e-5 * ring.radius)))
    line = round(round(line / step) * step, 12)
    return ring.moved(line, ring.radius) if rim else ring.moved(ring.at, line)


def _seat(parts: Sequence[Part], axis: Axis, ring: Ring, angle: float) -> Seat | None:
    if (found := on_surface(parts, axis, ring, angle)) is None:
        return None
    at, radius = found
    if ring.surface != "rim":
        return Seat(round(at, 6 - math.ceil(math.log10(radius))) + 0.0, radius)
    # Facets lie a little inside a true cylinder, whose radius is likely to be a round figure.
    rounded = (float(f"{radius:.{digits}g}") for digits in (2, 3, 4))
    return Seat(at + 0.0, next(each for each in rounded if abs(each / radius - 1) < 1e-3), on_rim=True)
