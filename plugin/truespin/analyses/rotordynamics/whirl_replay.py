"""The static unbalance and the couple, each whirling alone in PyBullet, to be drawn."""

import cmath
from collections.abc import Iterator

import numpy as np

from truespin.analyses.rotordynamics.runup import Runup
from truespin.frozen import frozen
from truespin.machine.machine import Machine
from truespin.machine.weights import PointMass
from truespin.report.replay import Motion, Replay
from truespin.simulation.elastic import WhirlReading, measure_whirl
from truespin.solve.unbalance import Unbalance
from truespin.viewer.replay import replay_rotor

SHOWN = 0.08  # of the span: how far the journal that moves most is drawn to move
FRAMES = 96


@frozen
class Whirling:
    """`conical` is what was measured: the outer journals move against each other."""

    cause: str
    speed: float
    conical: bool
    enlarged: float
    replay: Replay


def whirlings(result: Runup) -> Iterator[Whirling]:
    """Each is at the measured speed nearest the critical speed of its own shape."""
    machine, level = result.before.machine, float(result.machine.rotor.center[2])
    whole = Unbalance.of(machine.bodies)
    static = Unbalance.at(level, whole.static)
    causes = {
        "static unbalance": (result.kind != "couple", False, whole + static * -1),
        "couple": (result.kind != "static", True, static),
    }
    for cause, (present, conical, other) in causes.items():
        if present:
            own = [each.speed for each in result.criticals if each.conical == conical and each.forward]
            speed = min((spot.speed for spot in result.spots), key=lambda at: abs(at - [*own, result.top][0]))
            reading = measure_whirl(_without(machine, other), speed)
            if reading.settled and np.abs(reading.journals).max() > reading.floor:
                yield _drawn(machine, cause, speed, reading)


def _without(machine: Machine, unbalance: Unbalance) -> Machine:
    """Mass is moved across the axis, which changes neither the total nor the moments of inertia."""
    ends, weights = (machine.middle - machine.span / 2, machine.middle + machine.span / 2), []
    for at, amount in zip(ends, unbalance.in_planes(*ends), strict=True):
        mass, angle = abs(amount) / (2 * machine.span), cmath.phase(amount)
        weights += [
            PointMass("", -mass, machine.span, angle, at),
            PointMass("", mass, machine.span, angle + np.pi, at),
        ]
    return machine.carrying(*weights)


def _drawn(machine: Machine, cause: str, speed: float, reading: WhirlReading) -> Whirling:
    order = np.argsort([bearing.at for bearing in machine.bearings])
    first, last = reading.journals[order[[0, -1]], :: reading.journals.shape[1] // FRAMES]
    enlarged = float(f"{SHOWN * machine.span / np.abs([first, last]).max():.1g}")
    slope = enlarged * (last - first) / machine.span
    angles = np.arange(FRAMES) * 2 * np.pi / FRAMES
    moved = Motion.leaning(angles, enlarged * (first + last) / 2, machine.middle, slope)
    motion = Motion(moved.rotations, moved.translations - machine.middle * moved.rotations[:, :, 2])
    conical = bool(np.vdot(first, last).real < 0)
    return Whirling(cause, speed, conical, enlarged, replay_rotor(machine, motion, np.degrees(angles)))
