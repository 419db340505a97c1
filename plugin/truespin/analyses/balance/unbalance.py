"""The rotor's unbalance as found, and its mass properties."""

import math
from collections.abc import Iterator

from truespin.analyses.corrections.weights import about_removal
from truespin.analyses.study import Analysis, Keys
from truespin.analyses.tolerance.assessment import COMPARABLE, grade_name
from truespin.diagnostics import Diagnostic, warning
from truespin.frozen import frozen
from truespin.machine.machine import Machine
from truespin.report.page import Facts, Section, Table
from truespin.report.record import JsonObject, polar
from truespin.solve.tolerance import has_tolerance
from truespin.solve.unbalance import USUAL_GRADE, Diagnosis, roughness
from truespin.units.display import Display, at_angle, digits

NEGLIGIBLE = 1e-12  # of the gross unbalance times the span: a couple that is only rounding
MEANING = {
    "static": "the centre of mass is off the axis",
    "couple": "the principal axis is tilted, which takes two planes to correct",
    "quasi-static": "one weight in the right plane would cancel it",
    "dynamic": "it takes two planes to correct",
}


class ResolvedRecord(JsonObject):
    name: str
    at_m: float
    couple_kg_m2: float
    couple_angle_deg: float


class UnbalanceRecord(JsonObject):
    kind: str
    static_kg_m: float
    static_angle_deg: float
    couple_kg_m2: float
    couple_angle_deg: float
    eccentricity_m: float
    principal_axis_tilt_deg: float
    tilt_ill_conditioned: bool
    resolved: tuple[ResolvedRecord, ...]


@frozen(eq=False)
class RotorUnbalance(Analysis):
    """It is resolved on each of `planes`, a name and a position. It is `foremost` if the user asked for it."""

    machine: Machine
    diagnosis: Diagnosis
    planes: tuple[tuple[str, float], ...]
    foremost: bool

    def sizes(self, show: Display) -> tuple[str, str]:
        """Static and couple. What counts as none is shown as 0."""
        found, hidden = self.diagnosis, self.machine.resolution
        static = 0j if found.kind in ("balanced", "couple") else found.unbalance.static
        couple = 0j if found.kind in ("balanced", "static") else found.couple
        if found.basis == "grade":  # too small to correct, and yet real
            static = found.unbalance.static * (found.eccentricity > hidden.total)
            couple = found.couple * (abs(found.couple) > hidden.couple)
        return at_angle(static, show.unbalance), at_angle(couple, show.couple)

    def diagnostics(self) -> Iterator[Diagnostic]:
        machine = self.machine
        if not (machine.mechanisms or machine.shafts):
            yield from _about_resolution(machine, self.diagnosis)
        yield from (each.forcing("undecided") for each in about_removal(machine, machine.masses, "mass"))

    def record(self) -> Keys:
        found = self.diagnosis
        resolved = (
            ResolvedRecord(name, at, *polar(found.unbalance.couple_about(at))) for name, at in self.planes
        )
        tilt = math.degrees(found.tilt), found.tilt_is_ill_conditioned
        sizes = *polar(found.unbalance.static), *polar(found.couple), found.eccentricity
        return {"unbalance": UnbalanceRecord(found.kind, *sizes, *tilt, tuple(resolved))}

    def sections(self, show: Display) -> Iterator[Section]:
        machine, found, (static, couple) = self.machine, self.diagnosis, self.sizes(show)
        if not machine.bodies:
            return
        seen = found.basis == "grade" and found.eccentricity > machine.resolution.total
        eccentricity = show.fine_length(
            found.eccentricity * (seen or found.kind not in ("balanced", "couple"))
        )
        eccentricity += f" {show.uncertainty(machine.resolution.total)}" * bool(machine.parts)
        tilt = digits(0.0 if found.kind in ("balanced", "static") else round(math.degrees(found.tilt), 4), 3)
        tilt += "°" + " (ill-conditioned)" * found.tilt_is_ill_conditioned
        rows = [
            ("static", static),
            ("couple", f"{couple}, about the centre of mass"),
            ("eccentricity", f"{eccentricity}; principal axis tilted {tilt}"),
        ]
        title = f"{'The crank alone' if machine.mechanisms else 'Unbalance'}: {found.kind}"
        detail = not self.foremost
        yield Section(title, [Facts(rows)], detail and bool(machine.mechanisms), optional=detail)
        noise = NEGLIGIBLE * machine.rotor.gross_unbalance * machine.span
        planes = [
            (name, show.position(at), static, at_angle(found.unbalance.couple_about(at), show.couple, noise))
            for name, at in self.planes
            if found.kind != "balanced"
        ]
        table = Table(("plane", "at", "static in it", "plus couple"), planes)
        yield Section("Resolved on a plane", [table] if planes else [], detail)
        yield Section("Mass properties", [_mass_facts(machine, show)], detail, optional=True)


def _about_resolution(machine: Machine, found: Diagnosis) -> Iterator[Diagnostic]:
    """Whether the model is good enough for what is concluded from it."""
    hidden, mass = machine.resolution, machine.rotor.mass
    if not machine.parts or mass <= 0:
        return
    name, share = "its tolerance" if has_tolerance(machine) else grade_name(USUAL_GRADE), roughness(machine)
    if found.kind == "balanced" and share > 1:
        yield warning(
            "resolution-coarse",
            "No unbalance shows, but the model is too rough for {name} at {speed:speed}: its resolution, "
            "{hidden:uncertainty}, could hide {share:.2g} times what that allows. {remedy}",
            name=name,
            speed=machine.speed,
            hidden=hidden.total,
            share=share,
            remedy=hidden.remedy,
        ).forcing("undecided")
    elif found.kind in ("balanced", "couple") or has_tolerance(machine):
        return  # a tolerance judges the resolution against its limit
    elif hidden.total > COMPARABLE * found.eccentricity:
        yield warning(
            "resolution-comparable",
            "The model's resolution, {hidden:uncertainty}, is comparable with its eccentricity, "
            "{eccentricity:fine_length}. Part of the unbalance may come from the model. {remedy}",
            hidden=hidden.total,
            eccentricity=found.eccentricity,
            remedy=hidden.remedy,
        )


def _mass_facts(machine: Machine, show: Display) -> Facts:
    rotor = machine.rotor.placed(machine.axis.model_from_rotor)
    moments, axes = rotor.principal()
    moments[abs(moments) < 1e-14 * abs(moments).max()] = 0.0  # rounding, which may even be negative
    facts = [
        ("mass", show.mass(rotor.mass)),
        ("centre of mass", f"{show.point(rotor.center)}, in the model's frame"),
        ("polar inertia", show.inertia(machine.rotor.inertia_about((0, 0, 0))[2, 2])),
    ]
    facts += [
        ("" if index else "principal", f"{show.inertia(moment)} about {show.direction(axis)}")
        for index, (moment, axis) in enumerate(zip(moments, axes.T, strict=True))
    ]
    return Facts(facts)
