"""What PyBullet measured, before and after correction."""

import math
from collections.abc import Callable, Iterator
from functools import cached_property, partial

import numpy as np

from truespin.analyses.balance.loads_record import (
    ComparisonRecord,
    PredictedRecord,
    VerificationRecord,
    loads_record,
)
from truespin.analyses.rotordynamics.model import model_of
from truespin.analyses.runs import SimulationRun, Verification
from truespin.analyses.study import Analysis, Keys
from truespin.diagnostics import Diagnostic, phrase, warning
from truespin.frozen import frozen
from truespin.machine.loads import order_peak, peak
from truespin.report.page import Section, Table, Topic
from truespin.solve.main_bearings import has_mains
from truespin.solve.unbalance import is_true_as_drawn
from truespin.units.display import Display, Unit, at_angle, digits
from truespin.verdict import Check

ORDERS = 6  # in the table


@frozen(eq=False)
class Measured(Analysis):
    """`worked` is whether any work was done between the two runs."""

    before: SimulationRun
    verification: Verification
    after: SimulationRun | None = None
    worked: bool = False

    measures = True

    @property
    def runs(self) -> dict[str, SimulationRun]:
        if self.after and self.worked:
            return {"before": self.before, "after": self.after}
        return {"as it is": self.before}

    @cached_property
    def noise(self) -> float:
        """A force that is no more than this is shown as 0. A true rotor's is only the model's roughness."""
        machine, noise = self.before.machine, self.verification.noise
        if machine.mechanisms or machine.shafts or self.worked or not is_true_as_drawn(machine):
            return noise
        hidden, lever = machine.resolution, 0.5 + abs(machine.rotor.center[2] - machine.middle) / machine.span
        unbalance = machine.rotor.mass * hidden.total * lever + hidden.couple / machine.span
        return max(noise, float(unbalance) * machine.speed**2)

    @property
    def _superseded(self) -> bool:
        """Whether the bearing forces that count are the flexible rotor's."""
        model = model_of(self.before.machine)
        return bool(model and model.matters)

    def checks(self) -> Iterator[Check]:
        stuck = phrase("The shaft did not complete its revolution in PyBullet. Do not use this result.")
        yield Check("shaft-turned", "the shaft turned", self.verification.turned, stuck)
        for each in self.verification.comparisons:
            yield Check(each.code, each.name, each.passed, each.failure, each.status)

    def diagnostics(self) -> Iterator[Diagnostic]:
        machine = self.before.machine
        if len(machine.bearings) > 2 and not (machine.mechanisms or self._superseded):
            yield warning(
                "bearings-indeterminate",
                "With {count} bearings, the load on each is statically indeterminate. "
                "The resultant force and moment are given instead. For each load, add the shaft as a [[section]].",
                count=len(machine.bearings),
            ).about(key="bearing")
        failed = {each.code for each in self.verification.comparisons if not each.passed}
        if machine.mechanisms and failed & {"agreement-before", "agreement-after"}:
            yield warning(
                "mechanism-not-followed",
                "The simulation could not follow the mechanism closely enough. That happens near a dead point, "
                "as when a rod is barely longer than its crank, and with moving parts of a few milligrams.",
            )

    def record(self) -> Keys:
        found, recorded = self.verification, partial(loads_record, self.before.machine)
        compared = tuple(
            ComparisonRecord(each.code, each.name, each.error, each.allowed) for each in found.comparisons
        )
        return {
            "before": recorded(self.before.measured),
            "after": recorded(self.after.measured) if self.after else None,
            "predicted": PredictedRecord(
                recorded(self.before.predicted), recorded(self.after.predicted) if self.after else None
            ),
            "verification": VerificationRecord(compared, found.turned, found.floor),
        }

    def sections(self, show: Display) -> Iterator[Section]:
        engine = len(self.before.machine.orders) > 1
        if engine:
            title = "Shaking of the frame, measured in PyBullet" + ": before → after" * (len(self.runs) > 1)
            yield Section(title, [self._shaking(show)], topic=Topic.MEASURED)
        speed, rigid = show.speed(self.before.machine.speed), " if all were rigid" * self._superseded
        title = f"{'Peak bearing' if engine else 'Bearing'} forces at {speed}{rigid}, measured in PyBullet"
        table = Table(("", *self.runs), list(self._bearings(show)))
        yield Section(
            title,
            [table],
            detail=has_mains(self.before.machine) or bool(rigid),
            optional=engine,
            topic=Topic.MEASURED,
        )

    def _bearings(self, show: Display) -> Iterator[tuple[str, ...]]:
        machine, noise = self.before.machine, self.noise
        measured = [each.measured for each in self.runs.values()]
        force, moment = show.force.above(noise), show.moment.above(noise * machine.span)
        if len(machine.bearings) == 2:
            peaks = (each.bearing_peaks() for each in measured)
            for bearing, *forces in zip(machine.bearings, *peaks, strict=True):
                yield bearing.name, *(at_angle(each, show.force, noise) for each in forces)
        else:
            yield "resultant force", *(force(peak(each.on_bearings[0])) for each in measured)
            yield "resultant moment", *(moment(peak(each.on_bearings[1])) for each in measured)
        if machine.cylinders:
            yield "piston side thrust", *(force(max(map(peak, each.side_thrust))) for each in measured)

    def _shaking(self, show: Display) -> Table:
        """Figures are rounded to what the time step supports. An order that does not shake has no row."""
        machine, force = self.before.machine, self.verification.noise
        units = {"force": show.force, "moment": show.moment, "torque": show.moment}
        steps = {"force": force, "moment": force * machine.span / 2, "torque": force * machine.span / 20}
        sizes: dict[str, Callable[..., float]] = {
            str(order): partial(order_peak, order=order) for order in machine.orders[:ORDERS]
        }
        rows = []
        for label, size in (sizes | {"all": peak}).items():
            cells = [
                [_rounded(size(getattr(run.measured, name)), steps[name], unit) for run in self.runs.values()]
                for name, unit in units.items()
            ]
            if np.any(cells) or label == "all":
                rows.append([label, *(" → ".join(map(digits, cell)) for cell in cells)])
        return Table(("order", *(f"{name}, {unit.symbol}" for name, unit in units.items())), rows, whole=True)


def _rounded(value: float, step: float, unit: Unit) -> float:
    return round(unit.of(value), -math.floor(math.log10(unit.of(step)))) if value > step > 0 else 0.0
