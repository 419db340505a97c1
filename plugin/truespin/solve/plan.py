"""What to put in each plane of a machine, and what that sets out to cancel."""

import cmath

from truespin.frozen import frozen
from truespin.machine.loads import harmonic
from truespin.machine.machine import Machine
from truespin.machine.plane import Plane
from truespin.solve.four_bar import rocker_unbalance
from truespin.solve.links import big_end_mass
from truespin.solve.planes import can_cancel_couple, cancel
from truespin.solve.predict import predict
from truespin.solve.slider_crank import reciprocating_force
from truespin.solve.unbalance import Unbalance

ROUNDING = 1e-14  # of the gross unbalance: a smaller amount is no correction


@frozen
class Target:
    """The force of one signed order, and its moment unless that is None, once the plan is carried out.

    Targets come from the machine and never from the amounts, so that a wrong amount misses its target.
    """

    order: int
    force: complex = 0j
    moment: complex | None = None


@frozen
class Plan:
    """The unbalance to add in each plane, in the scene's order."""

    amounts: dict[Plane, complex]
    targets: tuple[Target, ...]


def plan_corrections(machine: Machine) -> Plan:
    amounts: dict[Plane, complex] = {}
    targets: dict[int, Target] = {}
    squared = machine.speed**2

    if planes := machine.planes_on(None):
        amounts |= zip(planes, cancel(for_counterweights(machine), planes), strict=True)
        ideal = first_order_target(machine)
        targets[1] = ideal if can_cancel_couple(planes) else Target(1, ideal.force)

    for linkage in machine.linkages:
        if planes := machine.planes_on(linkage.name):
            unbalance = Unbalance(rocker_unbalance(linkage, machine.masses_on(linkage.name)))
            amounts |= zip(planes, cancel(unbalance, planes), strict=True)
    if machine.linkages:
        targets = _with_linkages(machine, targets)

    for order in dict.fromkeys(shaft.order for shaft in machine.shafts):
        names = [shaft.name for shaft in machine.shafts if shaft.order == order]
        if planes := tuple(plane for plane in machine.planes if plane.shaft in names):
            # Shafts answer what is left once the crank, the rockers and the earlier shafts have their weights.
            loads = predict(machine.carrying(*(plane.weight(amount) for plane, amount in amounts.items())))
            force, moment = harmonic(loads.force, order), harmonic(loads.moment, order)
            unbalance = Unbalance(force, moment + force * machine.middle) * (1 / (order**2 * squared))
            amounts |= zip(planes, cancel(unbalance, planes), strict=True)
            targets[order] = Target(order, 0j, 0j if can_cancel_couple(planes) else None)

    gross = sum(body.gross_unbalance for body in machine.bodies)  # what there would be if nothing cancelled
    least = ROUNDING * (gross + sum(each.moving_mass * each.crank_radius for each in machine.mechanisms))
    wanted = {plane: amounts[plane] if abs(amounts[plane]) > least else 0j for plane in machine.planes}
    if machine.mechanisms:  # an engine's idle plane is not worth a row, unless the user asked for it
        wanted = {plane: amount for plane, amount in wanted.items() if amount or not plane.assumed}
    return Plan(wanted, tuple(targets.values()))


def first_order_target(machine: Machine) -> Target:
    """What two planes on the rotor leave: nothing, unless the balance factor is other than a half."""
    left = forward_reciprocating(machine) * ((1 - 2 * machine.balance_factor) * machine.speed**2)
    return Target(1, left.static, left.couple_about(machine.middle))


def for_counterweights(machine: Machine) -> Unbalance:
    """All that revolves, and the balance factor's share of what reciprocates."""
    return revolving(machine) + forward_reciprocating(machine) * (2 * machine.balance_factor)


def revolving(machine: Machine) -> Unbalance:
    """The rotor, with the big end of each rod and coupler on its pin."""
    total = Unbalance.of(machine.bodies)
    for mechanism in machine.mechanisms:
        pin = cmath.rect(mechanism.crank_radius, mechanism.throw)
        total += Unbalance.at(mechanism.at, big_end_mass(mechanism) * pin)
    return total


def forward_reciprocating(machine: Machine) -> Unbalance:
    each = (
        Unbalance.at(cylinder.at, harmonic(reciprocating_force(cylinder), 1))
        for cylinder in machine.cylinders
    )
    return sum(each, Unbalance())


def _with_linkages(machine: Machine, targets: dict[int, Target]) -> dict[int, Target]:
    """Weighted rockers leave the pistons as the only force of the higher and backward orders."""
    pistons = [reciprocating_force(cylinder) * machine.speed**2 for cylinder in machine.cylinders]
    driven = {1, *(shaft.order for shaft in machine.shafts)}
    return targets | {
        order: Target(order, sum((harmonic(force, order) for force in pistons), 0j))
        for order in machine.signed_orders
        if order not in driven
    }
