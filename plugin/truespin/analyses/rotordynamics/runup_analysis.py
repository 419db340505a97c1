"""The page of runup, and where it could mislead."""

import math
from collections.abc import Iterator
from functools import partial

from truespin.analyses.corrections.weights import about_removal
from truespin.analyses.inputs import Inputs
from truespin.analyses.rotordynamics.criticals import about_flatness, about_separation, basis
from truespin.analyses.rotordynamics.flexible import about_rigid_bearings
from truespin.analyses.rotordynamics.life import BearingLife
from truespin.analyses.rotordynamics.model import AGREEMENT, Comparison, model_of
from truespin.analyses.rotordynamics.runup import Runup
from truespin.analyses.rotordynamics.runup_charts import bode_charts, campbell_chart, orbit_charts
from truespin.analyses.rotordynamics.runup_record import runup_record
from truespin.analyses.rotordynamics.runup_speeds import SMALL_TILT, tilt
from truespin.analyses.rotordynamics.service import about_balance_speeds
from truespin.analyses.rotordynamics.shaft_figures import shaft_sections
from truespin.analyses.study import Analysis, Keys, Study
from truespin.diagnostics import Diagnostic, phrase, warning
from truespin.frozen import frozen
from truespin.machine.whirl import reach
from truespin.report.page import Animation, Block, Section, Table, Text, Topic, View
from truespin.units.display import Display, Unit, counted, digits
from truespin.verdict import Check

NEGLIGIBLE = 1e-6  # of the value before correction
_PLACES = {"service": "service speed", "at": "at a critical speed", "near": "near a critical speed"}
LOOSER = 0.95  # of the first critical speed: fitted parts that could take it below this get a warning


def runup_study(result: Runup) -> Study:
    machine = result.machine
    life = BearingLife(machine, (result.before.model.lives(), result.after.model.lives()))
    return Study(machine.name, (Inputs(machine), result.applied, Response(result), life), machine.files)


@frozen(eq=False)
class Response(Analysis):
    result: Runup

    measures = True

    def checks(self) -> Iterator[Check]:
        failure = phrase("PyBullet did not measure the predicted whirl at every speed.")
        yield Check("whirl", "whirl against speed", self.result.agrees, failure)

    def diagnostics(self) -> Iterator[Diagnostic]:
        return runup_warnings(self.result)

    def record(self) -> Keys:
        return runup_record(self.result)

    def headline(self, show: Display) -> Iterator[Text]:
        result = self.result
        count = sum(each.speed <= result.top for each in result.criticals)
        kind = "as a flexible rotor" if result.model.beam else "as a rigid rotor"
        yield Text(f"{counted(count, 'critical speed')} up to {show.speed(result.top)}, {kind}.")
        if not result.applied.complete:
            yield Text("The corrections cannot be made in full.", "bad")
        if result.agrees:
            within = f"within {AGREEMENT * 100:g} % at {len(result.spots)} speeds"
            yield Text(
                f"PyBullet measured the predicted whirl, {within}, before and after correction.", "quiet"
            )
        else:
            yield Text("NOT VERIFIED: PyBullet did not measure the predicted whirl at every speed.", "bad")

    def sections(self, show: Display) -> Iterator[Section]:
        result = self.result
        yield _criticals_section(result, show)
        yield _measured_section(result, show)
        yield from shaft_sections(result, show)
        yield Section("Response against speed", list(bode_charts(result, show)), detail=True)
        yield Section("Natural frequencies", [campbell_chart(result, show)], detail=True)
        yield Section("Whirl", _whirl_blocks(result, show), detail=True)
        yield _bearings_section(result, show)


def _criticals_section(result: Runup, show: Display) -> Section:
    rows = [
        (
            f"{each.shape}, {each.whirl}" + ", beyond the range" * (each.speed > result.top),
            show.speed(each.speed),
            f"{digits(100 * each.damping_ratio, 2)} %",
        )
        for index, each in enumerate(result.criticals)
        if index < 4 or each.speed <= result.top
    ]
    blocks: list[Block] = [Table(("whirl", "speed", "damping ratio"), rows)]
    if said := basis(result.model):
        blocks.append(Text(f"Worked out {'; '.join(said)}.", "quiet"))
    return Section("Critical speeds", blocks, topic=Topic.ANSWER)


