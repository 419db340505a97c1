"""How much unbalance is allowed, and how much of that is used."""

from collections.abc import Iterable, Iterator

from truespin.analyses.study import Analysis, Keys
from truespin.analyses.tolerance.assessment import COMPARABLE, Assessment, grade_name, tolerance_record
from truespin.diagnostics import Diagnostic, Phrase, phrase, warning
from truespin.frozen import frozen
from truespin.machine.machine import Grade, Machine
from truespin.report.page import Section, Table, Text
from truespin.solve.planes import can_cancel_couple
from truespin.solve.tolerance import LEAST_SHARE, MOST_INBOARD, MOST_OVERHUNG, resolving_planes
from truespin.solve.unbalance import roughness
from truespin.units.display import Display, digits
from truespin.verdict import Check

UNSEEN = 5e-4  # of the limit: what rounds to 0 %
FAR_BEYOND = 100  # times the service speed, past which a figure would only show rounding


def percent(share: float) -> str:
    """Never rounded onto 100 %, where a verdict turns."""
    value = round(100 * share, 1)
    if value == 100 and share != 1:
        return "over 100 %" if share > 1 else "under 100 %"
    return f"{digits(value)} %"


def tolerance_name(machine: Machine) -> str:
    names = [rule_name(machine.grade)] if machine.grade else []
    return " and ".join(names + ["the planes' limits"] * any(plane.limit for plane in machine.planes))


def achieved_grade(judged: Assessment) -> str:
    if judged.achieved is None:
        return "-"
    return f"G{digits(judged.achieved * 1000, 3)}" if judged.achieved >= 1e-6 else "under G0.001"


def top_speed(judged: Assessment, show: Display) -> str:
    """What follows the word "within"."""
    if judged.top_speed > (far := FAR_BEYOND * judged.machine.speed):
        return f"beyond {show.speed(far)}"
    return f"up to {show.speed(judged.top_speed)}" if judged.top_speed else "at no speed"


@frozen(eq=False)
class Tolerance(Analysis):
    """`judged` is the machine as it ends up. Where that is corrected, it was first judged `as_found`."""

    judged: Assessment
    as_found: Assessment | None = None

    @property
    def _finding(self) -> Phrase:
        judged = self.judged
        return phrase(
            "{side} {name}{state}: the residual unbalance is {usage} of the limit at {plane}.",
            side="Within" if judged.within else "Outside",
            name=tolerance_name(judged.machine),
            state=" once corrected" * bool(self.as_found and self.as_found.residuals != judged.residuals),
            usage=percent(judged.worst.usage),
            plane=judged.worst.allowance.name,
        )

    def checks(self) -> Iterator[Check]:
        if self.judged.unresolved and not self.judged.within:
            why = phrase("The model is too rough to be judged by its tolerance.")
            yield Check("outside-tolerance", "tolerance", None, why, simulation=False)
        else:
            yield Check("outside-tolerance", "tolerance", self.judged.within, self._finding, simulation=False)

    def diagnostics(self) -> Iterator[Diagnostic]:
        machine, planes = self.judged.machine, resolving_planes(self.judged.machine)
        margin, remedy = max(each.margin for each in self.judged.residuals), machine.resolution.remedy
        too_rough = self.judged.unresolved and roughness(machine) > 1  # which has a warning of its own
        if self.judged.uncertain and not too_rough:
            yield warning(
                "too-close-to-call",
                "The result is too close to call: it is nearer to the limit than the model's own uncertainty, "
                "±{margin:percent} of the limit. {remedy}",
                margin=margin,
                remedy=remedy,
            ).forcing("undecided")
        elif margin > COMPARABLE and not too_rough:
            said = "The model's uncertainty, ±{margin:percent} of the limit, is comparable with the tolerance. {remedy}"
            yield warning("resolution-near-tolerance", said, margin=margin, remedy=remedy)
        if machine.grade and machine.mechanisms and not machine.parts:
            yield warning(
                "crank-has-no-model",
                "The crank has no model, so the grade uses only the scene's masses and the big ends. "
                "If the crank's own mass is missing, add it as a [[mass]] at radius zero.",
            ).about(key="grade")
        if planes and not machine.grade:
            if not can_cancel_couple(planes):
                said = (
                    "A limit in one plane applies to static unbalance only. A couple of any size would pass."
                )
                yield warning("limit-ignores-couple", said).about(key=planes[0].key)
            for plane in (each for each in planes if not each.limit):
                yield warning(
                    "plane-has-no-limit", 'Plane "{name}" has no limit, and is not judged.', name=plane.name
                ).about(key=plane.key)

    def record(self) -> Keys:
        return {"tolerance": tolerance_record(self.judged, self.as_found)}

    def headline(self, show: Display) -> Iterable[Text]:
        """Outside its tolerance, the verdict says so."""
        return [Text(self._finding.text(show))] * self.judged.within

    def sections(self, show: Display) -> Iterable[Section]:
        return [tolerance_section(self.judged, show, self.as_found)]


def tolerance_section(judged: Assessment, show: Display, as_found: Assessment | None = None) -> Section:
    states = {"as found": as_found, "corrected": judged} if as_found else {"residual": judged}
    rows = [
        (
            residual.allowance.name,
            show.unbalance(residual.allowance.permissible),
            *(
                f"{show.unbalance(abs(each.amount) * (each.usage > UNSEEN))} ({percent(each.usage)})"
                for each in (state.residuals[index] for state in states.values())
            ),
        )
        for index, residual in enumerate(judged.residuals)
    ]
    if judged.achieved is not None:
        rows.append(("grade achieved", "", *map(achieved_grade, states.values())))
    if judged.machine.grade:
        rows.append(("stays within", "", *(top_speed(state, show) for state in states.values())))
    title = f"Tolerance: {tolerance_name(judged.machine)}, {show.unbalance(judged.permissible)} in all"
    rule = Text(" ".join(_basis(judged, as_found or judged, show)), "quiet")
    return Section(
        title, [Table(("plane", "permissible", *states), rows), *([rule] if rule.text else [])], optional=True
    )


def _basis(judged: Assessment, as_found: Assessment, show: Display) -> Iterator[str]:
    machine = judged.machine
    if machine.grade:
        mass, was = show.mass(judged.mass), show.mass(as_found.mass)
        yield f"For {mass}{'' if was == mass else f' ({was} as found)'}, {sharing(machine.grade, judged.overhung)}."
        if len(machine.bearings) > 2:
            yield "Judged at the outer two bearings, as in a balancing machine."
    if machine.mechanisms:
        yield "This is the crank with its bob weights; what the pistons still shake is not judged."


def rule_name(grade: Grade) -> str:
    return "API 4W/N" if grade == "API" else grade_name(grade)


def sharing(grade: Grade, overhung: bool) -> str:
    if grade == "API":
        return "shared by each journal's static load, and no tighter above 25,000 rpm"
    most = f"{MOST_OVERHUNG} as it is overhung" if overhung else MOST_INBOARD
    return f"shared by the lever rule, held between {LEAST_SHARE} and {most}"
