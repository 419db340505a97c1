"""The unbalance of a rigid rotor: two complex numbers, and what they say about it."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import Literal

import numpy as np

from truespin.frozen import frozen
from truespin.machine.frames import Floats
from truespin.machine.loads import lever_rule
from truespin.machine.machine import Machine
from truespin.machine.mass import MassProperties
from truespin.solve.tolerance import GRADES, allowances, has_tolerance, permissible_unbalance
from truespin.units.table import GRAVITY

Kind = Literal["balanced", "static", "couple", "quasi-static", "dynamic"]
Basis = Literal["rounding", "resolution", "grade"]

FINEST = GRADES[0] / 2  # half of G0.4, the finest grade: no workshop corrects less
OF_TOLERANCE = 0.1  # the share of a given tolerance that is not worth correcting
USUAL_GRADE = GRADES[3]  # G6.3, of general machinery: what a model must resolve if no tolerance is given

# For naming the kind only. No number is rounded by these.
ROUNDING = 1e-12  # of a point mass's radius
TYPING = 1e-10  # of the typed masses' unbalance, if none of it cancelled
CANCELLED = (
    0.1  # of the typed masses' unbalance: with no more than this left, they are the model's correction
)
INTEGRATION = 1e-7  # of a solid's size
STORAGE = 1e-5  # of a solid's size, at most: a model too rough to tell is not thereby balanced
MINOR = 1e-4  # of the other component
NEARLY_EQUAL_INERTIA = 0.05


@frozen
class Unbalance:
    """`static` is the sum of m·(x + iy), and `moment` the sum of m·(x + iy)·z."""

    static: complex = 0j
    moment: complex = 0j

    @staticmethod
    def at(position: float, amount: complex) -> Unbalance:
        return Unbalance(amount, amount * position)

    @staticmethod
    def of(bodies: Iterable[MassProperties]) -> Unbalance:
        total = Unbalance()
        for body in bodies:
            x, y, z = body.center.tolist()
            products = -complex(body.inertia[0, 2], body.inertia[1, 2])
            total += Unbalance.at(z, body.mass * complex(x, y)) + Unbalance(0j, products)
        return total

    def __add__(self, other: Unbalance) -> Unbalance:
        return Unbalance(self.static + other.static, self.moment + other.moment)

    def __mul__(self, factor: complex) -> Unbalance:
        return Unbalance(self.static * factor, self.moment * factor)

    def couple_about(self, position: float) -> complex:
        """The couple that remains when the static unbalance is put in the plane at `position`."""
        return self.moment - self.static * position

    def in_planes(self, first: float, second: float) -> tuple[complex, complex]:
        """The two unbalances, in planes at these positions, that add up to this one."""
        return lever_rule(self.static, self.moment, first, second)


@frozen(eq=False)
class Diagnosis:
    """`couple` is about the centre of mass. `principal_axis` is the one nearest the spin axis, in the rotor frame.

    A balanced rotor has a `basis`: what its unbalance is smaller than.
    """

    unbalance: Unbalance
    kind: Kind
    couple: complex
    eccentricity: float
    principal_axis: Floats
    tilt_is_ill_conditioned: bool
    basis: Basis | None = None

    @property
    def tilt(self) -> float:
        x, y, z = self.principal_axis
        return float(np.arctan2(np.hypot(x, y), z))


def diagnose(machine: Machine) -> Diagnosis:
    rotor, unbalance = machine.rotor, Unbalance.of(machine.bodies)
    couple = unbalance.couple_about(float(rotor.center[2]))
    modelled = bool(machine.parts) and not _typed_masses_show(machine, unbalance.static, couple)
    basis = _negligible(machine, unbalance.static, couple) if modelled else None
    kind: Kind = "balanced" if basis else _kind(machine, unbalance.static, couple, modelled)
    has_couple = kind not in ("balanced", "static")
    polar = rotor.inertia[2, 2]
    gap = np.abs(np.linalg.eigvalsh(rotor.inertia[:2, :2]) - polar).min()
    ill_conditioned = bool(gap < NEARLY_EQUAL_INERTIA * polar)
    # With equal inertias, rounding alone would swing the axis of a rotor that has no couple.
    upright = ill_conditioned and not has_couple
    return Diagnosis(
        unbalance,
        kind,
        couple,
        eccentricity=abs(unbalance.static / rotor.mass) if rotor.mass else 0.0,
        principal_axis=np.array([0.0, 0.0, 1.0]) if upright else _nearest_principal_axis(rotor),
        tilt_is_ill_conditioned=ill_conditioned and (has_couple or bool(machine.parts)),
        basis=basis or ("rounding" if kind == "balanced" else None),
    )


def roughness(machine: Machine) -> float:
    """What the model could hide, over what its tolerance allows, or else the usual grade."""
    each = (machine.rotor.mass * machine.resolution.total, 0.0), (0.0, machine.resolution.couple)
    return max(share_allowed(machine, *one) for one in each)


def is_true_as_drawn(machine: Machine) -> bool:
    """Whether it is balanced, on a model so fine that what this hides is of no account."""
    return diagnose(machine).basis in ("resolution", "grade") and roughness(machine) < OF_TOLERANCE


def share_allowed(machine: Machine, static: complex, couple: complex) -> float:
    """Of its tolerance, or else of the usual grade. The couple is about the centre of mass."""
    if has_tolerance(machine):
        return _share_of_tolerance(machine, static, couple)
    return _share_of_grade(machine, USUAL_GRADE, static, couple)


def _share_of_tolerance(machine: Machine, static: complex, couple: complex) -> float:
    """The most of any plane's allowance that these use. The couple is about the centre of mass."""
    moment = couple + static * float(machine.rotor.center[2])
    return max(
        (abs(each.resolve(static, moment)) / each.permissible for each in allowances(machine)), default=0
    )


