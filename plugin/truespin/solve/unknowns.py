"""The values typed as "?": two give static balance, and four give complete balance."""

import cmath
import math
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from truespin.errors import InputError
from truespin.frozen import frozen
from truespin.machine.frames import Floats
from truespin.machine.loads import harmonic
from truespin.machine.machine import Machine, Unknown
from truespin.machine.mechanisms import Cylinder, Piston
from truespin.solve.plan import Target, for_counterweights, forward_reciprocating
from truespin.solve.predict import predict
from truespin.solve.roots import physical_roots
from truespin.solve.slider_crank import reciprocating_force
from truespin.solve.unbalance import Unbalance

Values = tuple[float, ...]


@frozen(eq=False)
class Solution:
    """Each row of values is in the order of `unknowns`. The machine has the first, and `targets` are what it gains."""

    machine: Machine
    unknowns: tuple[Unknown, ...]
    values: tuple[Values, ...]
    targets: tuple[Target, ...]

    def by_item(self, values: Values) -> list[tuple[str, dict[str, float]]]:
        """The name of each point mass or cylinder that had unknowns, and their values."""
        items = self.machine.cylinders if self.unknowns[0].table == "cylinder" else self.machine.masses
        found: dict[int, dict[str, float]] = {}
        for unknown, value in zip(self.unknowns, values, strict=True):
            found.setdefault(unknown.index, {})[unknown.quantity] = value
        return [(items[index].name, quantities) for index, quantities in found.items()]


def solve_unknowns(machine: Machine) -> Solution:
    unknowns, complete = machine.unknowns, len(machine.unknowns) == 4
    try:
        _check_posed(machine)
        scales = _scales(machine)
        residual = _equations(machine, scales, complete)
        roots = physical_roots(residual, unknowns, machine.middle / machine.span)
    except InputError as error:
        raise InputError(error.message, machine.path) from None
    values = tuple(tuple((root * scales).tolist()) for root in roots)
    solved = substituted(machine, values[0])
    return Solution(solved, unknowns, values, _aims(solved, unknowns[0].table == "cylinder", complete))


def substituted(machine: Machine, values: Sequence[float]) -> Machine:
    masses, cylinders = list(machine.masses), list(machine.cylinders)
    for unknown, value in zip(machine.unknowns, values, strict=True):
        index = unknown.index
        if unknown.quantity == "piston_mass":
            cylinders[index] = replace(cylinders[index], piston=replace(cylinders[index].piston, mass=value))
        elif unknown.quantity == "throw":
            cylinders[index] = replace(cylinders[index], throw=value)
        elif unknown.quantity == "mass":
            masses[index] = replace(masses[index], mass=-value if unknown.removed else value)
        else:
            masses[index] = replace(masses[index], **{unknown.quantity: value})  # type: ignore[arg-type]
    return replace(machine, masses=tuple(masses), cylinders=tuple(cylinders), unknowns=())


def _check_posed(machine: Machine) -> None:
    count = len(machine.unknowns)
    if count not in (2, 4):
        raise InputError(
            f"There are too {'many' if count > 4 else 'few'} unknowns: {count}. Static balance is two equations "
            'and complete balance is four, so write "?" two or four times.'
        )
    if len({unknown.table for unknown in machine.unknowns}) > 1:
        raise InputError("Solve for pistons or for point masses, one kind at a time.")
    if any(each.table == "mass" and machine.masses[each.index].shaft for each in machine.unknowns):
        raise InputError("A weight on a shaft cannot be an unknown. Give the shaft a [[plane]].")


def _scales(machine: Machine) -> Floats:
    """A typical size for each unknown, so that the search works in numbers near one."""

    def typical(values: Sequence[float], otherwise: float) -> float:
        return max((abs(value) for value in values if abs(value) > 0), default=otherwise)

    masses = [mass.mass for mass in machine.masses] + [cylinder.moving_mass for cylinder in machine.cylinders]
    mass = typical(masses, typical([part.properties.mass for part in machine.parts], 1.0))
    radius = typical([mass.radius for mass in machine.masses], machine.span)
    sizes = {"mass": mass, "piston_mass": mass, "radius": radius, "at": machine.span}
    return np.array([sizes.get(unknown.quantity, 1.0) for unknown in machine.unknowns])


def _equations(machine: Machine, scales: Floats, complete: bool) -> Callable[[Floats], Floats]:
    """What has to vanish, as a function of the scaled unknowns."""
    pistons = machine.unknowns[0].table == "cylinder"
    unbalance = _primary(machine) if pistons else _revolving(machine)

    def raw(scaled: Floats) -> Floats:
        left = unbalance(substituted(machine, (scaled * scales).tolist()))
        couple = left.couple_about(machine.middle) / machine.span
        return np.array([left.static, couple] if complete else [left.static]).view(np.float64)

    size = max(float(np.linalg.norm(raw(np.full(len(scales), trial)))) for trial in (0.0, 1.0)) or 1.0
    return lambda scaled: raw(scaled) / size


def _revolving(machine: Machine) -> Callable[[Machine], Unbalance]:
    fixed = for_counterweights(replace(machine, masses=()))
    return lambda trial: sum(
        (Unbalance.at(mass.at, mass.mass * mass.position) for mass in trial.masses_on(None)), fixed
    )


def _primary(machine: Machine) -> Callable[[Machine], Unbalance]:
    """A cylinder's forward primary is linear in its piston's mass, and turns with its throw."""

    def primary(cylinder: Cylinder, mass: float) -> complex:
        return harmonic(reciprocating_force(replace(cylinder, throw=0.0, piston=Piston(mass))), 1)

    def share(each: Cylinder, line: tuple[complex, complex]) -> Unbalance:
        rod, slope = line[0], line[1] - line[0]
        return Unbalance.at(each.at, (rod + slope * each.piston.mass) * cmath.rect(1, each.throw))

    lines = [(primary(each, 0.0), primary(each, 1.0)) for each in machine.cylinders]
    return lambda trial: sum(map(share, trial.cylinders, lines), Unbalance())


def _aims(solved: Machine, pistons: bool, complete: bool) -> tuple[Target, ...]:
    """The forward first order without the unknowns' share, so that a wrong solution misses this target."""
    share = (forward_reciprocating(solved) if pistons else for_counterweights(solved)) * solved.speed**2
    loads = predict(solved)
    moment = harmonic(loads.moment, 1) - share.couple_about(solved.middle)
    targets = [Target(1, harmonic(loads.force, 1) - share.static, moment if complete else None)]
    if solved.linkages or solved.shafts:
        return tuple(targets)
    bank = solved.cylinders[0].bank if pistons else 0.0
    if pistons and all(abs(math.sin(cylinder.bank - bank)) < 1e-9 for cylinder in solved.cylinders):
        targets.append(Target(-1, 0j, 0j if complete else None))
    return tuple(targets)
