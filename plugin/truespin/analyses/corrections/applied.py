"""A plan's amounts as work to be done, and the machine once it is done."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from truespin.analyses.corrections.method import METHODS, Correction, ResidualUnbalance, Work, method_named
from truespin.analyses.study import Analysis, Keys
from truespin.diagnostics import Diagnostics, phrase
from truespin.frozen import frozen
from truespin.machine.loads import harmonic
from truespin.machine.machine import Machine
from truespin.report.page import Section, Table, Text, Topic
from truespin.report.record import JsonObject, polar
from truespin.solve.plan import Plan, Target
from truespin.solve.predict import predict
from truespin.units.display import Display
from truespin.verdict import Check


class ResidualRecord(JsonObject):
    """The unbalance left in a plane, and that as a mass at its radius. The angle is the heavy side's."""

    plane: str
    unbalance_kg_m: float
    angle_deg: float
    mass_kg: float
    short: bool


@frozen(eq=False)
class AppliedCorrections(Analysis):
    """`machine` is as corrected, and should measure its `targets`."""

    machine: Machine
    work: Work
    targets: tuple[Target, ...] = ()

    @property
    def to_do(self) -> list[Correction]:
        return [each for each in self.work.corrections if each.weight.mass]

    @property
    def complete(self) -> bool:
        return not any(each.short for each in self.work.residuals)

    def summary(self, show: Display) -> str:
        by_method = {name: [each for each in self.to_do if each.plane.method == name] for name in METHODS}
        return ", and ".join(
            method_named(name).summary(work, show) for name, work in by_method.items() if work
        )

    def checks(self) -> Iterator[Check]:
        failure = phrase("The corrections cannot be made in full.")
        yield Check(
            "corrections-complete", "every plane takes its correction", self.complete, failure, "incomplete"
        )

    def diagnostics(self) -> Diagnostics:
        return self.work.diagnostics

    def record(self) -> Keys:
        residuals = tuple(
            ResidualRecord(
                each.plane.name, *polar(each.unbalance), abs(each.unbalance) / each.plane.radius, each.short
            )
            for each in self.work.residuals
        )
        return {
            "corrections": tuple(each.record() for each in self.work.corrections),
            "remainders": residuals or None,
        }

    def sections(self, show: Display) -> Iterator[Section]:
        rows = [_row(each, show) for each in self.work.corrections]
        header = list(dict.fromkeys(heading for row in rows for heading in row))
        table = Table(header, [[row.get(heading, "") for heading in header] for row in rows], labels=2)
        remarks = (Text(each.text(show), "quiet") for each in self.work.remarks)
        yield Section("Corrections", [table, *remarks] if rows else [], topic=Topic.WORK)


def _row(correction: Correction, show: Display) -> dict[str, str]:
    plane, weight = correction.plane, correction.weight
    row = {"plane": plane.name, "work": "nothing", "mass": "", "angle": "", "radius": ""}
    if weight.mass:
        row["work"] = correction.action(show) + f" on {plane.shaft}" * bool(plane.shaft)
        row |= {"mass": show.mass(abs(weight.mass)), "angle": show.angle(weight.angle)}
        row["radius"] = show.position(weight.radius)
    return row | {"at": show.position(weight.at)} | correction.columns(show)


def apply_corrections(machine: Machine, plan: Plan, needed: bool = True) -> AppliedCorrections:
    """Unless it is `needed`, the plan would only chase rounding, and nothing is done."""
    work = Work()
    if not needed:
        return AppliedCorrections(machine, work)
    ordered = sorted(plan.amounts, key=lambda plane: list(METHODS).index(plane.method))
    for _, group in groupby(ordered, lambda plane: method_named(plane.method).changes_solid or plane.method):
        planes = list(group)
        method = method_named(planes[0].method)
        work += method.apply(work.machine or machine, planes, work.amounts or plan.amounts)
    corrections = sorted(work.corrections, key=lambda each: machine.planes.index(each.plane))
    weights = (each.weight for each in corrections if each.weight.mass and not each.in_solid)
    return AppliedCorrections(
        (work.machine or machine).carrying(*weights),
        replace(work, corrections=tuple(corrections)),
        _allowing(machine, plan.targets, [each for each in work.residuals if not each.short]),
    )


def _allowing(
    machine: Machine, targets: Sequence[Target], residuals: Sequence[ResidualUnbalance]
) -> tuple[Target, ...]:
    """The targets, moved by exactly what stock weights or rounding are said to leave: that too is then measured."""
    if not residuals:
        return tuple(targets)
    left = predict(machine.carrying(*(each.plane.weight(each.unbalance) for each in residuals)))
    bare = predict(machine)
    force, moment = left.force - bare.force, left.moment - bare.moment
    return tuple(
        replace(
            target,
            force=target.force + harmonic(force, target.order),
            moment=None if target.moment is None else target.moment + harmonic(moment, target.order),
        )
        for target in targets
    )
