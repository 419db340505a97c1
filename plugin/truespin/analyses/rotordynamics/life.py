"""Bearing life, before and after correction."""

from collections.abc import Iterator

from truespin.analyses.rotordynamics.model import model_of
from truespin.analyses.study import Analysis, Keys
from truespin.diagnostics import Diagnostic, warning
from truespin.frozen import frozen
from truespin.machine.machine import Machine
from truespin.report.page import Section, Table, Text, Topic
from truespin.report.record import JsonObject
from truespin.solve.life import Life, lives
from truespin.solve.predict import predict
from truespin.units.display import Display, digits

AGELESS = 1e6  # hours, past which grease and seals limit the life, and not fatigue


class LifeRecord(JsonObject):
    load_n: float
    l10_hours: float
    l10_million_rev: float


class BearingLifeRecord(JsonObject):
    name: str
    weight_n: float
    before: LifeRecord
    after: LifeRecord | None


@frozen(eq=False)
class BearingLife(Analysis):
    """`states` has the rated bearings' lives as found and, if there is a correction, after it."""

    machine: Machine
    states: tuple[tuple[Life, ...], ...]

    def diagnostics(self) -> Iterator[Diagnostic]:
        if not self.states and any(bearing.rating for bearing in self.machine.bearings):
            said = (
                "No bearing life is given. On more than two bearings it needs a plain rotor, and its shaft."
            )
            yield warning("no-bearing-life", said).about(key="bearing")

    def record(self) -> Keys:
        records = []
        for states in zip(*self.states, strict=True):
            each = (LifeRecord(life.load, life.hours, life.revolutions / 1e6) for life in states)
            records.append(
                BearingLifeRecord(states[0].bearing.name, states[0].weight, next(each), next(each, None))
            )
        return {"life": tuple(records) or None}

    def sections(self, show: Display) -> Iterator[Section]:
        rows = []
        for states in zip(*self.states, strict=True):
            loads = " → ".join(show.force(life.load) for life in states)
            hours = " → ".join(_hours(life.hours) for life in states)
            rows.append((states[0].bearing.name, show.force(abs(states[0].weight)), loads, hours))
        arrow = ": before → after" * (len(self.states) > 1)
        title = f"Bearing life, L10 at {show.speed(self.machine.speed)}{arrow}"
        scope = "From weight and shaking only, on a level shaft. Belt, gear, gas and axial loads shorten it."
        table = Table(("bearing", "weight", "equivalent load", "life"), rows)
        if rows:
            yield Section(title, [table, Text(scope, "quiet")], optional=True, topic=Topic.MEASURED)


def assess_life(machine: Machine, corrected: Machine | None = None) -> BearingLife:
    """From the forces of the flexible rotor where they differ, and else on rigid bearings."""
    model = model_of(machine) if any(bearing.rating for bearing in machine.bearings) else None
    if model and model.matters:
        return BearingLife(machine, tuple(model.of(each).lives() for each in (machine, corrected) if each))
    rated = len(machine.bearings) == 2 and any(bearing.rating for bearing in machine.bearings)
    return BearingLife(
        machine, tuple(lives(each, predict(each).bearings) for each in (machine, corrected) if each and rated)
    )


def _hours(hours: float) -> str:
    if hours > AGELESS:
        return f"over {AGELESS:,.0f} h"
    return f"{float(f'{hours:.3g}'):,.0f} h" if hours >= 100 else f"{digits(hours, 3)} h"