def _share_of_grade(machine: Machine, grade: float, static: complex, couple: complex) -> float:
    """A couple is a pair of unbalances at the outer bearings, each of which has half the allowance."""
    allowed = permissible_unbalance(grade, machine.rotor.mass, machine.speed)
    return max(abs(static), 2 * abs(couple) / machine.span) / allowed


def _negligible(machine: Machine, static: complex, couple: complex) -> Basis | None:
    """Static and couple must each be under the model's resolution, or too small for any grade."""
    hidden, mass = machine.resolution, machine.rotor.mass
    seen = static * (abs(static) > mass * hidden.total), couple * (abs(couple) > hidden.couple)
    if mass <= 0 or not any(seen):
        return "resolution" if mass > 0 else None
    each = (seen[0], 0j), (0j, seen[1])
    fine = _share_of_grade(machine, FINEST, *seen) < 1
    return (
        "grade" if fine and all(_share_of_tolerance(machine, *one) < OF_TOLERANCE for one in each) else None
    )


def _typed_masses_show(machine: Machine, static: complex, couple: complex) -> bool:
    """Typed masses are exact, so their unbalance counts however small it is, unless the model cancels it."""
    masses, center = machine.masses_on(None), float(machine.rotor.center[2])
    typed = Unbalance.of(mass.properties for mass in masses)
    size = abs(typed.static) + abs(typed.couple_about(center)) / machine.span
    gross = sum(abs(mass.mass) * mass.radius * (1 + abs(mass.at - center) / machine.span) for mass in masses)
    return size > TYPING * gross and abs(static) + abs(couple) / machine.span > CANCELLED * size


def _kind(machine: Machine, static: complex, couple: complex, modelled: bool) -> Kind:
    rotor = machine.rotor
    if not rotor.mass:
        return "balanced"
    size = rotor.size
    noise = ROUNDING * sum(abs(body.mass) * float(np.linalg.norm(body.center)) for body in machine.bodies)
    of_model = rotor.mass * (INTEGRATION * size + min(machine.resolution.storage, STORAGE * size))
    # The couple as a pair of unbalances, so that it can be compared with the static one.
    pair = couple / max(size, MINOR * float(np.linalg.norm(rotor.center))) if size else 0j
    if machine.parts and (modelled or max(abs(static), abs(pair)) > noise + of_model):
        noise += of_model
    negligible = max(noise, MINOR * abs(static), MINOR * abs(pair))
    if abs(static) <= negligible:
        return "couple" if abs(pair) > negligible else "balanced"
    if abs(pair) <= negligible:
        return "static"
    out_of_plane = abs((pair * static.conjugate()).imag) / max(abs(static), abs(pair))
    return "quasi-static" if out_of_plane <= negligible else "dynamic"


def _nearest_principal_axis(rotor: MassProperties) -> Floats:
    moments, axes = rotor.principal()
    # Equal moments span a plane of principal axes, so project the spin axis on each such group.
    groups = np.abs(moments[:, None] - moments) <= 1e-10 * np.abs(moments).max()
    projections: Floats = (groups * axes[2]) @ axes.T
    nearest: Floats = projections[np.argmax(projections[:, 2])]
    return nearest / np.linalg.norm(nearest)


def pendulum_period(polar_inertia: float, static_unbalance: complex) -> float:
    """An unbalanced rotor on level, free bearings is a compound pendulum. This holds for small swings."""
    return math.tau * math.sqrt(polar_inertia / (GRAVITY * abs(static_unbalance)))
