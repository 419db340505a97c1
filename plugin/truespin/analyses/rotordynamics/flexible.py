"""Each bearing's force at the service speed, with the shaft bending and the bearings giving way."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from truespin.analyses.rotordynamics.criticals import FORCE_ERROR, about_flatness, about_separation
from truespin.analyses.rotordynamics.flexible_record import flexible_record
from truespin.analyses.rotordynamics.model import AGREEMENT, STIFF, Comparison, Model, model_of
from truespin.analyses.rotordynamics.service import InService, about_balance_speeds, doubts
from truespin.analyses.study import Analysis, Keys
from truespin.diagnostics import Diagnostic, Diagnostics, note, phrase, warning
from truespin.frozen import frozen
from truespin.machine.machine import Machine
from truespin.machine.whirl import Whirl, forward, reach
from truespin.progress import announce
from truespin.report.page import Section, Table, Text, Topic
from truespin.solve.unbalance import is_true_as_drawn
from truespin.units.display import Display
from truespin.verdict import Check


@frozen(eq=False)
class Flexible(Analysis):
    """`loose` is the same rotor if its fitted parts do not stiffen. `compared` is before and after, if measured."""

    judged: InService
    loose: InService | None
    compared: tuple[Comparison, ...]

    @property
    def matters(self) -> bool:
        return self.judged.before.matters or bool(self.judged.status)

    @property
    def states(self) -> dict[str, Whirl]:
        """As measured, where PyBullet found a steady whirl."""
        whirls = [each.in_service for each in (self.judged.before, self.judged.after)]
        if self.simulated:
            whirls = [each.measured for each in self.compared]
        return (
            {"as it is": whirls[0]}
            if self.judged.after is self.judged.before
            else {"before": whirls[0], "after": whirls[1]}
        )

    @property
    def simulated(self) -> bool:
        return bool(self.compared) and all(each.settled for each in self.compared)

    def largest_forces(self, show: Display) -> list[str]:
        return [
            show.force.above(self._noise)(float(reach(each.force).max())) for each in self.states.values()
        ]

    @cached_property
    def _noise(self) -> float:
        model = self.judged.before
        if model.beam and is_true_as_drawn(model.machine):
            return model.roughness(model.machine.speed)
        return model.noise(model.machine.speed) or 1e-6 * float(reach(model.in_service.force).max())

    @cached_property
    def _doubts(self) -> Diagnostics:
        return tuple(doubts(self.judged, self.loose))

    def checks(self) -> Iterator[Check]:
        judged = self.judged
        if self.compared:
            failure = phrase(
                "PyBullet did not measure the flexible rotor's bearing forces to {share:percent}. That happens at a "
                "sharp critical speed, and when the shaft bends by degrees. Do not use this result.",
                share=AGREEMENT,
            )
            agreed = all(each.passed for each in self.compared)
            yield Check("flexible-agreement", "agreement on the flexible rotor", agreed, failure)
        if judged.permitted is not None and self.matters:
            failure = judged.overload if judged.status else phrase("")
            if self._doubts:
                failure = phrase("The force at speed is not judged, as it rests on a guess.")
            passed = None if self._doubts else not judged.status
            yield Check("bearing-overloaded", "bearing force at speed", passed, failure, simulation=False)

    def diagnostics(self) -> Iterator[Diagnostic]:
        judged, model, machine = self.judged, self.judged.before, self.judged.before.machine
        yield from self._doubts
        if judged.status and not self._doubts:
            code = "bearing-overloaded" if judged.status == "failed" else "flexible-residual"
            yield Diagnostic(code, judged.overload, status=judged.status, key="plane")
        was, left = (float(reach(each.in_service.force).max()) for each in (model, judged.after))
        if (
            judged.permitted is not None
            and self.matters
            and not judged.status
            and left > was * (1 + AGREEMENT) + self._noise
        ):
            yield warning(
                "flexible-worse",
                "The correction raises the largest bearing force at {speed:speed}, from {was:force} to {left:force}. "
                "The tolerance permits that. More planes, with this speed in balance_speeds, would avoid it.",
                speed=machine.speed,
                was=was,
                left=left,
            ).about(key="plane")
        yield from about_balance_speeds(machine)
        slack = self.loose.before.first_bending if self.loose and not self._doubts else None
        if self.loose and model.beam and slack and machine.speed >= STIFF * slack[0]:
            yield note(
                "stiffening-assumed",
                "The fitted parts ({names}) are taken to stiffen the shaft. If they do not, the first critical speed "
                "is {first:rough_speed}, the largest bearing force is {force:force}, and the verdict is the same.",
                names=model.beam.fitted[:4],
                first=self.loose.before.criticals[0].speed,
                force=float(self.loose.forces.max()),
            ).about(key="part")
        if model.stiff or "speed" in machine.assumed:
            return
        yield from about_rigid_bearings(machine)
        yield from about_separation(model)
        yield from about_flatness(model)
        yield from self._about_amplification()

    def _about_amplification(self) -> Iterator[Diagnostic]:
        judged, model, machine = self.judged, self.judged.before, self.judged.before.machine
        if model.amplification <= 1 + FORCE_ERROR:
            return
        yield warning(
            "unbalance-amplified",
            "At {speed:speed}, {whose} loads the bearings {times:digits} times as much as on a rigid rotor, if it is "
            "spread as the mass is. Balance that much finer, or move away from the critical speed.",
            speed=machine.speed,
            whose="any unbalance that is left"
            if judged.permitted is None
            else "the unbalance that the tolerance allows",
            times=model.amplification,
        ).about(key="speed")

    def record(self) -> Keys:
        errors = [each.error for each in self.compared if self.simulated]
        whirls, decided = list(self.states.values()), not self._doubts
        return {"flexible": flexible_record(self.judged, self.loose, whirls, errors, decided)}

    def headline(self, show: Display) -> Iterator[Text]:
        if self.judged.permitted is not None and self.judged.status:
            yield Text(
                "The residual unbalance is a rigid rotor's, at low speed. At speed, bearing force decides."
            )

    def sections(self, show: Display) -> Iterator[Section]:
        judged, states, noise = self.judged, self.states, self._noise
        machine, permitted = judged.before.machine, judged.permitted
        rows = []
        for index, bearing in enumerate(machine.bearings):
            forces = (each.force[index] for each in states.values())
            cells = [
                f"{show.force(size)} at {show.angle(float(np.angle(forward(each))))}"
                if (size := float(reach(each))) > noise
                else show.force(0.0)
                for each in forces
            ]
            rows.append(
                (bearing.name, *cells, *([] if permitted is None else [show.force(permitted[index])]))
            )
        how = "measured in PyBullet" if self.simulated else "predicted"
        kind = "as the shaft bends" if judged.before.beam else "on the bearings' springs"
        table = Table(("", *states, *["permitted"] * (permitted is not None)), rows)
        title = f"Bearing forces at {show.speed(machine.speed)} {kind}, {how}"
        yield Section(title, [table], detail=not self.matters, topic=Topic.MEASURED)


def about_rigid_bearings(machine: Machine) -> Iterator[Diagnostic]:
    if rigid := tuple(each.name for each in machine.bearings if not each.stiffness):
        yield warning(
            "bearings-rigid",
            "{which} taken as rigid. Real bearings lower the critical speeds: give each its stiffness.",
            which="The bearings are"
            if len(rigid) == len(machine.bearings)
            else phrase("{names} is", names=rigid),
        ).about(key="bearing")


def assess_flexible(machine: Machine, corrected: Machine | None, measure: bool) -> Flexible | None:
    """PyBullet measures it only where it matters, so that a stiff rotor takes no longer."""
    model = model_of(machine)
    if model is None or not model.gives_forces:
        return None

    def in_service(found: Model) -> InService:
        return InService(found, found.of(corrected or machine), corrected is not None)

    judged = in_service(model)
    slack = (
        model_of(machine, True)
        if model.beam and model.beam.fitted and "speed" not in machine.assumed
        else None
    )
    loose = in_service(slack) if slack and slack.beam else None
    compared: list[Comparison] = []
    # A guess at the speed or the bearings may land on a resonance, where a disagreement would fail the rotor.
    guessed = machine.assumed & {"speed", "bearings"}
    if measure and not guessed and (model.matters or judged.status or (loose and loose.status)):
        announce("Bending the shaft in PyBullet")
        compared = [each.compare([machine.speed])[0] for each in dict.fromkeys((judged.before, judged.after))]
    return Flexible(judged, loose, tuple(compared[:1] + compared[-1:]))
