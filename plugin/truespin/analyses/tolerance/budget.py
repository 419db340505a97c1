"""Whether a rotor will still be balanced when it is made: what each error of manufacture may be."""

import math
from collections.abc import Iterator
from dataclasses import replace

from truespin.analyses.study import Analysis, Keys
from truespin.analyses.tolerance.analysis import tolerance_name
from truespin.frozen import frozen
from truespin.machine import scatter
from truespin.machine.features import Blades
from truespin.machine.machine import Machine
from truespin.report.page import Facts, Section, Topic
from truespin.report.record import JsonObject
from truespin.solve import budget, tolerance
from truespin.solve.fits import largest_clearances
from truespin.solve.unbalance import diagnose
from truespin.units.display import METRIC, Display, digits

STEEPEST = math.radians(1)  # no workshop mounts a rotor worse, so a starter scene allows no more


class FitRecord(JsonObject):
    """`loosest` is left out where no usual fit with a clearance will do."""

    bore_m: float
    loosest: str | None
    largest_clearance_m: float | None


class BudgetRecord(JsonObject):
    grade_m_s: float | None
    grade_assumed: bool
    eccentricity_m: float
    runout_m: float
    fit_clearance_m: float
    tilt_deg: float | None
    blade_mass_kg: float | None
    blade_count: int | None
    blade_radius_m: float | None
    fit: FitRecord | None


@frozen(eq=False)
class Budget(Analysis):
    """`machine` has the tolerance used, which may be `assumed`. It is `foremost` if there is nothing to correct."""

    machine: Machine
    assumed: bool
    eccentricity: float
    tilt: float | None
    blades: Blades | None
    blade_mass: float | None
    fit: FitRecord | None
    foremost: bool

    def record(self) -> Keys:
        machine, blades = self.machine, self.blades
        record = BudgetRecord(
            grade_m_s=tolerance.as_iso_grade(machine.grade, machine.speed) if machine.grade else None,
            grade_assumed=self.assumed,
            eccentricity_m=self.eccentricity,
            runout_m=2 * self.eccentricity,
            fit_clearance_m=2 * self.eccentricity,
            tilt_deg=self.tilt and math.degrees(self.tilt),
            blade_mass_kg=self.blade_mass,
            blade_count=blades.count if blades else None,
            blade_radius_m=blades.radius if blades else None,
            fit=self.fit,
        )
        return {"budget": record}

    def sections(self, show: Display) -> Iterator[Section]:
        rule = tolerance_name(self.machine) + " (assumed)" * self.assumed
        title = (
            f"When it is made, each of these alone would use up {rule} at {show.speed(self.machine.speed)}"
        )
        facts = Facts(list(self._rows(show)), whole=True)
        yield Section(
            title, [facts], not self.foremost, topic=Topic.WORK if self.foremost else Topic.FINDINGS
        )

    def _rows(self, show: Display) -> Iterator[tuple[str, str]]:
        off, across = (show.fine_length(float(f"{each * self.eccentricity:.3g}")) for each in (1, 2))
        yield "run-out", f"{across} on an indicator, which is {off} off centre"
        yield "fit clearance", f"{across} on diameter{self._advice(show)}"
        if self.tilt:
            bearings = ", between the assumed bearings" * ("bearings" in self.machine.assumed)
            yield "tilt on the shaft", f"{digits(math.degrees(self.tilt), 3)}°{bearings}"
        if self.blades and self.blade_mass:
            mass = show.mass(float(f"{self.blade_mass:.3g}"))
            yield "blade mass", f"{mass} on one of {self.blades.count} blades"

    def _advice(self, show: Display) -> str:
        if not (fit := self.fit):
            return ""
        bore = f"⌀{show.position(fit.bore_m)} bore"
        if fit.loosest and fit.largest_clearance_m:
            clearance = show.fine_length(fit.largest_clearance_m)
            return f": the {bore} may be {fit.loosest} (up to {clearance}), or tighter"
        return f": the {bore} needs an interference fit, or trimming after assembly"

    @property
    def comment(self) -> str:
        """Above the error sources in a scene."""
        rule = f"{tolerance_name(self.machine)} at {METRIC.speed(self.machine.speed)}"
        return (
            f"Errors of manufacture, for truespin vary{', which needs a grade and a speed' * self.assumed}.\n"
            f"These sizes share {rule} equally. Put in what your workshop holds."
        )

    def error_sources(self) -> tuple[scatter.ErrorSource, ...]:
        """For vary. Each has an equal share of its figure, so that together they use about the whole tolerance."""
        parts = tuple(dict.fromkeys(part.name for part in self.machine.parts))
        count = 2 + bool(self.tilt) + bool(self.blade_mass)

        def share(whole: float, unit: float = 1.0) -> float:
            return float(f"{whole / count / unit:.2g}") * unit

        across = share(2 * self.eccentricity)
        sources: list[scatter.ErrorSource] = [scatter.Runout(parts, across), scatter.Fit(parts, across)]
        if self.tilt:
            sources.append(scatter.Tilt(parts, min(share(self.tilt, math.radians(1)), STEEPEST)))
        if (blades := self.blades) and self.blade_mass:
            margin = scatter.Margin(mass=share(self.blade_mass))
            sources.append(
                scatter.BladeMass(blades.count, margin, float(f"{blades.radius:.3g}"), round(blades.at, 4))
            )
        if self.machine.planes_on(None) and diagnose(self.machine).kind != "balanced":
            sources.append(
                scatter.Misplacement()
            )  # the drawing's own correction, without which none would pass
        return tuple(sources)


def assess_budget(machine: Machine, foremost: bool = False) -> Budget | None:
    """Not for an engine, whose errors are those of its throws, nor for a few typed masses with no tolerance."""
    assumed = not tolerance.has_tolerance(machine)
    if machine.mechanisms or machine.rotor.mass <= 0 or (assumed and not machine.parts):
        return None
    rotor = machine.rotor
    machine = replace(machine, grade=tolerance.USUAL_GRADE) if assumed else machine
    allowances = tolerance.allowances(machine)
    if (eccentricity := budget.largest_eccentricity(rotor, allowances)) is None:
        return None
    blades = fit = None
    if machine.outline:
        from truespin.recognition.blades import find_blades
        from truespin.recognition.bores import bore_diameter

        shape = machine.parts, machine.axis, machine.outline
        blades, bore = find_blades(*shape), bore_diameter(*shape)
        if bore and (fits := largest_clearances(bore)):
            loosest = next((name for name, gap in fits.items() if gap <= 2 * eccentricity), None)
            fit = FitRecord(bore, loosest, fits[loosest] if loosest else None)
    blade_mass = budget.largest_blade_error(blades, allowances) if blades else None
    tilt = budget.largest_tilt(rotor, allowances)
    return Budget(machine, assumed, eccentricity, tilt, blades, blade_mass, fit, foremost)
