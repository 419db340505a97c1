"""The demonstration: a table for the terminal, and three acts for the page. Each finding is read off a run."""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np

from truespin.analyses.balance.force_charts import force_curves
from truespin.analyses.balance.loads_record import LoadsRecord, loads_record
from truespin.analyses.balance.roll import PATIENCE, RollRecord
from truespin.analyses.corrections.method import CorrectionRecord
from truespin.analyses.demo.rotors import END_DISC, RADIUS, SPEED, WEIGHT, Correcting, DemoRotor
from truespin.analyses.runs import SimulationRun
from truespin.analyses.study import Analysis, Keys
from truespin.diagnostics import phrase
from truespin.frozen import frozen
from truespin.machine.loads import peak
from truespin.report.page import Animation, Block, Chart, Facts, Section, Table, Text, View
from truespin.report.record import JsonObject, Record
from truespin.report.replay import Motion
from truespin.units.display import Display, digits
from truespin.verdict import Check
from truespin.viewer.principal_axis import exaggeration, with_principal_axis
from truespin.viewer.replay import replay, replay_rotor


class CorrectingRecord(JsonObject):
    corrections: tuple[CorrectionRecord, ...]
    after: LoadsRecord
    cured: bool


class DemoRotorRecord(JsonObject):
    name: str
    kind: str
    roll: RollRecord
    before: LoadsRecord
    one_plane: CorrectingRecord
    two_planes: CorrectingRecord


@frozen(kw_only=True)
class DemoRecord(Record):
    speed_rad_s: float
    rotors: tuple[DemoRotorRecord, ...]
    verified: bool


def rotor_record(rotor: DemoRotor) -> DemoRotorRecord:
    return DemoRotorRecord(
        rotor.machine.name.lower(),
        rotor.kind,
        rotor.roll.record()["roll"],
        loads_record(rotor.machine, rotor.spin.measured),
        _correcting_record(rotor.one_plane),
        _correcting_record(rotor.two_planes),
    )


def _correcting_record(done: Correcting) -> CorrectingRecord:
    after = loads_record(done.run.machine, done.run.measured)
    return CorrectingRecord(tuple(each.record() for each in done.corrections), after, done.cured)


_ROLL = (
    "Each rotor is let go on free bearings. Gravity finds a centre of mass that is off the axis. "
    "But the couple rotor's two weights hold each other level, so it looks as good as the balanced one."
)
_SPIN = (
    "Spinning, each weight pulls outward with m·r·ω². Weights on one side pull both bearings the same way. "
    "The couple's weights pull in different planes, so they rock the shaft: the roll test missed that."
)
_ONE = (
    "A weight on the middle disc brings the centre of mass back to the axis, so all four would now pass the roll "
    "test. But one weight cannot make a couple, so it cannot cancel one."
)
_TWO = (
    "Weights in two planes make a force and a couple together. That is dynamic balancing, and it is enough "
    "for any rigid rotor."
)


@frozen(eq=False)
class Demonstration(Analysis):
    rotors: Sequence[DemoRotor]

    measures = True

    def checks(self) -> Iterator[Check]:
        failure = phrase("PyBullet did not measure what was predicted.")
        return (Check("demo", each.machine.name, each.verified, failure) for each in self.rotors)

    def record(self) -> Keys:
        return {"speed_rad_s": SPEED, "rotors": tuple(map(rotor_record, self.rotors))}

    def headline(self, show: Display) -> Iterator[Text]:
        yield Text(
            "Static unbalance shows at rest, and one weight cures it. A couple shows only at speed, and takes two. "
            "Dynamic unbalance is both at once."
        )
        if not all(each.verified for each in self.rotors):
            yield Text("NOT VERIFIED: PyBullet did not measure what was predicted.", "bad")

    def sections(self, show: Display) -> Iterator[Section]:
        acts = _Acts(self.rotors, show)
        yield Section("1. The roll test", [Text(_ROLL), acts.roll()], detail=True)
        yield Section("2. The spin test", [Text(_SPIN), acts.spin(), *acts.curves()], detail=True)
        one, two = acts.corrected(lambda each: each.one_plane), acts.corrected(lambda each: each.two_planes)
        yield Section("3. Correction in one plane", [Text(_ONE), one], detail=True)
        yield Section("And in two", [Text(_TWO), two], detail=True)
        yield Section(f"Measured in PyBullet, at {show.speed(SPEED)}", _summary(self.rotors, show))
        yield Section("The rotors", [_inputs(self.rotors, show)], detail=True)


