"""An engine's bob weights, the balance factor of its crank, and the orders that remain after correction."""

import cmath

import numpy as np

from truespin.frozen import frozen
from truespin.machine.loads import Loads, harmonic
from truespin.machine.machine import Machine
from truespin.machine.mechanisms import Cylinder
from truespin.solve.links import big_end_mass
from truespin.solve.plan import forward_reciprocating, revolving
from truespin.solve.slider_crank import reciprocating_mass

WORTH_NAMING = 5e-3  # of one cylinder's m·r·ω²
PISTONS_CANCEL = 0.05  # of one piston's m·r: less comes from unequal pistons, and tells nothing of the crank


@frozen
class BobWeight:
    """The mass to clamp on one crankpin in a balancing machine, in place of its rods and pistons."""

    cylinders: tuple[str, ...]
    revolving: float
    reciprocating: float
    factor: float

    @property
    def mass(self) -> float:
        return self.revolving + self.factor * self.reciprocating


@frozen
class ResidualOrder:
    """One signed order that still shakes. A single plane at `at` would cancel it. If `at` is None, two are needed."""

    order: int
    force: float
    moment: float
    at: float | None


def bob_weights(machine: Machine) -> tuple[BobWeight, ...]:
    pins: list[list[Cylinder]] = []
    for cylinder in sorted(machine.cylinders, key=lambda cylinder: cylinder.at):
        if shared := next((pin for pin in pins if _share_a_pin(pin[0], cylinder)), None):
            shared.append(cylinder)
        else:
            pins.append([cylinder])

    return tuple(
        BobWeight(
            tuple(cylinder.name for cylinder in pin),
            sum(map(big_end_mass, pin)).real,
            sum(map(reciprocating_mass, pin)).real,
            machine.balance_factor,
        )
        for pin in pins
    )


def balance_factor_as_found(machine: Machine) -> float | None:
    """The factor whose bob weights would leave the crank, as it is, with the least unbalance.

    None where the pistons cancel each other's first order, as in a flat-plane four: then no factor shows.
    """
    if not machine.cylinders:
        return None
    middle = sum(each.at for each in machine.cylinders) / len(machine.cylinders)
    crank, pistons = (
        np.array([each.static, each.couple_about(middle) / machine.span])
        for each in (revolving(machine), forward_reciprocating(machine) * 2)
    )
    largest = max(abs(reciprocating_mass(each)) * each.crank_radius for each in machine.cylinders)
    if np.linalg.norm(pistons) <= PISTONS_CANCEL * largest:
        return None
    return float(-np.vdot(pistons, crank).real / np.vdot(pistons, pistons).real)


def _share_a_pin(first: Cylinder, second: Cylinder) -> bool:
    """Rods side by side on one pin lie closer than the crank radius, and serve different banks."""
    apart = abs(cmath.rect(first.crank_radius, first.throw) - cmath.rect(second.crank_radius, second.throw))
    same_bank = abs(cmath.rect(1, first.bank) - cmath.rect(1, second.bank)) < 1e-6
    return (
        apart < 1e-6 * first.crank_radius and abs(first.at - second.at) < first.crank_radius and not same_bank
    )


def residual_orders(machine: Machine, loads: Loads) -> tuple[ResidualOrder, ...]:
    if not machine.mechanisms:
        return ()
    largest = max(each.moving_mass * each.crank_radius for each in machine.mechanisms)
    least = WORTH_NAMING * machine.speed**2 * largest
    found = []
    for order in machine.signed_orders:
        force, moment = harmonic(loads.force, order), harmonic(loads.moment, order)
        if max(abs(force), abs(moment) / machine.span) <= least:
            continue
        at = None
        if abs(force) > least and abs((moment / force).imag * force) / machine.span <= least:
            at = machine.middle + (moment / force).real
        rounding = 1e-9 * least
        sizes = abs(force) * (abs(force) > rounding), abs(moment) * (abs(moment) > rounding * machine.span)
        found.append(ResidualOrder(order, *sizes, at))
    return tuple(found)
