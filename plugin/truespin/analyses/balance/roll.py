"""The roll test: let the rotor go on free bearings, and see whether a heavy side sinks."""

import cmath
import math
from collections.abc import Iterator

import numpy as np

from truespin.analyses.study import Analysis, Keys
from truespin.diagnostics import phrase
from truespin.errors import InputError
from truespin.frozen import frozen
from truespin.machine.frames import Floats
from truespin.machine.machine import Machine
from truespin.progress import announce
from truespin.report.page import Block, Chart, Curve, Section, Table, Text, Topic
from truespin.report.record import JsonObject
from truespin.simulation.roll import Swing, let_go
from truespin.solve.unbalance import diagnose, pendulum_period
from truespin.units.display import Display, degrees, digits
from truespin.verdict import Check

DOWN = -math.pi / 2
RELEASES = (0.0, math.pi / 2)  # from one of the two, any heavy side starts at least 45° from upright
PATIENCE = 5.0  # seconds for which a rotor with no heavy side is watched
STEPS = 200  # a period
SETTLING_PERIODS, DAMPING_RATIO = 8, 0.25
SMALL_SWING, TIMED_PERIODS = math.radians(1), 3
PERIOD_AGREEMENT = 0.005
ANGLE_AGREEMENT = math.radians(0.1)


class RollRecord(JsonObject):
    """A rotor with no heavy side has no angle and no period."""

    travel_deg: float
    heavy_side_deg: float | None
    period_s: float | None
    predicted_heavy_side_deg: float | None
    predicted_period_s: float | None
    agrees: bool


@frozen
class Pendulum:
    """`heavy_side` is in the rotor frame, and `period` is of small swings."""

    heavy_side: float
    period: float


@frozen(eq=False)
class Roll(Analysis):
    """`swings` are from each of RELEASES, the fastest first. With no heavy side there is no pendulum.

    It may then still turn by `creep`, from a static unbalance that is too small to report.
    """

    machine: Machine
    swings: tuple[Swing, ...]
    measured: Pendulum | None = None
    predicted: Pendulum | None = None
    creep: float = 0.0

    @property
    def travel(self) -> float:
        return max(swing.travel for swing in self.swings)

    @property
    def agrees(self) -> bool:
        if self.measured is None or self.predicted is None:
            return self.measured is self.predicted and self.travel <= self.creep + ANGLE_AGREEMENT
        apart = math.remainder(self.measured.heavy_side - self.predicted.heavy_side, math.tau)
        slower = self.measured.period / self.predicted.period - 1
        return abs(apart) <= ANGLE_AGREEMENT and abs(slower) <= PERIOD_AGREEMENT

    def checks(self) -> Iterator[Check]:
        failure = phrase(
            "In the roll test it did not swing as a compound pendulum should. Do not use this result."
        )
        yield Check("roll-test", "roll test", self.agrees, failure)

    def record(self) -> Keys:
        def figures(found: Pendulum | None) -> tuple[float | None, float | None]:
            return (degrees(found.heavy_side), found.period) if found else (None, None)

        pendulums = *figures(self.measured), *figures(self.predicted)
        return {"roll": RollRecord(math.degrees(self.travel), *pendulums, self.agrees)}

    def sections(self, show: Display) -> Iterator[Section]:
        pendulums = {"measured": self.measured, "compound pendulum": self.predicted}
        rows = [
            (name, show.angle(each.heavy_side), f"{digits(each.period)} s")
            for name, each in pendulums.items()
            if each
        ]
        finding = "On free bearings it swings heavy side down."
        if not self.measured:
            finding = f"It moved {math.degrees(self.travel):.1f}° in {PATIENCE:g} s."
            finding += " A roll test cannot show couple unbalance."
        blocks: list[Block] = [Text(finding)]
        blocks += [Table(("", "heavy side", "period of small swings"), rows)] if rows else []
        curves = [
            Curve(f"let go at {show.angle(each.angles[0])}", each.times, self._degrees(each))
            for each in self.swings
        ]
        angle = "heavy side from the bottom, °" if self.measured else "rotor angle, °"
        blocks.append(Chart("The rotor after it is let go", "time, s", angle, curves))
        title = "Roll test of the crank alone" if self.machine.mechanisms else "Roll test"
        yield Section(title, blocks, topic=Topic.MEASURED)

    def _degrees(self, swing: Swing) -> Floats:
        """Swings that end whole turns apart end in the same place, and are drawn so."""
        angles = swing.angles
        if self.measured:
            angles = (
                angles - angles[-1] + math.remainder(angles[-1] + self.measured.heavy_side - DOWN, math.tau)
            )
        return np.degrees(angles).round(6)


def assess_roll(machine: Machine) -> Roll:
    """Of the rotor alone: an engine's rods and pistons are taken off."""
    announce("Rolling in PyBullet")
    inertia = float(machine.rotor.inertia_about((0, 0, 0))[2, 2])
    found = diagnose(machine)
    if inertia < 0 or machine.rotor.mass <= 0:
        raise InputError(
            "The roll test needs the rotor's own mass. Add its [[part]] or [[mass]].", machine.path
        )
    if found.kind in ("balanced", "couple"):
        watched = tuple(let_go(machine.bodies, angle, PATIENCE, STEPS) for angle in RELEASES)
        return Roll(machine, watched, creep=_creep(inertia, found.unbalance.static))

    # The prediction sets only the clock and the bearings' drag, neither of which moves what is measured.
    period = pendulum_period(inertia, found.unbalance.static)
    drag = 2 * DAMPING_RATIO * inertia * math.tau / period
    settling = (
        let_go(machine.bodies, angle, SETTLING_PERIODS * period, SETTLING_PERIODS * STEPS, drag)
        for angle in RELEASES
    )
    swings = sorted(settling, key=lambda swing: -abs(swing.angles[1] - swing.angles[0]))
    rest = float(swings[0].angles[-1])
    small = let_go(machine.bodies, rest + SMALL_SWING, TIMED_PERIODS * period, TIMED_PERIODS * STEPS)
    timed = _period(small, rest)
    measured = Pendulum(DOWN - rest, timed) if timed else None
    return Roll(machine, tuple(swings), measured, Pendulum(cmath.phase(found.unbalance.static), period))


def _creep(inertia: float, static: complex) -> float:
    """Under the largest torque that gravity can have on it. PyBullet's steps add 1 / STEPS to that."""
    if not (inertia and static):
        return 0.0
    return (1 + 1 / STEPS) * (PATIENCE * math.tau / pendulum_period(inertia, static)) ** 2 / 2


def _period(swing: Swing, rest: float) -> float | None:
    """The mean time from one pass through the rest position to the next in the same direction."""
    away = swing.angles - rest
    before = np.flatnonzero((away[:-1] > 0) & (away[1:] <= 0))
    passes = before + away[before] / (away[before] - away[before + 1])
    return float(np.diff(passes).mean() * swing.times[1]) if len(passes) > 1 else None
