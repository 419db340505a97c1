"""A machine against its tolerance."""

import math
from collections.abc import Iterator
from pathlib import Path

from truespin.errors import InputError
from truespin.frozen import frozen
from truespin.machine.machine import Grade, Machine
from truespin.report.record import JsonObject, polar
from truespin.solve import tolerance
from truespin.solve.plan import for_counterweights
from truespin.solve.tolerance import Allowance
from truespin.solve.unbalance import Unbalance, diagnose

COMPARABLE = 0.2  # of a figure: a model's uncertainty that is worth a warning


@frozen
class Residual:
    """The residual unbalance in one plane. `uncertainty` is how much of it the model could hide or invent."""

    allowance: Allowance
    amount: complex
    uncertainty: float

    @property
    def usage(self) -> float:
        return abs(self.amount) / self.allowance.permissible

    @property
    def margin(self) -> float:
        return self.uncertainty / self.allowance.permissible


@frozen(eq=False)
class Assessment:
    """`achieved` is the ISO grade that the rotor would just meet, whatever its own tolerance is.

    It is `unresolved` if all of its unbalance may come from the model.
    """

    machine: Machine
    mass: float
    permissible: float
    overhung: bool
    residuals: tuple[Residual, ...]
    achieved: float | None
    unresolved: bool = False

    @property
    def worst(self) -> Residual:
        return max(self.residuals, key=lambda residual: residual.usage)

    @property
    def within(self) -> bool:
        return all(residual.usage <= 1 for residual in self.residuals)

    @property
    def uncertain(self) -> bool:
        """Whether the model's uncertainty could change the verdict."""
        if self.within:
            return any(residual.usage + residual.margin > 1 for residual in self.residuals)
        return self.unresolved or all(residual.usage - residual.margin <= 1 for residual in self.residuals)

    @property
    def standard_grade(self) -> float | None:
        """The finest grade of the series that is met."""
        met = (grade for grade in tolerance.GRADES if self.achieved is not None and self.achieved <= grade)
        return next(met, None)

    @property
    def top_speed(self) -> float:
        """The speed up to which it stays within. A typed limit is met at every speed, or at none."""
        if any(each.usage > 1 for each in self.residuals if each.allowance.basis == "limit"):
            return 0.0
        usage = max((each.usage for each in self.residuals if each.allowance.basis == "grade"), default=0.0)
        tightest_at = tolerance.API_TIGHTEST_AT if self.machine.grade == "API" else math.inf
        top = min(self.machine.speed, tightest_at) / usage if usage else math.inf
        return top if top < tightest_at else math.inf


def assess_tolerance(machine: Machine) -> Assessment | None:
    """None where the machine has neither a grade nor a limit. An engine is its crank with its bob weights."""
    if not tolerance.has_tolerance(machine):
        return None
    rotor, bearings = tolerance.revolving(machine), machine.outer_bearings
    unbalance, center = for_counterweights(machine), float(rotor.center[2])

    def residual(allowance: Allowance) -> Residual:
        amount = allowance.resolve(unbalance.static, unbalance.moment)
        hidden = (abs(allowance.resolve(each.static, each.moment)) for each in _hidden(machine))
        return Residual(allowance, amount, max(hidden, default=0.0))

    residuals = tuple(map(residual, tolerance.allowances(machine)))
    if machine.grade:
        permissible = tolerance.permissible_unbalance(machine.grade, rotor.mass, machine.speed)
    else:
        permissible = sum(each.allowance.permissible for each in residuals)
    achieved = None
    if rotor.mass > 0 and "speed" not in machine.assumed:
        at_unit_grade = tolerance.by_grade(1.0, rotor.mass, machine.speed, bearings, center)
        achieved = max(residual(allowance).usage for allowance in at_unit_grade)
    overhung = tolerance.is_overhung(bearings, center)
    unresolved = not machine.mechanisms and diagnose(machine).basis == "resolution"
    return Assessment(machine, rotor.mass, permissible, overhung, residuals, achieved, unresolved)


def no_tolerance(path: Path | None) -> InputError:
    return InputError(
        'There is no tolerance to judge by. Give --grade G6.3, or in the scene grade = "G6.3" '
        'or limit = "50 g mm" on each plane.',
        path,
    )


def _hidden(machine: Machine) -> Iterator[Unbalance]:
    """What the model could hide, placed a radius of gyration to either side of the centre of mass."""
    rotor = machine.rotor
    if machine.resolution.total and rotor.mass > 0:
        length = math.sqrt(max(rotor.inertia.trace() / 2 - rotor.inertia[2, 2], 0.0) / rotor.mass)
        for side in (-length, length):
            yield Unbalance.at(float(rotor.center[2]) + side, rotor.mass * machine.resolution.total)


class TolerancePlaneRecord(JsonObject):
    name: str
    basis: str
    at_m: float | None
    permissible_kg_m: float
    permissible_mass_kg: float | None = None
    residual_kg_m: float | None = None
    residual_angle_deg: float | None = None
    uncertainty_kg_m: float | None = None


class ToleranceRecord(JsonObject):
    """`within_up_to_rad_s` is left out where no speed is too high."""

    grade: str | None
    mass_kg: float
    permissible_kg_m: float
    permissible_eccentricity_m: float | None
    overhung: bool
    planes: tuple[TolerancePlaneRecord, ...]
    within: bool | None = None
    usage: float | None = None
    uncertain: bool | None = None
    grade_achieved_m_s: float | None = None
    standard_grade_met: str | None = None
    within_up_to_rad_s: float | None = None
    as_found: "ToleranceRecord | None" = None


def grade_name(grade: Grade) -> str:
    return grade if grade == "API" else f"G{grade * 1000:.6g}"


def tolerance_record(judged: Assessment, as_found: Assessment | None = None) -> ToleranceRecord:
    grade = judged.machine.grade
    return ToleranceRecord(
        grade=grade_name(grade) if grade else None,
        mass_kg=judged.mass,
        permissible_kg_m=judged.permissible,
        permissible_eccentricity_m=judged.permissible / judged.mass if judged.mass > 0 else None,
        overhung=judged.overhung,
        planes=tuple(map(_plane_record, judged.residuals)),
        within=judged.within,
        usage=judged.worst.usage,
        uncertain=judged.uncertain,
        grade_achieved_m_s=judged.achieved,
        standard_grade_met=grade_name(judged.standard_grade) if judged.standard_grade else None,
        within_up_to_rad_s=judged.top_speed if math.isfinite(judged.top_speed) else None,
        as_found=tolerance_record(as_found) if as_found else None,
    )


def _plane_record(residual: Residual) -> TolerancePlaneRecord:
    allowance, (size, angle) = residual.allowance, polar(residual.amount)
    limit = allowance.name, allowance.basis, allowance.at, allowance.permissible
    return TolerancePlaneRecord(
        *limit, residual_kg_m=size, residual_angle_deg=angle, uncertainty_kg_m=residual.uncertainty
    )
