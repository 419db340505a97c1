"""A study of one machine, with its verdict: the answer first, and the evidence after it."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

from truespin.analyses.balance.loads import Measured
from truespin.analyses.balance.unbalance import MEANING, RotorUnbalance
from truespin.analyses.balance.unknowns import Unknowns
from truespin.analyses.corrections.applied import AppliedCorrections
from truespin.analyses.rotordynamics.flexible import Flexible
from truespin.analyses.runs import force_allowance, outer_bearing_force
from truespin.analyses.study import Keys, Study
from truespin.diagnostics import Status
from truespin.frozen import frozen
from truespin.machine.loads import peak
from truespin.machine.machine import Machine
from truespin.report.page import Block, Page, Section, Table, Text, Tone, Topic
from truespin.solve.predict import predict
from truespin.units.display import METRIC, Display, digits
from truespin.verdict import Check, Verdict, decide, objections

TONES: dict[Status, Tone] = {
    "balanced": "good",
    "unbalanced": "plain",
    "corrected": "good",
    "incomplete": "unsure",
    "undecided": "unsure",
    "failed": "bad",
}


@frozen
class VerdictRecord:
    """`summary` is the result's first line."""

    status: Status
    reasons: tuple[str, ...]
    summary: str


@frozen
class CheckRecord:
    """`why` is given for one that failed or was skipped."""

    code: str
    name: str
    result: str
    why: str | None


@frozen(eq=False, kw_only=True)
class MachineStudy(Study):
    """`finding` is the status if no check and no warning objects to it."""

    machine: Machine
    finding: Status

    @cached_property
    def verdict(self) -> Verdict:
        return decide(self.finding, self.checks, self.diagnostics)

    def summary(self, show: Display) -> str:
        against = objections(self.checks, self.diagnostics)
        said = against[0].text(show) if against else " ".join(self._findings(show))
        return f"{self.verdict.status.capitalize()}. {said}"

    def headline(self, show: Display) -> Iterator[Text]:
        yield Text(self.summary(show), TONES[self.verdict.status])
        yield from super().headline(show)
        agreed = all(
            each.passed is not False for each in self.checks if each.simulation and each.status == "failed"
        )
        if (measured := self.find(Measured)) and agreed:
            both = ", before and after correction" * measured.worked
            yield Text(f"PyBullet measured the predicted forces{both}.", "quiet")
        if skipped := [each.name for each in self.checks if each.passed is None]:
            yield Text(f"Not checked: {'; '.join(skipped)}.", "quiet")

    def record(self) -> Keys:
        verdict = VerdictRecord(self.verdict.status, self.verdict.reasons, self.summary(METRIC))
        checks = (
            CheckRecord(each.code, each.name, _result(each), None if each.passed else each.failure.text())
            for each in self.checks
        )
        return super().record() | {"verdict": verdict, "checks": tuple(checks)}

    def page(self, show: Display, figures: bool = False) -> Page:
        against = objections(self.checks, self.diagnostics)
        return replace(super().page(show, figures), lead=against[0].text(show) if against else "")

    def sections(self, show: Display, figures: bool) -> Iterator[Section]:
        yield from super().sections(show, figures)
        yield self._checks_section()
        if figures:
            from truespin.analyses.balance.figures import illustrations
            from truespin.analyses.balance.sheet import balance_sheet

            yield from illustrations(self, show)
            yield balance_sheet(self, self.machine, next(self.headline(show)), show)

    def _checks_section(self) -> Section:
        measured = self.find(Measured)
        compared = measured.verification.comparisons if measured else ()
        used = {
            each.code: f"{digits(round(100 * each.error / (each.allowed or 1.0), 1), 3)} %"
            for each in compared
        }
        rows = [(each.name, _result(each), used.get(each.code, "")) for each in self.checks]
        blocks: list[Block] = [Table(("check", "result", "allowance used"), rows, labels=2)] if rows else []
        blocks += [Text(each.failure.text(), "quiet") for each in self.checks if each.passed is None]
        blocks.append(
            Text("No check can confirm the inputs: the unit, the density, the axis, and what turns.", "quiet")
        )
        return Section(
            "Checks", blocks, detail=self.verified is not False, optional=True, topic=Topic.EVIDENCE
        )

    def _findings(self, show: Display) -> Iterator[str]:
        machine, unbalance, applied = self.machine, self[RotorUnbalance], self.find(AppliedCorrections)
        engine, kind = len(machine.orders) > 1, unbalance.diagnosis.kind
        if self.finding == "corrected" and applied:
            work = ["use the values solved for below"] * bool(self.find(Unknowns)) + [applied.summary(show)]
            said = ", and ".join(filter(None, work))
            yield f"{said[:1].upper()}{said[1:]}."
        elif self.finding == "balanced":
            yield "There is nothing to correct" + " in these planes." * engine + "." * (not engine)
            if unbalance.diagnosis.basis == "grade" and not engine:
                assumed = ", which is assumed: give --speed" * ("speed" in machine.assumed)
                yield f"The unbalance is under half of G0.4, the finest grade, at {show.speed(machine.speed)}{assumed}."
            if machine.parts and machine.resolution.total:
                yield f"The model shows the eccentricity to {show.uncertainty(machine.resolution.total)}."
            elif not engine:
                yield "The masses as typed cancel to within rounding."
        elif not engine:
            static, couple = unbalance.sizes(show)
            size = {"static": static, "couple": couple}.get(kind, f"{static}, with a couple of {couple}")
            yield f"{kind.capitalize()} unbalance of {size}: {MEANING[kind]}."
        if applied and self.finding == "unbalanced":
            yield "Nothing was fitted."
        if engine or self.finding == "corrected":
            yield self._forces(show, engine)

    def _forces(self, show: Display, engine: bool) -> str:
        machine, measured = self.machine, self.find(Measured)
        loads = [run.measured for run in measured.runs.values()] if measured else [predict(machine)]
        noise = measured.verification.noise if measured else force_allowance(machine, loads[0])
        force, moment = show.force.above(noise), show.moment.above(noise * machine.span / 2)
        if (flexible := self.find(Flexible)) and flexible.matters:
            sizes = flexible.largest_forces(show)
        elif not engine:
            sizes = [force(outer_bearing_force(machine, each.force, each.moment)) for each in loads]
        elif any(peak(each.moment) > noise * machine.span / 2 for each in loads):
            sizes = [f"{force(peak(each.force))} and {moment(peak(each.moment))}" for each in loads]
        else:
            sizes = [force(peak(each.force)) for each in loads]
        subject = "peak shaking of the frame" if engine else "largest bearing force"
        if sizes[1:]:
            return f"The {subject} goes from {sizes[0]} to {sizes[1]}."
        remains = (
            engine
            and self.finding == "balanced"
            and outer_bearing_force(machine, loads[0].force, loads[0].moment) > noise
        )
        return (
            f"Weights there cannot cancel the shaking that remains, {sizes[0]}."
            if remains
            else f"The {subject} is {sizes[0]}."
        )


def _result(check: Check) -> str:
    return "skipped" if check.passed is None else "passed" if check.passed else "failed"
