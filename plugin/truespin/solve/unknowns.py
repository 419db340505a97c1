"""The values typed as "?": two give static balance, and four give complete balance."""

import cmath
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from truespin.errors import InputError
from truespin.machine.frames import Floats
from truespin.machine.loads import harmonic
from truespin.machine.machine import Machine, Unknown
from truespin.solve.plan import Aim, for_counterweights, forward_reciprocating
from truespin.solve.predict import predict
from truespin.solve.slider_crank import reciprocating_force
from truespin.solve.unbalance import Unbalance

STARTS = 120  # the equations have at most a few roots, and each draws a wide share of the starts
MOST_SOLUTIONS = 16
SAME = 1e-5  # between two roots, in scaled values
NOTHING = 1e-10  # a scaled mass or radius
ANGLES = ("angle", "throw")

Values = tuple[float, ...]


@dataclass(frozen=True, eq=False)
class Solution:
    """Each row of values is in the order of `unknowns`. The machine has the first, and `aims` are what it gains."""

    machine: Machine
    unknowns: tuple[Unknown, ...]
    values: tuple[Values, ...]
    aims: tuple[Aim, ...]

    def by_item(self, values: Values) -> list[tuple[str, dict[str, float]]]:
        """The name of each point mass or cylinder that had unknowns, and their values."""
        items = self.machine.cylinders if self.unknowns[0].table == "cylinder" else self.machine.masses
        found: dict[int, dict[str, float]] = {}
        for unknown, value in zip(self.unknowns, values, strict=True):
            found.setdefault(unknown.index, {})[unknown.quantity] = value
        return [(items[index].name, quantities) for index, quantities in found.items()]


def solve_unknowns(machine: Machine) -> Solution:
    _check_posed(machine)
    unknowns, complete = machine.unknowns, len(machine.unknowns) == 4
    scales = _scales(machine)
    residual = _equations(machine, scales, complete)
    roots = sorted(_roots(residual, unknowns, machine), key=lambda root: root.round(6).tolist())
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
            'and complete balance is four, so write "?" two or four times.',
            machine.path,
        )
    if len({unknown.table for unknown in machine.unknowns}) > 1:
        raise InputError("Solve for pistons or for point masses, one kind at a time.", machine.path)
    if any(each.table == "mass" and machine.masses[each.index].shaft for each in machine.unknowns):
        raise InputError(
            "A weight on a shaft cannot be an unknown. Give the shaft a [[plane]].", machine.path
        )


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
    lines = []
    for cylinder in machine.cylinders:
        each = (
            replace(cylinder, throw=0.0, piston=replace(cylinder.piston, mass=mass)) for mass in (0.0, 1.0)
        )
        rod_alone, with_piston = (harmonic(reciprocating_force(unit), 1) for unit in each)
        lines.append((rod_alone, with_piston - rod_alone))
    return lambda trial: sum(
        (
            Unbalance.at(cylinder.at, (rod + slope * cylinder.piston.mass) * cmath.rect(1, cylinder.throw))
            for cylinder, (rod, slope) in zip(trial.cylinders, lines, strict=True)
        ),
        Unbalance(),
    )


def _roots(
    residual: Callable[[Floats], Floats], unknowns: Sequence[Unknown], machine: Machine
) -> list[Floats]:
    from scipy.optimize import approx_fprime, root

    is_angle = np.array([unknown.quantity in ANGLES for unknown in unknowns])
    is_size = np.array([unknown.quantity not in (*ANGLES, "at") for unknown in unknowns])
    random = np.random.default_rng(0).random((STARTS, len(unknowns)))
    centre = machine.middle / machine.span
    starts = np.where(
        is_angle, math.tau * random, np.where(is_size, 10 ** (3 * random - 2), centre + 4 * random - 2)
    )
    if all(np.linalg.cond(approx_fprime(start, residual)) > 1e6 for start in starts[:8]):
        raise InputError(
            "These unknowns have no single solution: balance does not depend on each of them separately. Only the "
            "product of a mass and its radius counts, a position counts only for complete balance, and masses in "
            "one plane leave only two equations.",
            machine.path,
        )
    roots: list[Floats] = []
    unphysical = False
    for start in starts:
        with np.errstate(
            all="ignore"
        ):  # scipy inverts a Jacobian that may be singular, for a figure we ignore
            found = root(residual, start, method="lm", tol=1e-15, options={"maxiter": 400}).x
        if np.linalg.norm(residual(found)) > 1e-12 or np.abs(found[~is_angle]).max(initial=0) > 1e6:
            continue
        found = np.where(is_angle, found % math.tau, found)
        found = np.where(is_angle & (found > math.tau - 1e-12), 0.0, found)
        # A mass of nothing has no angle or position to tell solutions apart.
        nothing = {
            each.index
            for each, small in zip(unknowns, is_size & (abs(found) < NOTHING), strict=True)
            if small
        }
        cleared = np.where([each.index in nothing for each in unknowns], 0.0, found)
        found = cleared if np.linalg.norm(residual(cleared)) <= 1e-12 else found
        if (found[is_size] < 0).any():
            unphysical = True
        elif not any(
            np.abs(np.where(is_angle, np.sin((found - old) / 2), found - old)).max() < SAME for old in roots
        ):
            roots.append(found)
    if len(roots) > MOST_SOLUTIONS:
        raise InputError(
            "These unknowns have endless solutions. Give one of the angles a value.", machine.path
        )
    if not roots:
        cause = "it would take a negative mass or radius" if unphysical else "no values close the polygon"
        raise InputError(f"The unknowns have no solution: {cause}. Change a known value.", machine.path)
    return roots


def _aims(solved: Machine, pistons: bool, complete: bool) -> tuple[Aim, ...]:
    """The forward first order less the unknowns' own share, which is measured as gone only if it is."""
    share = (forward_reciprocating(solved) if pistons else for_counterweights(solved)) * solved.speed**2
    loads = predict(solved)
    moment = harmonic(loads.moment, 1) - share.couple_about(solved.middle)
    aims = [Aim(1, harmonic(loads.force, 1) - share.static, moment if complete else None)]
    if solved.linkages or solved.shafts:
        return tuple(aims)
    bank = solved.cylinders[0].bank if pistons else 0.0
    if pistons and all(abs(math.sin(cylinder.bank - bank)) < 1e-9 for cylinder in solved.cylinders):
        aims.append(Aim(-1, 0j, 0j if complete else None))
    return tuple(aims)
