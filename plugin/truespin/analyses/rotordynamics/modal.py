"""Corrections for a flexible rotor at its balance speeds, and where it would need further planes."""

from dataclasses import replace

import numpy as np

from truespin.analyses.rotordynamics.model import Model, model_of
from truespin.analyses.rotordynamics.shaft import radii_along
from truespin.frozen import frozen
from truespin.machine.frames import Complexes, Floats
from truespin.machine.machine import Machine
from truespin.machine.whirl import reach
from truespin.solve.beam import BeamRotor
from truespin.solve.modal import modal_amounts, plane_influence
from truespin.solve.plan import Plan, plan_corrections
from truespin.solve.unbalance import Unbalance

ROUNDS = 3  # the weights' own mass changes the response a little, so what it leaves is corrected again
PLACES, MOST_FURTHER = 65, 3  # along the shaft where a further plane is tried, and how many are added
MOST_DISCS = 8  # the heaviest, which are tried too
MARGIN = 0.5  # of the permitted force: what a further plane should reach


@frozen
class Cure:
    """With further planes at `places`, the largest bearing force would be `force`."""

    places: tuple[float, ...]
    force: float


def balances_at_speed(machine: Machine) -> bool:
    if not machine.balance_speeds or len({plane.at for plane in machine.planes_on(None)}) < 3:
        return False
    model = model_of(machine)
    return bool(model and model.beam and model.gives_forces)


def plan_at_speed(machine: Machine, needed: bool = True) -> tuple[Plan, bool]:
    """The plan, and whether it is needed: a rotor that does not need a rigid correction may need a modal one."""
    plan, speeds, planes = plan_corrections(machine), machine.balance_speeds, machine.planes_on(None)
    model = model_of(machine) if balances_at_speed(machine) else None
    if model is None:
        return plan, needed
    if not (
        needed or any(reach(model.rotor.response(at).force).max() > model.negligible(at) for at in speeds)
    ):
        return plan, False
    positions, radii = np.array([(plane.at, plane.radius) for plane in planes]).T
    amounts = dict(plan.amounts)
    for _ in range(ROUNDS):
        rotor = model.of(machine.carrying(*(plane.weight(amounts[plane]) for plane in planes))).rotor
        assert isinstance(rotor, BeamRotor)
        forces = rotor.response(np.array(speeds)).force
        more = modal_amounts(plane_influence(rotor, speeds, positions), forces, positions, radii)
        amounts |= {plane: amounts[plane] + each for plane, each in zip(planes, more.tolist(), strict=True)}
    return replace(plan, amounts=amounts), True


def cure(model: Model, permitted: Floats) -> Cure | None:
    """The fewest further planes that bring each bearing under its force in service, placed for the least weight."""
    rotor, machine = model.rotor, model.machine
    if not isinstance(rotor, BeamRotor):
        return None
    beam, planes = rotor.shapes.beam, list(dict.fromkeys(plane.at for plane in machine.planes_on(None)))
    rigid_masses = beam.slabs.at[np.argsort(-beam.slabs.mass * (beam.slabs.length == 0))[:MOST_DISCS]]
    places = np.concatenate([np.linspace(beam.edges[0], beam.edges[-1], PLACES), rigid_masses])
    radii = radii_along(machine, beam)[np.searchsorted(beam.edges[1:-1], places)]
    radius = dict(zip(places.tolist(), radii.tolist(), strict=True))
    if len(planes) < 2:
        return None

    every = [*planes, *places.tolist()]
    columns = dict(zip(every, plane_influence(rotor, [machine.speed], np.array(every)).T, strict=True))
    unbalance = Unbalance.of(machine.bodies)

    def left(further: list[float]) -> tuple[Floats, Complexes]:
        positions = np.array([*planes, *further])
        influence = np.column_stack([columns[at] for at in (*planes, *further)])
        rigid = np.zeros(len(positions), complex)
        outer = [int(np.argmin(planes)), int(np.argmax(planes))]
        rigid[outer] = (unbalance * -1).in_planes(*positions[outer].tolist())
        forces = model.in_service.force.ravel() + influence @ rigid
        amounts = modal_amounts(influence, forces, positions, np.ones(len(positions)))
        return reach((forces + influence @ amounts).reshape(-1, 2)), amounts

    def merit(further: list[float]) -> tuple[float, float]:
        forces, amounts = left(further)
        return max(float((forces / permitted).max()), MARGIN), float(
            sum(np.abs(amounts[len(planes) :]) / [radius[at] for at in further])
        )

    further: list[float] = []
    while not ((forces := left(further)[0]) <= permitted).all():
        if len(further) == MOST_FURTHER:
            return None
        further = min(([*further, at] for at in places.tolist()), key=merit)
    most = float(forces.max())
    return Cure(tuple(sorted(further)), most * (most > model.noise(machine.speed)))