def _measured_section(result: Runup, show: Display) -> Section:
    def cell(pair: list[Comparison], name: str, unit: Unit) -> str:
        before, after = (float(reach(getattr(each.measured, name)).max()) for each in pair)
        return f"{unit(before)} → {unit(after if after > NEGLIGIBLE * before else 0.0)}"

    rows = []
    for spot, *pair in result.measured:
        figures = "", "", "did not settle"
        if all(each.settled for each in pair):
            error = f"{100 * max(each.error for each in pair):.2f} %"
            figures = cell(pair, "shaft", show.fine_length), cell(pair, "force", show.force), error
        rows.append((_PLACES.get(spot.place, spot.place), show.speed(spot.speed), *figures))
    blocks: list[Block] = [Table(("", "speed", "most motion", "most force", "error"), rows)]
    if any(spot.place == "near" for spot in result.spots):
        text = "A very sharp or high peak is measured on both sides of it. Its own height is not verified."
        blocks.append(Text(text, "quiet"))
    title = "Measured in PyBullet, free on its bearings: before → after"
    return Section(title, blocks, optional=True, topic=Topic.MEASURED)


def _bearings_section(result: Runup, show: Display) -> Section:
    def both_ways(values: tuple[float, ...] | None, size: float) -> str:
        return " and ".join(dict.fromkeys(digits(value / size) for value in values or ())) or "rigid"

    force, length, size = show.force.symbol, show.length.symbol, show.force.size / show.length.size
    header = "bearing", f"stiffness, {force}/{length}", f"damping, {force}·s/{length}"
    rows = [
        (each.name, both_ways(each.stiffness, size), both_ways(each.damping, size))
        for each in result.machine.bearings
    ]
    return Section("Bearings", [Table(header, rows)], detail=True)


def _whirl_blocks(result: Runup, show: Display) -> list[Block]:
    if result.model.beam:
        return list(orbit_charts(result, show))
    caption = "Each part of the unbalance alone, as PyBullet recorded it."
    animation = Animation(partial(_views, result, show), caption, abreast=True, seconds=3.0)
    return [animation, *orbit_charts(result, show)]


def _views(result: Runup, show: Display) -> list[View]:
    from truespin.analyses.rotordynamics.whirl_replay import whirlings

    views = []
    for each in whirlings(result):
        shape = "against each other: a cone" if each.conical else "in step: a cylinder"
        caption = f"At {show.speed(each.speed)} the journals move {shape}. Drawn {digits(each.enlarged)} times as far."
        views.append(View(each.cause, each.replay, caption))
    return views


def runup_warnings(result: Runup) -> Iterator[Diagnostic]:
    machine, model = result.machine, result.model
    if weight := result.test_weight:
        yield warning(
            "test-unbalance",
            'The rotor is balanced as drawn, so "before" is with a test unbalance of {size:unbalance} at '
            "{at:position}. To see another, add a [[mass]].",
            size=weight.mass * weight.radius,
            at=weight.at,
        )
    yield from about_separation(model)
    yield from about_flatness(model)
    yield from about_rigid_bearings(machine)
    yield from about_balance_speeds(machine)
    yield from about_removal(machine, machine.masses, "mass")
    for start, end in result.unstable:
        yield warning(
            "unstable",
            "The rotor is unstable from {start:speed} to {end:speed}, however well it is balanced. Its two "
            "transverse inertias differ too much for its damping. The whirl shown there is never reached.",
            start=start,
            end=end,
        )
    if any(tilt(machine, each.predicted) > SMALL_TILT for each in result.before.comparisons):
        yield warning(
            "tilt-too-large",
            "The unbalance would tilt the rotor by more than {tilt:.0f}°, and the prediction is for small motions. "
            "The critical speeds are valid. The amplitudes are not. Balance it first.",
            tilt=math.degrees(SMALL_TILT),
        )
    elif result.missed:
        yield warning(
            "whirl-not-confirmed",
            "PyBullet did not confirm the whirl at {speeds:speed}. Do not use the figures near there. "
            "More damping or less unbalance makes a steady whirl easier to measure.",
            speeds=tuple(result.missed),
        )
    loose = model_of(machine, True) if model.beam and model.beam.fitted else None
    if model.beam and loose and loose.criticals:
        pairs = zip(loose.criticals, result.criticals, strict=False)
        lower = ((a.speed, b.speed) for a, b in pairs if a.speed < min(LOOSER * b.speed, result.top))
        if speeds := next(lower, None):
            yield warning(
                "stiffening-unknown",
                "The fitted parts ({names}) are taken to stiffen the shaft. If they do not, the critical speed of "
                "{solid:rough_speed} falls to {loose:rough_speed}. Give each stiffens = true, or false for a "
                "laminated core or a loose hub.",
                names=model.beam.fitted[:4],
                loose=speeds[0],
                solid=speeds[1],
            ).about(key="part")
