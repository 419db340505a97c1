"""The verdict at the service speed: each bearing's force, against what the tolerance permits."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from truespin.analyses.rotordynamics.criticals import FLEXIBLE_FROM, typed_throughout
from truespin.analyses.rotordynamics.modal import balances_at_speed, cure
from truespin.analyses.rotordynamics.model import Model
from truespin.analyses.rotordynamics.shaft import likely_material
from truespin.diagnostics import Diagnostic, Phrase, Status, phrase, warning
from truespin.frozen import frozen
from truespin.machine.frames import Floats
from truespin.machine.machine import Machine
from truespin.machine.whirl import reach
from truespin.solve.planes import can_cancel_couple
from truespin.solve.predict import predict
from truespin.solve.tolerance import allowances, resolving_planes
from truespin.solve.unbalance import Unbalance, diagnose

MOST_LEFT = 0.1  # of the force before, where there is no tolerance
AS_RIGID = 1.05  # times the rigid rotor's force: a stiff rotor with no more is judged as a rigid one


def permitted_forces(machine: Machine) -> Floats | None:
    """The most that a rigid rotor within its tolerance puts on each outer bearing. An inner one has the greater."""
    outer, given, limits = machine.outer_bearings, allowances(machine), resolving_planes(machine)
    found = [[each.permissible for each in given if each.basis == "grade"]] if machine.grade else []
    if can_cancel_couple(limits) and all(plane.limit for plane in limits):
        each = (
            Unbalance.at(plane.at, plane.limit or 0.0).in_planes(outer[0].at, outer[1].at) for plane in limits
        )
        found.append(np.abs(list(each)).sum(axis=0).tolist())
    if not found:
        return None
    least = dict(zip(outer, np.min(found, axis=0) * machine.speed**2, strict=True))
    return np.array([least.get(bearing, max(least.values())) for bearing in machine.bearings])


@frozen(eq=False)
class InService:
    """The rotor as found, and as it ends up. `corrects` is whether it was to be corrected."""

    before: Model
    after: Model
    corrects: bool

    @cached_property
    def permitted(self) -> Floats | None:
        return permitted_forces(self.after.machine)

    @cached_property
    def forces(self) -> Floats:
        return reach(self.after.in_service.force)

    @cached_property
    def limits(self) -> Floats:
        """With no tolerance, a tenth of the force before, or else what is not worth correcting."""
        if self.permitted is not None:
            return self.permitted
        was, worked = reach(self.before.in_service.force).max(), self.after is not self.before
        speed = self.before.machine.speed
        noise = self.before.roughness(speed) if worked else self.before.negligible(speed)
        return np.full(len(self.forces), max(MOST_LEFT * was * worked, noise))

    @cached_property
    def status(self) -> Status | None:
        """None where the bearings are not overloaded, or where the rigid rotor's verdict says all there is."""
        machine = self.after.machine
        if (self.forces <= self.limits).all() or "speed" in machine.assumed:
            return None
        if not self.before.matters:
            rigid = np.abs(predict(machine).bearings).max(axis=1)
            if self.permitted is None or (self.forces <= np.maximum(self.limits, AS_RIGID * rigid)).all():
                return None
        if self.permitted is not None:
            return "failed"
        if self.after is self.before and diagnose(machine).kind != "balanced":
            return None
        return "incomplete" if self.corrects else "unbalanced"

    @property
    def finding(self) -> Phrase:
        machine, worst = self.after.machine, int(np.argmax(self.forces / self.limits))
        force, was = float(self.forces[worst]), float(reach(self.before.in_service.force).max())
        if self.permitted is not None:
            size = phrase("where the tolerance permits {most:force}", most=float(self.limits[worst]))
        elif self.after is self.before:
            size = phrase("though the rotor is balanced as a rigid one")
        else:
            size = phrase("which is {share:percent} of the force before", share=force / (was or force))
        said = "{bearing} carries {force:force}, {size}"
        return phrase(said, bearing=machine.bearings[worst].name, force=force, size=size)

    @cached_property
    def overload(self) -> Phrase:
        """What is wrong, why, and what would cure it."""
        machine, criticals = self.after.machine, self.before.criticals
        why = phrase("Each bearing takes the unbalance that lies beside it.")
        if not self.before.stiff:
            nearest = min(criticals, key=lambda each: abs(np.log(machine.speed / each.speed)))
            why = phrase(
                "{moves} at {share:.0f} % of its critical speed, {critical:rough_speed}.",
                moves="The shaft bends" if nearest.shape == "bending" else "The rotor whirls",
                share=100 * machine.speed / nearest.speed,
                critical=nearest.speed,
            )
        elif len(machine.bearings) == 2:
            why = phrase("The shaft bends under the unbalance along it.")
        return phrase(
            "At {speed:speed}{state}, {finding}. {why} {advice}",
            speed=machine.speed,
            state=" once corrected" * (self.after is not self.before),
            finding=self.finding,
            why=why,
            advice=self._advice(),
        )

    def _advice(self) -> Phrase:
        machine, found = self.after.machine, cure(self.after, self.limits)
        if found is None:
            return phrase(
                "Correct nearer to the unbalance, in more planes, or move away from the critical speed."
            )
        listed = machine.speed in machine.balance_speeds
        ask = phrase("" if listed else " and this speed in balance_speeds")
        if found.places:
            more = "A further plane" if len(found.places) == 1 else "Further planes"
            said = "{more} at {places:position}{ask} would leave {force:force}."
            return phrase(said, more=more, places=found.places, ask=ask, force=found.force)
        ask = phrase(
            "" if listed or len(machine.planes_on(None)) < 3 else ", with this speed in balance_speeds,"
        )
        return phrase(
            "An exact correction in these planes{ask} would leave {force:force}.", ask=ask, force=found.force
        )