def _summary(rotors: Sequence[DemoRotor], show: Display) -> list[Block]:
    def left(done: Correcting) -> str:
        return "smooth" if done.cured else _force(done.run, show)

    rows = [
        (
            each.machine.name,
            "heavy side sinks" if each.roll.measured else "stays put",
            "smooth" if each.phase is None else f"{_force(each.spin, show)}, {_phase(each.phase)}",
            left(each.one_plane),
            left(each.two_planes),
        )
        for each in rotors
    ]
    header = "rotor", "roll test", "spin test", "one plane", "two planes"
    note = "Each force is the larger of the two bearings'. The last two columns are what correction leaves."
    return [Table(header, rows, labels=len(header)), Text(note, "quiet")]


def _force(run: SimulationRun, show: Display) -> str:
    return show.force(max(map(peak, run.measured.bearings)))


def _phase(phase: float) -> str:
    apart = round(math.degrees(phase))
    return {0: "in phase", 180: "opposed"}.get(apart, f"{apart}° apart")


def _inputs(rotors: Sequence[DemoRotor], show: Display) -> Facts:
    machine = rotors[0].machine
    rotor = (
        f"{show.mass(machine.rotor.mass)} of steel: three discs {show.length(END_DISC)} apart, "
        f"between bearings {show.length(machine.span)} apart"
    )
    weights = f"{show.mass(WEIGHT)} each, at radius {show.length(RADIUS)} on the outer discs"
    rows = [("each rotor", rotor), ("weights", weights)]
    for each in rotors:
        angles = " and ".join(show.angle(mass.angle) for mass in each.machine.masses)
        rows.append((each.machine.name.lower(), angles or "no weights"))
    return Facts(rows)


class _Acts:
    """All the acts draw forces to one scale."""

    def __init__(self, rotors: Sequence[DemoRotor], show: Display) -> None:
        self.rotors, self.show = rotors, show
        self.full_force = max(peak(force) for each in rotors for force in each.spin.measured.bearings)

    def roll(self) -> Animation:
        def view(rotor: DemoRotor) -> View:
            roll, times = rotor.roll, np.linspace(0, PATIENCE, 251)
            swing = min(roll.swings, key=lambda each: each.angles[0])
            motion = Motion.planar(np.interp(times, swing.times, swing.angles))
            finding = "Stays where it is put."
            if roll.measured:
                finding = f"Swings heavy side down, with a period of {digits(roll.measured.period, 3)} s."
            return View(
                rotor.machine.name, replay_rotor(rotor.machine, motion, times, "s", loops=False), finding
            )

        caption = "In real time, with a little drag in the bearings."
        return self._abreast(view, caption, seconds=PATIENCE, camera="end")

    def spin(self) -> Animation:
        factor = exaggeration(each.machine for each in self.rotors)

        def view(rotor: DemoRotor) -> View:
            shown = with_principal_axis(replay(rotor.machine, rotor.spin.recording), rotor.machine, factor)
            finding = "Runs smoothly." if rotor.phase is None else f"Bearing forces {_phase(rotor.phase)}."
            return View(rotor.machine.name, shown, finding)

        caption = (
            f"Slowed from {self.show.speed(self.rotors[0].machine.speed)}. The principal axis is the one that the "
            f"rotor would spin about if it were free. Its distance from the spin axis is exaggerated {factor} times."
        )
        return self._spinning(view, caption)

    def curves(self) -> list[Chart]:
        reach = self.show.force.of(1.15 * self.full_force)
        return [
            Chart(
                f"{each.machine.name}: bearing forces {_phase(each.phase)}",
                "rotor angle, °",
                f"upward force, {self.show.force.symbol}",
                list(force_curves(each.spin, self.show, math.pi / 2)),
                "half",
                caption="Lines are predicted, and points are measured.",
                y_range=(-reach, reach),
            )
            for each in self.rotors
            if each.phase is not None and each.kind in ("static", "couple")
        ]

    def corrected(self, choose: Callable[[DemoRotor], Correcting]) -> Animation:
        def view(rotor: DemoRotor) -> View:
            done = choose(rotor)
            finding = (
                "Still shakes." if not done.cured else "Cured." if done.corrections else "Needs nothing."
            )
            weights = [each.weight for each in done.corrections]
            return View(rotor.machine.name, replay(rotor.machine, done.run.recording, weights), finding)

        return self._spinning(view)

    def _spinning(self, view: Callable[[DemoRotor], View], caption: str = "") -> Animation:
        return self._abreast(view, caption, seconds=4, force=self.show.force, full_force=self.full_force)

    def _abreast(self, view: Callable[[DemoRotor], View], caption: str, **settings: Any) -> Animation:
        return Animation(lambda: list(map(view, self.rotors)), caption, abreast=True, **settings)
