"""A correction shared between fixed positions on a ring, such as bolt holes or blades."""

import cmath
import math
from collections.abc import Collection, Sequence

import numpy as np
from numpy.typing import NDArray

from truespin.frozen import frozen
from truespin.machine.frames import Complexes, Floats
from truespin.silence import silenced

PIECE_GAIN = 0.002  # of the correction: what one more weight has to take off the residual to be worth fitting
ENOUGH_SLOTS = 24  # a denser ring offers no better answer, only a slower search
SIDES = 64  # of the polygon that stands for the circle |residual| = r, which it matches to 0.12 %
NODES = 1000  # bounds the search by work rather than by time, so that every run gives the same answer
TALLEST_PILE = 100
NEGLIGIBLE = 1e-9


@frozen
class SlotLoad:
    """What goes in one slot. `pieces` are the stock weights that make up `mass`, heaviest first."""

    angle: float
    mass: float
    pieces: tuple[float, ...] = ()

    @property
    def weight(self) -> complex:
        return cmath.rect(self.mass, self.angle)


@frozen
class Split:
    """`residual` is the loads' sum less the correction: the residual unbalance, as a mass on the ring.

    The correction is `reached` if the residual comes from the steps between stock weights alone, and
    not from too few open slots or too little room in them.
    """

    loads: tuple[SlotLoad, ...]
    residual: complex
    reached: bool = True


def ring(count: int, first: float = 0.0, blocked: Collection[int] = ()) -> tuple[float, ...]:
    """The angles of the open slots. Slots are numbered from 1 at `first`, counter-clockwise."""
    return tuple(first + math.tau * index / count for index in range(count) if index + 1 not in blocked)


def split(
    correction: complex, angles: Sequence[float], stock: Sequence[float] = (), per_slot: int | None = None
) -> Split:
    """Share out `correction`, a mass at an angle on the ring, between the slots at `angles`.

    With `stock`, a slot takes up to `per_slot` weights: by default one, or as few as can reach.
    """
    angles = sorted(angle % math.tau for angle in angles)
    loads = _between_neighbours(correction, angles) if correction and angles else []
    reached = abs(sum(load.weight for load in loads) - correction) <= 10 * NEGLIGIBLE * abs(correction)
    if stock and per_slot and loads:
        reached &= _reaches(correction, angles, per_slot * max(stock))
    if stock and loads:
        loads = _from_stock(correction, angles, sorted(set(stock), reverse=True), per_slot, loads)
    residual = sum(load.weight for load in loads) - correction
    reached &= not stock or abs(residual) <= max(stock)
    reached |= abs(residual) <= min(stock, default=0.0) / 2
    return Split(tuple(sorted(loads, key=lambda load: load.angle)), residual, reached)


def _between_neighbours(correction: complex, angles: Sequence[float]) -> list[SlotLoad]:
    """The law of sines on the slots to either side, which is also the lightest answer."""
    size, heading = cmath.polar(correction)
    behind, before = min(((heading - angle) % math.tau, angle) for angle in angles)
    ahead, after = min(((angle - heading) % math.tau, angle) for angle in angles)
    span = behind + ahead
    if NEGLIGIBLE < span < math.pi - NEGLIGIBLE:
        shares = [(before, math.sin(ahead) / math.sin(span)), (after, math.sin(behind) / math.sin(span))]
    else:  # on a slot, or out of the open slots' reach: the nearest does what it can
        off, nearest = min((behind, before), (ahead, after))
        shares = [(nearest, math.cos(off))]
    return [SlotLoad(angle, size * share) for angle, share in shares if share > NEGLIGIBLE]


def _from_stock(
    correction: complex, angles: list[float], stock: list[float], per_slot: int | None, ideal: list[SlotLoad]
) -> list[SlotLoad]:
    size, heading = cmath.polar(correction)
    if size < NEGLIGIBLE * stock[-1]:
        return []
    wanted = sum(load.weight for load in ideal)
    angles = _thinned(angles, wanted, stock[0] * (per_slot or 1))
    directions = np.exp(1j * (np.array(angles) - heading))
    if per_slot is None:
        reach = stock[0] * directions.real.clip(min=0).sum()
        one_each_will_do = _reaches(wanted, angles, stock[0])
        per_slot = (
            1 if one_each_will_do else math.ceil(max(size / reach, *(x.mass / stock[0] for x in ideal)))
        )
    # Without a limit the search would hang opposing weights all round the ring to shave the last digit.
    heaviest = 2 * (sum(load.mass for load in ideal) + stock[-1])
    scale = max(size, stock[-1])
    counts = _counts(
        size / scale, directions, np.array(stock) / scale, min(per_slot, TALLEST_PILE), heaviest / scale
    )
    piles = [tuple(np.repeat(stock, row).tolist()) for row in counts]
    return [SlotLoad(angle, math.fsum(pile), pile) for angle, pile in zip(angles, piles, strict=True) if pile]


def _thinned(angles: list[float], correction: complex, most: float) -> list[float]:
    """Every nth slot of a dense ring, so long as those still reach the correction with room to spare."""
    strides = range(len(angles) // ENOUGH_SLOTS, 1, -1)
    return next((angles[::n] for n in strides if _reaches(1.5 * correction, angles[::n], most)), angles)


def _reaches(correction: complex, angles: list[float], most: float) -> bool:
    """Whether the slots can make the correction, with up to `most` in each."""
    directions = np.exp(1j * np.array(angles))
    normals = np.concatenate([directions * 1j, directions * -1j, directions])
    reach = most * (directions / normals[:, None]).real.clip(min=0).sum(axis=1)
    return bool(((correction / normals).real <= reach + NEGLIGIBLE * most).all())


def _counts(
    target: float, directions: Complexes, stock: Floats, per_slot: int, heaviest: float
) -> NDArray[np.int64]:
    """How many of each weight go in each slot: an integer programme, whose last unknown is the residual."""
    from scipy.optimize import LinearConstraint, milp

    weights = np.outer(directions, stock).ravel()
    sides = np.exp(1j * np.linspace(0, math.tau, SIDES, endpoint=False))
    within_polygon = np.column_stack([(weights / sides[:, None]).real, -np.ones(SIDES)])
    in_each_slot = np.pad(np.kron(np.eye(len(directions)), np.ones(len(stock))), ((0, 0), (0, 1)))
    gain = min(PIECE_GAIN * target, stock[-1] / 20)
    costs = 1 + np.abs(weights) / heaviest / 10  # of two answers otherwise equal, the lighter
    with silenced():  # HiGHS prints from C
        found = milp(
            np.append(costs, 1 / gain),
            integrality=np.append(np.ones(len(weights), dtype=int), 0),
            constraints=[
                LinearConstraint(within_polygon, ub=(target / sides).real),
                LinearConstraint(in_each_slot, ub=per_slot),
                LinearConstraint(np.append(np.abs(weights), 0), ub=heaviest),
            ],
            options={"node_limit": NODES, "mip_rel_gap": 0.002},
        )
    counts = np.zeros(len(weights)) if found.x is None else found.x[:-1]
    return counts.round().astype(np.int64).reshape(len(directions), len(stock))