def doubts(judged: InService, loose: InService | None) -> Iterator[Diagnostic]:
    """The guesses on which the verdict at speed rests. With any of them, it is undecided."""
    model, machine = judged.before, judged.before.machine
    if loose and model.beam and (loose.status is None) != (judged.status is None):
        yield warning(
            "stiffening-unknown",
            "The verdict depends on whether the fitted parts ({names}) stiffen the shaft. If they do, {solid}. "
            "If not, {loose}. Give each stiffens = true, or false for a laminated core or a loose hub.",
            names=model.beam.fitted[:4],
            solid=_outcome(judged),
            loose=_outcome(loose),
        ).about(key="part", status="undecided")
    slowest = (loose or judged).before.first_bending
    if "speed" in machine.assumed or not (
        judged.status or (slowest and machine.speed >= FLEXIBLE_FROM * slowest[0])
    ):
        return
    if "bearings" in machine.assumed:
        yield warning(
            "bearings-assumed",
            "The rotor is flexible at {speed:speed}, on rigid bearings assumed at its ends: there {outcome}. "
            "Give each real [[bearing]], with its stiffness.",
            speed=machine.speed,
            outcome=_outcome(judged),
        ).about(key="bearing", status="undecided")
    unknown = [
        part.name for part in machine.parts if part.stiffens is not False and not likely_material(part)
    ]
    if unknown and not typed_throughout(machine):
        yield warning(
            "modulus-unknown",
            "The rotor is flexible at {speed:speed}, and the stiffness of {names} is taken as that of steel: then "
            "{outcome}. Name the material, or give the shaft as a [[section]] with its modulus.",
            speed=machine.speed,
            names=tuple(unknown),
            outcome=_outcome(judged),
        ).about(key="part", status="undecided")


def about_balance_speeds(machine: Machine) -> Iterator[Diagnostic]:
    if machine.balance_speeds and not balances_at_speed(machine):
        said = "balance_speeds is not used. It needs a shaft, and planes at three or more positions."
        yield warning("balance-speeds-unused", said).about(key="balance_speeds")


def _outcome(judged: InService) -> Phrase:
    force = phrase("the largest bearing force is {force:force}", force=float(judged.forces.max()))
    finding = judged.finding if judged.status or judged.permitted is not None else force
    if not (criticals := judged.before.criticals):
        return finding
    return phrase(
        "the first critical speed is {first:rough_speed} and {finding}",
        first=criticals[0].speed,
        finding=finding,
    )
